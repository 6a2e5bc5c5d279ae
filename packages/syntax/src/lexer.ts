import type { IToken } from 'chevrotain';
import { DefaultLexer, type LangiumCoreServices, type LexerResult } from 'langium';
import { balanceBlocks, type NestedLine } from './layout/blocks.js';
import { matchBrackets } from './layout/brackets.js';
import { KeywordMarker } from './layout/keywords.js';
import { exceededLimit } from './layout/limits.js';
import { splitLines, type Line } from './layout/lines.js';
import { assignRoles } from './layout/roles.js';
import type { Span, SyntaxProblem } from './problems.js';
import { tokenSpan, typeOf, Vocabulary } from './tokens.js';
import { badCharacter, badLiteral, curlyQuotes, unclosedText } from './wording.js';

export type EntryRule = 'Script' | 'Expression';

/** What the lexer found besides the tokens. */
export interface Layout {
  readonly nested: readonly NestedLine[];
  /** The tokens as they were scanned, and the comments. */
  readonly scanned: readonly IToken[][];
  readonly comments: readonly Span[];
  /** The most basic come first: a bad character explains an unclosed bracket, not the other way round. */
  readonly problems: readonly SyntaxProblem[];
  /** The problem, if a limit was exceeded. The parser then gets no tokens. */
  readonly exceededLimit?: SyntaxProblem | undefined;
}

/** Scans the text, then runs the layout passes: brackets, lines, keywords, blocks and limits. */
export class OdslLexer extends DefaultLexer {
  // Langium's parser passes `tokenize` only the text and keeps only the tokens, so the extra input (`entry`) and the
  // extra output (`layout`) are fields.
  entry: EntryRule = 'Script';
  layout: Layout = { nested: [], scanned: [], comments: [], problems: [] };

  private readonly vocabulary: Vocabulary;

  constructor(services: LangiumCoreServices) {
    super(services);
    this.vocabulary = new Vocabulary(this.definition);
  }

  override tokenize(text: string): LexerResult {
    const scanned = super.tokenize(text);
    const problems = scanned.errors.map(({ offset }) => badCharacter(text, offset));
    for (const token of scanned.tokens) this.inspect(token, problems);
    const lastComment = scanned.hidden.at(-1);
    if (lastComment && typeOf(lastComment) === 'BLOCK_COMMENT' && !lastComment.image.slice(2).endsWith('*/')) {
      problems.push(unclosedText(lastComment));
    }

    const nested = this.arrange(scanned.tokens, problems);
    let limitProblem: SyntaxProblem | undefined;
    const tokens: IToken[] = [];
    for (const each of nested) {
      limitProblem ??= exceededLimit(each);
      for (const token of each.line) tokens.push(token);
      if (this.entry === 'Script') tokens.push(this.vocabulary.insert('NL', each.line.at(-1) as IToken));
    }
    this.layout = {
      nested,
      scanned: [scanned.tokens, scanned.hidden],
      comments: scanned.hidden.map(tokenSpan),
      problems,
      exceededLimit: limitProblem,
    };
    return { tokens: limitProblem ? [] : tokens, hidden: [], errors: [] };
  }

  private inspect(token: IToken, problems: SyntaxProblem[]): void {
    const { image } = token;
    switch (typeOf(token)) {
      case 'ID':
        this.vocabulary.classify(token);
        break;
      case 'STRING':
        if (image.length === 1 || !image.endsWith(image.charAt(0))) problems.push(unclosedText(token));
        break;
      case 'CURLY_STRING':
        problems.push(curlyQuotes(this.vocabulary.retype(token, 'STRING')));
        break;
      case 'BAD_NUMBER':
        problems.push(badLiteral(this.vocabulary.retype(token, 'NUMBER')));
        break;
    }
  }

  private arrange(tokens: IToken[], problems: SyntaxProblem[]): NestedLine[] {
    const brackets = matchBrackets(tokens, problems);
    if (this.entry === 'Expression') return tokens.length > 0 ? [{ line: tokens as Line, depth: 0 }] : [];
    const roles = assignRoles(splitLines(tokens, brackets), new KeywordMarker(this.vocabulary, brackets));
    return balanceBlocks(roles, this.vocabulary, problems);
  }
}
