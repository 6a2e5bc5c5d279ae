import type { AstNode } from 'langium';
import { parse, scan, type Parsed, type Token } from './parse.js';
import { BLOCK_CLOSERS } from './statements.js';
import { spanOf, walk } from './tree.js';

const OPENERS = ['(', '[', '{', '${'];
const CLOSERS = [')', ']', '}'];

const isComment = (token: Token): boolean => token.type.endsWith('COMMENT');

/**
 * Indents blocks, spaces operators and commas, and keeps at most one blank line in a row. Lines are never joined or
 * broken. Returns undefined for a script with a syntax error, since its blocks may have been misread.
 */
export function format(text: string, indent = '    '): string | undefined {
  const before = parse(text);
  if (before.problems.length > 0) return undefined;
  // In a few statements a space changes the meaning. If spacing the operators would change the tree, format without
  // doing so, and failing that return the text unchanged.
  for (const spaced of [spacedOffsets(before.tree), new Set<number>()]) {
    const formatted = layOut(text, scan(text), spaced, indent);
    if (formatted === text || meansTheSame(before, parse(formatted))) return formatted;
  }
  return text;
}

/** The offsets beside operators at which a space is needed: the end of the left operand and the start of the right. */
function spacedOffsets(tree: AstNode): Set<number> {
  const offsets = new Set<number>();
  const between = (left: AstNode, right: AstNode): void => void offsets.add(spanOf(left).end).add(spanOf(right).start);
  walk(tree, (node) => {
    if (node.$type === 'Binary') between(node.left, node.right);
    if (node.$type === 'Assignment') between(node.target, node.value);
    if (node.$type === 'For' && node.from) between(node.variable, node.from);
    if (node.$type === 'Field' && node.value) between(node.name, node.value);
    if (node.$type === 'ObjectEntry') offsets.add(spanOf(node.value).start);
    if (node.$type === 'Conditional') {
      between(node.condition, node.whenTrue);
      between(node.whenTrue, node.whenFalse);
    }
    return true;
  });
  return offsets;
}

function layOut(text: string, tokens: readonly Token[], spaced: ReadonlySet<number>, indent: string): string {
  const lineEnd = /\r\n?|\n/.exec(text)?.[0] ?? '\n';
  const levels = levelsOf(text, tokens);
  const pieces = tokens.map((token, at) => {
    const previous = tokens[at - 1];
    const gap = text.slice(previous?.end ?? 0, token.start);
    const breaks = gap.match(/\r\n?|\n/g)?.length ?? 0;
    const own = text.slice(token.start, token.end);
    const image = token.type === 'LINE_COMMENT' ? own.trimEnd() : own;
    if (previous && breaks === 0) return spaceBetween(previous, token, gap, spaced) + image;
    const margin = indent.repeat(levels[at] ?? 0);
    const aligned = token.type === 'BLOCK_COMMENT' ? image.replace(/([\r\n])[ \t]*\*/g, `$1${margin} *`) : image;
    return lineEnd.repeat(previous ? Math.min(breaks, 2) : 0) + margin + aligned;
  });
  return pieces.join('') + (tokens.length > 0 ? lineEnd : '');
}

function spaceBetween(left: Token, right: Token, gap: string, spaced: ReadonlySet<number>): string {
  // Comments at the ends of lines may have been lined up.
  if (isComment(right)) return /^ +$/.test(gap) ? gap : ' ';
  if (OPENERS.includes(left.type) || CLOSERS.includes(right.type) || right.type === ',') return '';
  return gap !== '' || left.type === ',' || spaced.has(left.end) || spaced.has(right.start) ? ' ' : '';
}

/** How far each token would be indented if it started a line. */
function levelsOf(text: string, tokens: readonly Token[]): number[] {
  /** The level of the line on which each open bracket stands. */
  const open: number[] = [];
  let [statement, line] = [0, 0];
  const levels = tokens.map((token, at) => {
    if (isComment(token)) return 0;
    const opened = CLOSERS.includes(token.type) ? open.pop() : undefined;
    if (token.depth !== undefined)
      statement = line = token.depth - Number(token.type === 'else' || token.type === 'elseif');
    else if (/[\r\n]/.test(text.slice(tokens[at - 1]?.end, token.start)))
      line = opened ?? (open.at(-1) ?? statement) + 1;
    if (OPENERS.includes(token.type)) open.push(line);
    return line;
  });
  // A comment is indented like the code below it, or one level more if that code closes the comment's block or bracket.
  let below = 0;
  for (let at = tokens.length - 1; at >= 0; at--) {
    const token = tokens[at] as Token;
    const closes = CLOSERS.includes(token.type) || (token.depth !== undefined && BLOCK_CLOSERS.has(token.type));
    if (isComment(token)) levels[at] = below;
    else below = (levels[at] ?? 0) + Number(closes);
  }
  return levels;
}

function meansTheSame(a: Parsed<AstNode>, b: Parsed<AstNode>): boolean {
  const serialise = ({ tree }: Parsed<AstNode>): string => {
    const parts: unknown[] = [];
    walk(tree, (node) => {
      const fields = Object.entries(node).filter(([key]) => !key.startsWith('$'));
      parts.push(
        node.$type,
        fields.map(([key, value]: [string, unknown]) => [
          key,
          Array.isArray(value) ? value.length : typeof value === 'object' || value,
        ]),
      );
      return true;
    });
    return JSON.stringify(parts);
  };
  return b.problems.length === 0 && serialise(a) === serialise(b);
}
