import type { Diagnostic as Found, Unit } from '@odsl/checker';
import {
  CodeActionKind,
  DiagnosticSeverity,
  DiagnosticTag,
  type CodeAction,
  type Diagnostic,
  type Range,
} from 'vscode-languageserver';
import { rangeOf } from './positions.js';
import type { Workspace } from './workspace.js';

const SEVERITIES = {
  error: DiagnosticSeverity.Error,
  warning: DiagnosticSeverity.Warning,
  hint: DiagnosticSeverity.Hint,
} as const;

function toDiagnostic({ source }: Unit, { code, severity, message, hint, span, isUnnecessary }: Found): Diagnostic {
  return {
    range: rangeOf(source, span),
    severity: SEVERITIES[severity],
    code,
    source: 'odsl',
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(isUnnecessary && { tags: [DiagnosticTag.Unnecessary] }),
  };
}

export const diagnosticsOf = (workspace: Workspace, unit: Unit): Diagnostic[] =>
  workspace.checked(unit).diagnostics.map((each) => toDiagnostic(unit, each));

/**
 * The fixes for all diagnostics on the lines of a range, since an editor may ask with the cursor anywhere on a line.
 */
export function quickFixes(workspace: Workspace, unit: Unit, uri: string, { start, end }: Range): CodeAction[] {
  return workspace.checked(unit).diagnostics.flatMap((found) => {
    const diagnostic = toDiagnostic(unit, found);
    const { range } = diagnostic;
    if (range.end.line < start.line || range.start.line > end.line) return [];
    const line = unit.source.line(range.start.line + 1);
    const lineStart = { line: range.start.line, character: 0 };
    const lineEnd = unit.source.text.includes('\r\n') ? '\r\n' : '\n';
    const silence = {
      title: `Silence ${found.code} on this line`,
      range: { start: lineStart, end: lineStart },
      text: `${/^\s*/.exec(line)?.[0]}// odsl-ignore ${found.code}${lineEnd}`,
    };
    const fixes = found.fixes.map(({ title, span, text }) => ({ title, range: rangeOf(unit.source, span), text }));
    return [...fixes, ...(found.severity === 'error' ? [] : [silence])].map((fix, at) => ({
      title: fix.title,
      kind: CodeActionKind.QuickFix,
      diagnostics: [diagnostic],
      isPreferred: at === 0 && fixes.length === 1,
      edit: { changes: { [uri]: [{ range: fix.range, newText: fix.text }] } },
    }));
  });
}
