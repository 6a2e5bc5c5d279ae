import { isAbsolute } from 'node:path';
import { debug, Diagnostic, DiagnosticSeverity, languages, Range, Uri, workspace } from 'vscode';
import type { Disposable } from './disposable.js';
import { programOf } from './running.js';

type Place = Record<'line' | 'column', number>;

/** The body of the debug adapter's event `odsl/warning`. */
interface RunWarning {
  readonly code: number;
  readonly message: string;
  readonly path: string;
  readonly start: Place;
  readonly end: Place;
}

/** Underlines the warnings of a run, until their script is edited or the next run starts. */
export function registerRunWarnings(): Disposable[] {
  const warnings = languages.createDiagnosticCollection('odsl run');
  function show({ code, message, path, start, end }: RunWarning): void {
    const open = workspace.textDocuments.find((each) => programOf(each) === path);
    const uri = open?.uri ?? (isAbsolute(path) ? Uri.file(path) : undefined);
    const range = new Range(start.line - 1, start.column - 1, end.line - 1, end.column - 1);
    // The checker may have found the same before the run.
    if (
      !uri ||
      languages.getDiagnostics(uri).some((each) => each.code === code && each.range.start.isEqual(range.start))
    )
      return;
    const diagnostic = Object.assign(new Diagnostic(range, message, DiagnosticSeverity.Warning), {
      code,
      source: 'odsl run',
    });
    warnings.set(uri, [...(warnings.get(uri) ?? []), diagnostic]);
  }
  return [
    warnings,
    debug.registerDebugAdapterTrackerFactory('odsl', {
      createDebugAdapterTracker: () => ({
        onWillStartSession(): void {
          warnings.clear();
        },
        onDidSendMessage({ event, body }: { event?: string; body?: unknown }): void {
          if (event === 'odsl/warning') show(body as RunWarning);
        },
      }),
    }),
    workspace.onDidChangeTextDocument(({ document, contentChanges }) => {
      if (contentChanges.length > 0) warnings.delete(document.uri);
    }),
  ];
}
