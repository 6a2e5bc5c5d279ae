import { nearest, quote, type OdslError } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { spanOf, SYNTAX_PROBLEMS, walk, type ast, type AstNode, type Span, type SyntaxProblem } from '@odsl/syntax';
import type { Fix } from './diagnostics.js';

/** The part of a node that an error is about: the string that it names, and in that the part that it points at. */
export function narrowed(node: AstNode, { message, part }: OdslError, text: string): Span {
  let literal = node.$type === 'StringLiteral' ? (node as ast.StringLiteral) : undefined;
  walk(node, (inner) => {
    if (!literal && inner.$type === 'StringLiteral' && message.includes(quote(inner.value))) literal = inner;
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

/** The faults that are about a bare name. Any other is about a value, and the name that holds it is not misspelt. */
const OF_NAMES: readonly number[] = (
  ['unknownName', 'unknownFunction', 'unknownMember', 'unknownService', 'badSetting'] as const
).map((kind) => RUNTIME_PROBLEMS[kind].code);

/** A hint that names what was meant is a fix, if the slip for it can be found at the fault. */
export function nearNameFix(
  { code, message, hint }: Pick<OdslError, 'code' | 'message' | 'hint'>,
  at: Span,
  text: string,
): Fix[] {
  const meant = /Did you mean ([^?`]+)\?/.exec(hint ?? '')?.[1];
  if (meant === undefined) return [];
  const span = contentOf(at, text);
  const content = text.slice(span.start, span.end);
  const fix = (start: number, length: number): Fix[] => [
    { title: `Change to ${meant}`, span: { start, end: start + length }, text: meant },
  ];
  const quoted = /"([^"]+)"/.exec(message)?.[1];
  const isLiteral = span.start !== at.start && !content.includes(text.charAt(at.start));
  if (isLiteral) {
    // The message quotes either the slip, or a whole text of several parts that holds it.
    const isSlip = quoted !== undefined && content.includes(quoted) && (meant.includes('/') || !/[(/]/.test(quoted));
    if (isSlip) return fix(span.start + content.indexOf(quoted), quoted.length);
    const part = [...content.matchAll(/[#\w]+/g)].find(([each]) => nearest(each, [meant]));
    return part ? fix(span.start + part.index, part[0].length) : [];
  }
  const word = /^#?[\p{L}\d_]+(?=$|\()/u.exec(content)?.[0];
  if (word === undefined) return [];
  // The fault of a phrase is pointed at by its first word, so a fix of two words takes the next one along.
  const more = meant.includes(' ')
    ? (/^ +\w+/.exec(text.slice(span.start + word.length, span.end + 40))?.[0] ?? '')
    : '';
  return OF_NAMES.includes(code) || nearest(word + more, [meant]) ? fix(span.start, word.length + more.length) : [];
}

export function syntaxFixes({ code, message, hint = '', span }: SyntaxProblem, text: string): Fix[] {
  const [, meant, written = ''] = /Did you mean `(\w+)` instead of `(\w+)`/.exec(hint) ?? [];
  if (meant) {
    const start = text.lastIndexOf(written, span.start - 1);
    return [{ title: `Change to ${meant}`, span: { start, end: start + written.length }, text: meant }];
  }
  if (code === SYNTAX_PROBLEMS.curlyQuotes.code) {
    return [
      {
        title: 'Use straight quotes',
        span,
        text: `"${text.slice(span.start + 1, span.end).replace(/[“”„‘’‚"']$/, '')}"`,
      },
    ];
  }
  return code === SYNTAX_PROBLEMS.unclosedBlock.code
    ? [closing(message.endsWith('`next`') ? 'next' : 'end', span, hint, text)]
    : [];
}

/** Closes a block after the last line that is indented within it, or mends the wrong word that closes it now. */
function closing(closer: string, opener: Span, hint: string, text: string): Fix {
  const lines = [...text.matchAll(/([ \t]*)(.*)(\r\n?|\n|$)/g)];
  const [, wrong, number] = /Change the `(\w+)` on line (\d+)/.exec(hint) ?? [];
  const line = lines[Number(number) - 1];
  if (wrong && line) {
    const start = line.index + line[0].indexOf(wrong);
    return { title: `Change to ${closer}`, span: { start, end: start + wrong.length }, text: closer };
  }
  const first = lines.findLastIndex(({ index }) => index <= opener.start);
  const margin = lines[first]?.[1] ?? '';
  let last = first;
  for (let at = first + 1; at < lines.length; at++) {
    const [, indent = '', rest = ''] = lines[at] ?? [];
    if (rest === '') continue;
    if (indent.length <= margin.length && !(indent === margin && /^else(if)?\b/.test(rest))) break;
    last = at;
  }
  const final = lines[last];
  const end = final ? final.index + final[0].length - (final[3]?.length ?? 0) : text.length;
  return {
    title: `Add the missing ${closer}`,
    span: { start: end, end },
    text: `${/\r\n/.test(text) ? '\r\n' : '\n'}${margin}${closer}`,
  };
}
