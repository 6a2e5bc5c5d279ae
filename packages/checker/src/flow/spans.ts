import type { Problem } from '@odsl/model';
import { spanOf, walk, type ast, type AstNode, type Span } from '@odsl/syntax';
import { changeTo, type Fix } from './diagnostic.js';

/** Narrows a node's span to the string literal that the problem is about, and then to the offending part of it. */
export function narrowed(node: AstNode, { subjects = [], part }: Problem, text: string): Span {
  let literal = node.$type === 'StringLiteral' ? (node as ast.StringLiteral) : undefined;
  walk(node, (inner) => {
    if (!literal && inner.$type === 'StringLiteral' && subjects.some(({ value }) => value === inner.value))
      literal = inner;
    return !literal;
  });
  const span = spanOf(literal ?? node);
  if (!literal || !part) return span;
  const [start, end] = [part.start, part.end].map((offset) => offsetInString(span, offset, text)) as [number, number];
  return end > start ? { start, end } : span;
}

/** Maps an offset in a string's value to an offset in the script, where a line ending may be two characters. */
export function offsetInString({ start, end }: Span, offset: number, text: string): number {
  let at = start + 1;
  for (let passed = 0; passed < offset && at < end; passed++) at += text.startsWith('\r\n', at) ? 2 : 1;
  return at;
}

/** The span without its quotes, if it is a string. */
export const contentOf = ({ start, end }: Span, text: string): Span =>
  /["'`]/.test(text.charAt(start)) && end - start >= 2 ? { start: start + 1, end: end - 1 } : { start, end };

const WORD_CHARACTER = /[\p{L}\d_]/u;

/**
 * The fix for a "did you mean" suggestion. There is none unless the misspelt word is written at `at`, rather than
 * passed there in a variable.
 */
export function suggestedFix({ suggestion }: Problem, at: Span, text: string): Fix | undefined {
  if (!suggestion?.written) return undefined;
  const { written, meant } = suggestion;
  const content = contentOf(at, text);
  // In a string the typo may be anywhere. Elsewhere it starts where the problem does.
  const last = content.start === at.start ? at.start : content.end - written.length;
  for (let start = content.start; start <= last; start++) {
    const end = start + written.length;
    if (text.startsWith(written, start) && !WORD_CHARACTER.test(text.charAt(start - 1) + text.charAt(end)))
      return changeTo(meant, { start, end });
  }
  return undefined;
}
