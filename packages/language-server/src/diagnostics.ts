import { basename } from 'node:path';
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

function toDiagnostic(
  workspace: Workspace,
  { source }: Unit,
  { code, severity, message, hint, span, isUnnecessary, related = [] }: Found,
): Diagnostic {
  const relatedInformation = related.flatMap((each) => {
    const uri = workspace.uriOf(each.source);
    const line = each.source.positionAt(each.span.start).line;
    return uri === undefined
      ? []
      : { location: { uri, range: rangeOf(each.source, each.span) }, message: `${each.message} line ${line}` };
  });
  return {
    range: rangeOf(source, span),
    severity: SEVERITIES[severity],
    code,
    source: 'odsl',
    message: hint === undefined ? message : `${message}\n${hint}`,
    ...(isUnnecessary && { tags: [DiagnosticTag.Unnecessary] }),
    ...(relatedInformation.length > 0 && { relatedInformation }),
  };
}

/** What a call causes in an imported script is shown at the call too, since that script may not be open. */
function atCall(found: Found): Found {
  const { source, span, related = [] } = found;
  const call = related.at(-1);
  if (!source || !call) return found;
  const line = { source, span, message: `it happens in ${basename(source.name)}, at` };
  return { ...found, source: undefined, span: call.span, fixes: [], related: [line, ...related.slice(0, -1)] };
}

/** A script's own diagnostics, and what the calls in other open scripts cause in its functions. */
function foundIn(workspace: Workspace, unit: Unit): Found[] {
  const own = workspace.checked(unit).diagnostics.map(atCall);
  const caused = workspace
    .importersOf(unit, true)
    .flatMap((importer) =>
      workspace.checked(importer).diagnostics.filter(({ source }) => source?.name === unit.source.name),
    );
  if (caused.length === 0) return own;
  const places = new Set(own.map(({ code, span }) => `${code} ${span.start}`));
  return [...own, ...caused.filter(({ code, span }) => places.size < places.add(`${code} ${span.start}`).size)];
}

export const diagnosticsOf = (workspace: Workspace, unit: Unit): Diagnostic[] =>
  foundIn(workspace, unit).map((each) => toDiagnostic(workspace, unit, each));

/**
 * The fixes for all diagnostics on the lines of a range, since an editor may ask with the cursor anywhere on a line.
 */
export function quickFixes(workspace: Workspace, unit: Unit, uri: string, { start, end }: Range): CodeAction[] {
  return foundIn(workspace, unit).flatMap((found) => {
    const diagnostic = toDiagnostic(workspace, unit, found);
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
