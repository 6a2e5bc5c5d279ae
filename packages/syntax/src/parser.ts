import { EOF, tokenMatcher, type EmbeddedActionsParser, type IOrAlt, type IToken, type TokenType } from 'chevrotain';
import {
  createParser,
  CstNodeBuilder,
  LangiumParser,
  LangiumParserErrorMessageProvider,
  type AstNode,
  type GrammarAST,
  type LangiumCoreServices,
  type ParseResult,
} from 'langium';
import { ExtentBuilder } from './extents.js';
import { SYNTAX_LIMITS, type Span } from './problems.js';
import { BLOCK_CLOSERS } from './statements.js';
import { tokenSpan, typeOf } from './tokens.js';
import type { Mismatch } from './wording.js';

/** The part of Chevrotain's parser that recovery needs, which its types mark as protected. */
interface Cursor {
  LA: EmbeddedActionsParser['LA'];
  SKIP_TOKEN: EmbeddedActionsParser['SKIP_TOKEN'];
}

type ConstructInfix = (chain: object, precedence: ReadonlyMap<string, object>) => AstNode | undefined;

const emptyName = (): AstNode & { name: string } => ({ $type: 'Name', name: '' });

/**
 * Replaces two private members of Langium's parser. `parser['name']` can reach a private member, and still fails to
 * compile if a newer Langium has dropped it. `test/spans.test.ts` checks the behaviour that types cannot.
 */
function replaceInternals(parser: LangiumParser): void {
  const [builder, constructInfix] = [parser['nodeBuilder'] as unknown, parser['constructInfix'] as ConstructInfix];
  if (!(builder instanceof CstNodeBuilder)) throw new Error("Langium's parser builds its tree in another way now");
  Object.assign(parser, {
    nodeBuilder: new ExtentBuilder(),
    // Langium unbalances its stack when an operand is missing altogether. An empty name stands in for it.
    constructInfix: ((...args): AstNode => constructInfix.apply(parser, args) ?? emptyName()) satisfies ConstructInfix,
  });
}

type Repetition = Parameters<LangiumParser['many']>[1];

/** Records the tokens that the parser expected, instead of building Chevrotain's message from them. */
export class Expectations extends LangiumParserErrorMessageProvider {
  last: readonly TokenType[] = [];

  override buildNoViableAltMessage({ expectedPathsPerAlt }: { expectedPathsPerAlt: TokenType[][][] }): string {
    this.last = expectedPathsPerAlt.flat(2);
    return '';
  }

  override buildEarlyExitMessage({ expectedIterationPaths }: { expectedIterationPaths: TokenType[][] }): string {
    this.last = expectedIterationPaths.flat();
    return '';
  }
}

/**
 * Recovers from errors line by line. At a syntax error it skips to the end of the line, and lets the rules in progress
 * finish there. So a bad line affects no other line and keeps the valid part of its tree, and a bad `if` keeps its
 * body.
 */
export class OdslParser extends LangiumParser {
  mismatches: Mismatch[] = [];
  /** Set as the stack unwinds, because Langium's clean-up can replace the overflow with an error of its own. */
  isOutOfStack = false;

  private readonly cursor = this.wrapper as unknown as Cursor;
  private readonly expectations: Expectations;
  /** The line end that the last recovery skipped to. No further problem is reported at that token. */
  private resumesAt: IToken | undefined;

  constructor(services: LangiumCoreServices, expectations: Expectations) {
    super(services);
    this.expectations = expectations;
    replaceInternals(this);
    createParser(services.Grammar, this, this.lexer.definition).finalize();
  }

  override parse<T extends AstNode>(text: string, options?: { rule?: string }): ParseResult<T> {
    this.mismatches = [];
    this.resumesAt = undefined;
    const result = super.parse<T>(text, options);
    if (this.cursor.LA(1).tokenType !== EOF) this.recover([EOF]);
    return { ...result, parserErrors: [] };
  }

  /** How far the parser has come. */
  place(): Span {
    const token = this.cursor.LA(0);
    return token.tokenType === EOF ? { start: 0, end: 0 } : tokenSpan(token);
  }

  override consume(index: number, type: TokenType, feature: GrammarAST.AbstractElement): void {
    if (!this.isRecording() && !tokenMatcher(this.cursor.LA(1), type)) {
      this.recover([type]);
      if (!tokenMatcher(this.cursor.LA(1), type)) return;
    }
    super.consume(index, type, feature);
  }

  override alternatives(index: number, choices: IOrAlt<unknown>[]): void {
    try {
      super.alternatives(index, choices);
    } catch (error) {
      this.recoverFrom(error);
    }
  }

  override atLeastOne(index: number, repetition: Repetition): void {
    try {
      super.atLeastOne(index, repetition);
    } catch (error) {
      this.recoverFrom(error);
    }
  }

  override many(index: number, repetition: Repetition): void {
    super.many(index, repetition);
    while (!this.isRecording() && this.isAtForeignLine()) {
      this.recover([]);
      this.cursor.SKIP_TOKEN();
      super.many(index, repetition);
    }
  }

  /** Whether parsing of a block has stopped at a line that neither belongs in the block nor closes it. */
  private isAtForeignLine(): boolean {
    const [previous, next] = [this.cursor.LA(0), this.cursor.LA(1)];
    if (next.tokenType === EOF || (typeOf(previous) !== 'NL' && previous.tokenType !== EOF)) return false;
    return this.getRuleStack().length === 1 || !BLOCK_CLOSERS.has(typeOf(next));
  }

  private recoverFrom(error: unknown): void {
    if (error instanceof RangeError) this.isOutOfStack = true;
    if (!(error instanceof Error) || !['NoViableAltException', 'EarlyExitException'].includes(error.name)) throw error;
    // Chevrotain copies its list of errors whenever it adds an error, so keep the list empty.
    this.wrapper.errors = [];
    this.recover(this.expectations.last);
  }

  private recover(expected: readonly TokenType[]): void {
    let token = this.cursor.LA(1);
    if (token !== this.resumesAt) this.mismatches.push({ found: token, expected });
    const givesUp = this.mismatches.length > SYNTAX_LIMITS.problems;
    while (token.tokenType !== EOF && (givesUp || typeOf(token) !== 'NL')) token = this.cursor.SKIP_TOKEN();
    this.resumesAt = token;
  }
}
