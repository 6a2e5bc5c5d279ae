import type { Span, SyntaxProblem } from '@odsl/syntax';
import { changeTo, type Fix } from '../flow/diagnostic.js';

export function syntaxFixes({ repair, span }: SyntaxProblem, text: string): Fix[] {
  switch (repair?.kind) {
    case undefined:
      return [];
    case 'replaceWord':
      return [changeTo(repair.word, repair.span)];
    case 'straightenQuotes': {
      const content = text.slice(span.start + 1, span.end).replace(/[“”„‘’‚"']$/, '');
      return [{ title: 'Use straight quotes', span, text: `"${content}"` }];
    }
    case 'closeBlock':
      return [closeBlock(repair.closer, span, text)];
  }
}

/** Closes a block after the last line that is indented within it. */
function closeBlock(closer: string, opener: Span, text: string): Fix {
  const lines = [...text.matchAll(/([ \t]*)(.*)(\r\n?|\n|$)/g)];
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
