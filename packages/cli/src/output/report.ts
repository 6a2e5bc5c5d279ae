import type { RunProblem } from '@odsl/explorer/protocol';
import { plural } from '@odsl/model';
import type { Caller, Location } from '@odsl/runtime';
import type { Source, SyntaxProblem } from '@odsl/syntax';
import { maskUrls } from './secrets.js';
import { STDERR, write } from './streams.js';
import { isTerminal } from './terminal.js';

type Severity = 'error' | 'warning' | 'hint';

export const counted = (count: number, noun: string): string => plural(count, noun).replace(/^0 /, 'No ');

export interface Diagnostic {
  readonly code: number;
  /** Defaults to 'error'. */
  readonly severity?: Severity;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly location: Location;
  readonly callers?: readonly Caller[];
  /** Other places that explain it. Each message reads on into its place. */
  readonly related?: readonly (Location & { readonly message: string })[] | undefined;
}

export const syntaxDiagnostics = (source: Source, problems: readonly SyntaxProblem[]): Diagnostic[] =>
  problems.map((problem) => ({ ...problem, location: { source, span: problem.span } }));

export type Paint = (style: 'bold' | 'faint' | Severity, text: string) => string;

const STYLES = { bold: '1', error: '1;31', warning: '1;33', hint: '1;36', faint: '2' } as const;

export const unpainted: Paint = (_, text) => text;

/** Only what goes to a terminal is coloured. */
export const isColoured = (descriptor: number): boolean =>
  isTerminal(descriptor) && !process.env.NO_COLOR && process.env.TERM !== 'dumb';

export function painterFor(descriptor: number): Paint {
  const hasColour = isColoured(descriptor);
  return (style, text) => (hasColour ? `\x1b[${STYLES[style]}m${text}\x1b[0m` : text);
}

/** Stops a script's text from sending escape sequences to the terminal that shows its errors. */
export const escapeControlCharacters = (text: string): string => text.replace(/[^\P{Cc}\t\n]/gu, '\uFFFD');

/** The most characters of a line that are shown on either side of a problem's start. */
const EXCERPT_REACH = 100;
const MOST_CALLERS = 10;

function placeOf({ source, span }: Location): string {
  const { line, column } = source.positionAt(span.start);
  return `${source.name}:${line}:${column}`;
}

export function formatDiagnostic(
  { code, severity = 'error', message, hint, location, callers = [], related = [] }: Diagnostic,
  paint: Paint,
): string {
  const title = `${paint('bold', `${escapeControlCharacters(placeOf(location))}:`)} ${paint(severity, `${severity}:`)} [${code}] ${escapeControlCharacters(maskUrls(message))}`;
  const notes = [
    ...(hint === undefined ? [] : [hint]),
    ...chainOf(callers),
    ...related.map((each) => `${each.message} ${placeOf(each)}`),
  ].map((note) => `  ${escapeControlCharacters(maskUrls(note))}`);
  return `${[title, ...excerptOf(location, severity, paint), ...notes].join('\n')}\n`;
}

export function printErrors(diagnostics: readonly Diagnostic[]): void {
  if (diagnostics.length === 0) return;
  const paint = painterFor(STDERR);
  write(STDERR, diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, paint)).join('\n'));
}

function excerptOf({ source, span }: Location, severity: Severity, paint: Paint): string[] {
  if (source.text === '') return [];
  const { line, column } = source.positionAt(span.start);
  const text = maskUrls(source.line(line));
  const [start, from] = [column - 1, Math.max(0, column - 1 - EXCERPT_REACH)];
  const to = start + EXCERPT_REACH;
  const show = (part: string): string => escapeControlCharacters(part).replaceAll('\t', '    ');
  const before = show((from > 0 ? '...' : '') + text.slice(from, start));
  const marked = show(text.slice(start, Math.min(to, start + span.end - span.start)));
  const rest = show(text.slice(start, to) + (to < text.length ? '...' : ''));
  const gutter = (label: string): string => paint('faint', `  ${label.padStart(String(line).length)} |`);
  const underline = ' '.repeat(widthOf(before)) + paint(severity, '^'.repeat(Math.max(1, widthOf(marked))));
  return [`${gutter(String(line))} ${before}${rest}`, `${gutter('')} ${underline}`];
}

/** The width of a text in terminal cells: accents take none, and East Asian characters and emoji take two. */
function widthOf(text: string): number {
  const wide = /[\p{Script=Han}\p{Script=Hiragana}\p{Script=Katakana}\p{Script=Hangul}\p{Emoji_Presentation}]/gu;
  return Array.from(text.replace(/\p{M}/gu, '').replace(wide, '..')).length;
}

/** The calls that led to a failure, innermost first, with a recursion folded into one line. */
function chainOf(callers: readonly Caller[]): string[] {
  const runs: { text: string; count: number }[] = [];
  for (const caller of callers) {
    const text = `in ${caller.name}, called from ${placeOf(caller)}`;
    const last = runs.at(-1);
    if (last?.text === text) last.count++;
    else runs.push({ text, count: 1 });
  }
  const lines = runs.map(({ text, count }) => (count > 1 ? `${text} (${count} times)` : text));
  if (lines.length <= MOST_CALLERS) return lines;
  return [
    ...lines.slice(0, MOST_CALLERS - 2),
    `... and ${lines.length - MOST_CALLERS + 1} more calls`,
    ...lines.slice(-1),
  ];
}

/** A diagnostic as `odsl check --format json` prints it. The end is the position just after the span. */
export function toRecord({
  code,
  severity = 'error',
  message,
  hint,
  location: { source, span },
  related,
}: Diagnostic): Record<string, unknown> {
  const [start, end] = [source.positionAt(span.start), source.positionAt(span.end)];
  return {
    file: source.name,
    line: start.line,
    column: start.column,
    endLine: end.line,
    endColumn: end.column,
    severity,
    code,
    message: maskUrls(hint === undefined ? message : `${message}. ${hint}`),
    ...(related && {
      related: related.map((each) => ({
        file: each.source.name,
        ...each.source.positionAt(each.span.start),
        message: each.message,
      })),
    }),
  };
}

/** A diagnostic of a run, as an editor underlines it. */
export function runProblemOf({ code, message, hint, location: { source, span } }: Diagnostic): RunProblem {
  const [start, end] = [source.positionAt(span.start), source.positionAt(span.end)];
  return {
    code,
    message: maskUrls(hint === undefined ? message : `${message}\n${hint}`),
    path: source.name,
    start,
    end,
  };
}
