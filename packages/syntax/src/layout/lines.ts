import type { IToken } from 'chevrotain';
import { areOnOneLine, isCloser, isLiteral, isOpener, isOperator, isWord } from '../tokens.js';
import type { Brackets } from './brackets.js';
import { isLeadingKeyword } from './keywords.js';

/** The tokens of one statement, or of a block's first or last line. It may cover several lines of text. */
export type Line = [IToken, ...IToken[]];

/** Words that continue the statement above when they start a line. */
const CONTINUATIONS: ReadonlySet<string> = new Set(['where', 'and', 'or']);

/** Words that continue the statement above only if it contains one of the listed words. */
const CLAUSES: ReadonlyMap<string, readonly string[]> = new Map([
  ['project', ['find', 'where']],
  ['boundaries', ['bucket']],
  ['default', ['bucket']],
  ['output', ['bucket', 'bucketAuto']],
  ['clear', ['create']],
]);

export const indentOf = (token: IToken): number => token.startColumn ?? 1;

export function splitLines(tokens: readonly IToken[], brackets: Brackets): Line[] {
  const lines: Line[] = [];
  let line: OpenLine | undefined;
  tokens.forEach((token, index) => {
    const next = tokens[index + 1];
    const follower = next && areOnOneLine(token, next) ? next : undefined;
    if (line?.takes(token, follower)) {
      line.add(token);
    } else {
      line = new OpenLine(token, isLeadingKeyword(token, follower), brackets);
      lines.push(line.tokens);
    }
  });
  return lines;
}

class OpenLine {
  readonly tokens: Line;
  private readonly words = new Set<string>();
  private last: IToken;
  /** The offset of the closing bracket that matches the outermost open bracket. */
  private bracketedUntil = -1;
  private hasUnclosedBracket = false;
  private afterOperand = false;
  private afterOperator = false;

  constructor(
    first: IToken,
    private readonly ledByKeyword: boolean,
    private readonly brackets: Brackets,
  ) {
    this.tokens = [first];
    this.last = first;
    this.updateState(first, ledByKeyword);
  }

  add(token: IToken): void {
    const isLogLevel = this.ledByKeyword && this.tokens.length === 1 && this.last.image === 'log';
    const endsList = this.last.image === ',' && (token.image === ']' || token.image === '}');
    if (endsList && !isOpener(this.tokens.at(-2))) this.tokens.pop();
    this.tokens.push(token);
    this.updateState(token, isLogLevel);
    this.last = token;
  }

  takes(token: IToken, follower: IToken | undefined): boolean {
    if (areOnOneLine(this.last, token) || token.startOffset <= this.bracketedUntil) return true;
    const isIndented = indentOf(token) > indentOf(this.tokens[0]);
    if (this.hasUnclosedBracket) return isIndented;
    // `transaction` is a name wherever it may carry on the line above.
    const isKeyword = isLeadingKeyword(token, follower) && token.image !== 'transaction';
    // An unfinished line must not swallow the statement below it: `x =` and then `y = 1` is a mistake.
    if (this.afterOperator) return isIndented || (this.last.image !== '=' && !isKeyword);
    if (this.last.image === 'where' && this.tokens[0].image === 'bulk') return true;
    if (!isKeyword) return token.image === 'where' && !follower;
    if (token.image === 'on') return this.tokens[1]?.image === 'as' && this.words.has('default');
    return CONTINUATIONS.has(token.image) || (CLAUSES.get(token.image)?.some((word) => this.words.has(word)) ?? false);
  }

  private updateState(token: IToken, isKeyword: boolean): void {
    if (isOpener(token)) {
      const closer = this.brackets.get(token);
      if (closer) this.bracketedUntil = Math.max(this.bracketedUntil, closer.startOffset);
      else this.hasUnclosedBracket = true;
    }
    const isMemberName = this.last.image === '.';
    const isName = isWord(token) && (isMemberName || (!this.afterOperand && !isKeyword && token.image !== 'not'));
    if (isWord(token) && !isMemberName && (!isName || token.image === 'find')) this.words.add(token.image);
    this.afterOperator = this.afterOperand && (isOperator(token) || token.image === ',');
    this.afterOperand = isName || isLiteral(token) || isCloser(token);
  }
}
