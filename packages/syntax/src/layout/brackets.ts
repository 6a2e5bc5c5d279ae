import type { IToken } from 'chevrotain';
import { SYNTAX_LIMITS, syntaxProblem, type SyntaxProblem } from '../problems.js';
import { isCloser, isOpener, tokenSpan } from '../tokens.js';

/** The closing bracket of each opening bracket that has one. */
export type Brackets = ReadonlyMap<IToken, IToken>;

const closerOf = (opener: IToken): string => ({ '(': ')', '[': ']' })[opener.image] ?? '}';

/** How many open brackets a closing bracket may search for its match. The limit keeps matching linear in time. */
const MAX_SEARCH_DEPTH = 8;

export function matchBrackets(tokens: readonly IToken[], problems: SyntaxProblem[]): Brackets {
  const brackets = new Map<IToken, IToken>();
  const open: IToken[] = [];
  for (const token of tokens) {
    if (isOpener(token)) open.push(token);
    if (!isCloser(token)) continue;
    const near = open.slice(-MAX_SEARCH_DEPTH);
    const found = near.findLastIndex((opener) => closerOf(opener) === token.image);
    const innermost = open.at(-1);
    if (found >= 0) {
      const [opener, ...passed] = open.splice(open.length - near.length + found) as [IToken, ...IToken[]];
      brackets.set(opener, token);
      problems.push(...passed.map(unclosed));
    } else if (innermost) {
      brackets.set(innermost, token);
      open.pop();
      problems.push(mismatched(innermost, token));
    } else {
      const message = `This \`${token.image}\` has no opening bracket`;
      problems.push(syntaxProblem('strayBracket', tokenSpan(token), message, 'Remove it, or add the missing bracket.'));
    }
  }
  problems.push(...open.slice(0, SYNTAX_LIMITS.problems).map(unclosed));
  return brackets;
}

function unclosed(opener: IToken): SyntaxProblem {
  const message = `This \`${opener.image}\` is missing its \`${closerOf(opener)}\``;
  return syntaxProblem('unclosedBracket', tokenSpan(opener), message, 'Close the bracket where its contents end.');
}

function mismatched(opener: IToken, closer: IToken): SyntaxProblem {
  const message = `Expected \`${closerOf(opener)}\`, but found \`${closer.image}\``;
  const hint = `The \`${opener.image}\` on line ${opener.startLine} is still open.`;
  return syntaxProblem('strayBracket', tokenSpan(closer), message, hint);
}
