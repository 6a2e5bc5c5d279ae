import { Lexer, type IToken, type TokenType } from 'chevrotain';
import { DefaultTokenBuilder, GrammarAST, type Grammar } from 'langium';
import type { Span } from './problems.js';
import { BLOCK_CLOSERS } from './statements.js';

export const STRUCTURE_OPENERS: ReadonlySet<string> = new Set([
  'find',
  'aggregate',
  'pipeline',
  'type',
  'versioned',
  'object',
  'transform',
  'action',
  'gateway',
  'workflow',
  'smart',
  'run',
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

/** Written here because Langium's general grammar walkers are slow enough to delay the start of a script. */
function gatherKeywords(element: GrammarAST.AbstractElement, found: Set<string>): void {
  if (element.$type === 'Keyword') found.add((element as GrammarAST.Keyword).value);
  else if ('terminal' in element) gatherKeywords(element.terminal as GrammarAST.AbstractElement, found);
  else if ('elements' in element)
    for (const each of element.elements as GrammarAST.AbstractElement[]) gatherKeywords(each, found);
}

/** The longest come first, so that `<=` is not taken for `<`. */
function keywordsOf({ rules }: Grammar): string[] {
  const found = new Set<string>();
  for (const rule of rules) {
    if (rule.$type === 'ParserRule') gatherKeywords(rule.definition, found);
    else if (rule.$type === 'InfixRule')
      for (const { operators } of rule.operators.precedences) for (const { value } of operators) found.add(value);
  }
  return [...found].sort((a, b) => b.length - a.length);
}

/**
 * Every word is scanned as a name, and given its keyword's token type afterwards. Most keywords can still be used where
 * the grammar wants a name. The keywords that close a block or open a structure cannot, so they stay names until the
 * layout passes mark them as keywords.
 */
export class OdslTokenBuilder extends DefaultTokenBuilder {
  override buildTokens(grammar: Grammar): TokenType[] {
    const terminals = grammar.rules
      .filter(GrammarAST.isTerminalRule)
      .filter(({ fragment }) => !fragment)
      .map((rule) => this.buildTerminalToken(rule));
    for (const type of terminals) {
      if (type.name === 'NL' || type.name === 'ASSIGN') type.PATTERN = Lexer.NA;
      if (type.name === 'SPACE') type.GROUP = Lexer.SKIPPED;
    }
    const names = terminals.filter((type) => type.name === 'ID');
    const words: TokenType[] = [];
    const symbols: TokenType[] = [];
    for (const name of keywordsOf(grammar)) {
      const isName = !BLOCK_CLOSERS.has(name) && !STRUCTURE_OPENERS.has(name);
      if (/^\w/.test(name)) words.push({ name, PATTERN: Lexer.NA, CATEGORIES: isName ? names : [] });
      else symbols.push({ name, PATTERN: name });
    }
    // Symbols come last, so that `//` and `.5` are not taken for `/` and `.`.
    return [...words, ...terminals, ...NEAR_MISSES.map((type) => ({ ...type })), ...symbols];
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
