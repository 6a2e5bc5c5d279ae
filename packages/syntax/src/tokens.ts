import { Lexer, type IToken, type TokenType } from 'chevrotain';
import { DefaultTokenBuilder, type Grammar } from 'langium';
import type { Span } from './problems.js';

export const BLOCK_CLOSERS: ReadonlySet<string> = new Set(['end', 'next', 'else', 'elseif']);

export const STRUCTURE_OPENERS: ReadonlySet<string> = new Set([
  ...['find', 'aggregate', 'pipeline', 'type', 'versioned', 'object', 'transform'],
  ...['action', 'gateway', 'workflow', 'smart', 'run'],
]);

const WORD_OPERATORS: ReadonlySet<string> = new Set([
  'and',
  'or',
  'in',
  'nin',
  'like',
  'matches',
  'within',
  'intersects',
]);
const SYMBOL_OPERATORS: ReadonlySet<string> = new Set('+ - * / ^ = == != < <= > >= ? :'.split(' '));

/** Mistakes that are matched whole, so that each is reported once and the rest of its line still parses. */
const NEAR_MISSES: readonly TokenType[] = [
  { name: 'CURLY_STRING', PATTERN: /[“”„‘’‚][^“”„‘’‚"'\r\n]*[“”„‘’‚"']?/ },
  { name: 'BAD_NUMBER', PATTERN: /\.?\d[\w.]*/ },
];

const isWordKeyword = (type: TokenType): boolean => type.PATTERN === type.name && /^\w/.test(type.name);

/**
 * Every word is scanned as a name, and given its keyword's type afterwards. Most keywords still match a name. Those
 * that close a block or open a structure do not: they stay names until the layout promotes them.
 */
export class OdslTokenBuilder extends DefaultTokenBuilder {
  override buildTokens(grammar: Grammar): TokenType[] {
    const types = super.buildTokens(grammar) as TokenType[];
    const name = types.filter((type) => type.name === 'ID');
    const symbols: TokenType[] = [];
    const others: TokenType[] = [];
    for (const type of types) {
      delete type.LONGER_ALT;
      if (isWordKeyword(type)) {
        type.PATTERN = Lexer.NA;
        if (!BLOCK_CLOSERS.has(type.name) && !STRUCTURE_OPENERS.has(type.name)) type.CATEGORIES = name;
      }
      if (type.name === 'NL' || type.name === 'ASSIGN') type.PATTERN = Lexer.NA;
      if (type.name === 'SPACE') type.GROUP = Lexer.SKIPPED;
      (type.PATTERN === type.name ? symbols : others).push(type);
    }
    // Symbols come last, so that `//` and `.5` are not taken for `/` and `.`.
    return [...others, ...NEAR_MISSES.map((type) => ({ ...type })), ...symbols];
  }

  protected override findLongerAlt(): TokenType[] {
    return [];
  }
}

/** The token types by name, and the ways in which the layout changes a token. */
export class Vocabulary {
  private readonly types: ReadonlyMap<string, TokenType>;

  constructor(types: Record<string, TokenType>) {
    this.types = new Map(Object.entries(types));
  }

  /** Gives a word its keyword's type, if that keyword also matches a name. */
  classify(word: IToken): void {
    if (this.types.get(word.image)?.CATEGORIES?.length) this.retype(word, word.image);
  }

  retype(token: IToken, name: string): IToken {
    const type = this.types.get(name);
    if (type?.tokenTypeIdx === undefined) throw new Error(`The grammar has no token ${name}`);
    token.tokenType = type;
    token.tokenTypeIdx = type.tokenTypeIdx;
    return token;
  }

  /** A token of no width, just after another. */
  insert(name: string, after: IToken): IToken {
    const { endOffset = 0, endLine = 1, endColumn = 0 } = after;
    const place = { startOffset: endOffset + 1, startLine: endLine, startColumn: endColumn + 1 };
    return this.retype({ ...after, ...place, image: '' }, name);
  }
}

export const typeOf = (token: IToken | undefined): string => token?.tokenType.name ?? '';

export const tokenSpan = (token: IToken): Span => ({
  start: token.startOffset,
  end: token.startOffset + token.image.length,
});

export const isWord = (token: IToken | undefined): boolean =>
  token !== undefined && (typeOf(token) === 'ID' || (typeOf(token) === token.image && /^\w/.test(token.image)));

export const isOpener = (token: IToken | undefined): boolean => ['(', '[', '{', '${'].includes(typeOf(token));

export const isCloser = (token: IToken | undefined): boolean => [')', ']', '}'].includes(typeOf(token));

/** Whether the token is a binary operator when it follows an operand. */
export const isOperator = (token: IToken | undefined): boolean =>
  token !== undefined && (SYMBOL_OPERATORS.has(token.image) || WORD_OPERATORS.has(token.image));

export const isLiteral = (token: IToken | undefined): boolean =>
  ['NUMBER', 'STRING', 'DURATION'].includes(typeOf(token));

export const areAdjacent = (left: IToken, right: IToken): boolean => tokenSpan(left).end === right.startOffset;

export const areOnOneLine = (left: IToken, right: IToken): boolean => left.endLine === right.startLine;
