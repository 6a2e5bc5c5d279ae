import type { RunProblem } from '@odsl/explorer/protocol';
import { Diagnostic, DiagnosticSeverity, languages, workspace, type Uri } from 'vscode';
import type { Disposable } from '../disposable.js';
import { placeOf } from './scripts.js';

/** Underlines the warnings of a run, until their script is edited or their lines run again. */
export class RunWarnings implements Disposable {
  private readonly warnings = languages.createDiagnosticCollection('odsl run');
  private readonly listener = workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
    if (contentChanges.length > 0) this.warnings.delete(document.uri);
  });

  show(problem: RunProblem): void {
    const [{ code, message }, place] = [problem, placeOf(problem)];
    if (!place) return;
    const { uri, range } = place;
    // The checker may have found the same before the run.
    if (languages.getDiagnostics(uri).some((each) => each.code === code && each.range.start.isEqual(range.start)))
      return;
    const diagnostic = Object.assign(new Diagnostic(range, message, DiagnosticSeverity.Warning), {
      code,
      source: 'odsl run',
    });
    this.warnings.set(uri, [...(this.warnings.get(uri) ?? []), diagnostic]);
  }

  clear(): void {
    this.warnings.clear();
  }

  /** Lines count from 1, and both are included. */
  clearLines(uri: Uri, first: number, last: number): void {
    const kept = this.warnings
      .get(uri)
      ?.filter(({ range: { start } }) => start.line + 1 < first || start.line + 1 > last);
    this.warnings.set(uri, kept);
  }

  dispose(): void {
    this.warnings.dispose();
    this.listener.dispose();
  }
}
