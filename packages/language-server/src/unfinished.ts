import type { Unit } from '@odsl/checker';
import { parse, scan, Source, type Token } from '@odsl/syntax';
import type { Analysis, Workspace } from './workspace.js';

const CLOSERS: Partial<Record<string, string>> = { '(': ')', '[': ']', '{': '}', '${': '}' };

/** The lexical context of the cursor, from the text before it. */
export interface Cursor {
  readonly tokens: readonly Token[];
  /** The brackets that are open, outermost first, each with the number of its own commas so far. */
  readonly open: readonly { readonly at: number; commas: number }[];
  /** The string that the cursor is in. */
  readonly string: Token | undefined;
  readonly isInComment: boolean;
}

export function cursorAt(text: string, offset: number): Cursor {
  const tokens = scan(text.slice(0, offset));
  const open: { at: number; commas: number }[] = [];
  tokens.forEach(({ type, depth }, at) => {
    // Brackets that an earlier statement left open do not belong to this statement.
    if (depth !== undefined && /[\r\n]/.test(text.charAt((tokens[at] as Token).start - 1))) open.length = 0;
    const innermost = open.at(-1);
    if (CLOSERS[type]) open.push({ at, commas: 0 });
    else if (/^[)\]}]$/.test(type)) open.pop();
    else if (type === ',' && innermost) innermost.commas++;
  });
  const last = tokens.at(-1);
  const image = last?.end === offset ? text.slice(last.start, offset) : '';
  const isOpenString =
    last?.type === 'STRING' && image !== '' && (image.length === 1 || !image.endsWith(image.charAt(0)));
  const isInComment =
    image !== '' &&
    (last?.type === 'LINE_COMMENT' || (last?.type === 'BLOCK_COMMENT' && !image.slice(2).endsWith('*/')));
  return { tokens, open, string: isOpenString ? last : undefined, isInComment };
}

/**
 * Checks the script as if the text being typed from `start` on were `filler`. If the line still does not parse, it is
 * cut at the cursor and its open brackets are closed.
 */
export function analyseWith(
  workspace: Workspace,
  { source }: Unit,
  { tokens, open, string }: Cursor,
  start: number,
  offset: number,
  filler: string,
): Analysis {
  const { text } = source;
  const quote = string ? text.charAt(string.start) : '';
  const lineEnd = offset + (/^.*/.exec(text.slice(offset))?.[0].length ?? 0);
  const rest = text.slice(offset, lineEnd);
  const skipped = string ? rest.indexOf(quote) + 1 : (/^[\p{L}\d_]*/u.exec(rest)?.[0].length ?? 0);
  const head = text.slice(0, start) + filler + quote;
  const closers = open
    .map(({ at }) => CLOSERS[(tokens[at] as Token).type])
    .reverse()
    .join('');
  const unitOf = (patched: string): Unit => ({ ...parse(patched), source: new Source(source.name, patched) });
  const filled = unitOf(head + text.slice(offset + skipped));
  const parses = !filled.faultyLines.some((line) => line.start <= start && start <= line.end);
  return workspace.analysed(parses ? filled : unitOf(head + closers + text.slice(lineEnd)), start);
}
