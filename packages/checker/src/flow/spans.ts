import type { Problem } from '@odsl/model';
import { spanOf, walk, type ast, type AstNode, type Span } from '@odsl/syntax';
import { changeTo, type Fix } from './diagnostic.js';

/** The part of a node that an error is about: the string that is its subject, and in that the part that it points at. */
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

/** Where a place in a string's value lies in the text, in which a line's end may be two characters. */
export function offsetInString({ start, end }: Span, offset: number, text: string): number {
  let at = start + 1;
  for (let passed = 0; passed < offset && at < end; passed++) at += text.startsWith('\r\n', at) ? 2 : 1;
  return at;
}

/** Inside its quotes, if it is a string. */
export const contentOf = ({ start, end }: Span, text: string): Span =>
  /["'`]/.test(text.charAt(start)) && end - start >= 2 ? { start: start + 1, end: end - 1 } : { start, end };

const WORD_CHARACTER = /[\p{L}\d_]/u;

/** The fix for a suggestion, if the mistyped word stands at the problem. It does not if a variable brought it there. */
export function suggestedFix({ suggestion }: Problem, at: Span, text: string): Fix | undefined {
  if (!suggestion?.written) return undefined;
  const { written, meant } = suggestion;
  const content = contentOf(at, text);
  // In a string the slip may lie anywhere. Elsewhere it starts where the problem does.
  const last = content.start === at.start ? at.start : content.end - written.length;
  for (let start = content.start; start <= last; start++) {
    const end = start + written.length;
    if (text.startsWith(written, start) && !WORD_CHARACTER.test(text.charAt(start - 1) + text.charAt(end)))
      return changeTo(meant, { start, end });
  }
  return undefined;
}
