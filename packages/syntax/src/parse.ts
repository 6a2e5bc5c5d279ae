import type { IToken } from 'chevrotain';
import type { AstNode } from 'langium';
import { checkForm } from './form.js';
import type * as ast from './generated/ast.js';
import type { Line } from './layout/lines.js';
import type { EntryRule } from './lexer.js';
import { fillPlaceholders } from './placeholders.js';
import { SYNTAX_LIMITS, SYNTAX_PROBLEMS, syntaxProblem, type Span, type SyntaxProblem } from './problems.js';
import { createOdslServices, type OdslParserServices } from './services.js';
import { tokenSpan, typeOf } from './tokens.js';
import { unclosedText, unexpected } from './wording.js';

export interface Parsed<Tree> {
  /** Always present. If there are problems, empty names stand in for the parts that are missing from the text. */
  readonly tree: Tree;
  /** At most one for each statement, in the order of the text. */
  readonly problems: readonly SyntaxProblem[];
  readonly comments: readonly Span[];
  /**
   * The statements, or first lines of blocks, that have problems. After an unclosed quote, all the rest of the text.
   */
  readonly faultyLines: readonly Span[];
  /** Set if the text is within the limits but too deep for this thread's stack. A larger stack will parse it. */
  readonly isOutOfStack?: true;
}

export const parse = (text: string): Parsed<ast.Script> => parseAs('Script', text);

/** Parses an expression held in a string, such as a quality check. */
export const parseExpression = (text: string): Parsed<ast.Expression> => parseAs('Expression', text);

export function scriptTooLarge(): SyntaxProblem {
  const message = `The script is larger than ${SYNTAX_LIMITS.scriptBytes / 1024 / 1024} MB`;
  return syntaxProblem('tooLarge', { start: 0, end: 0 }, message, 'Split it into several scripts.');
}

let services: OdslParserServices['parser'] | undefined;

/** Langium builds a service on first use, and remembers for ever if that fails. So only finished ones are kept. */
function parserServices(): OdslParserServices['parser'] {
  if (!services) {
    const { Lexer, LangiumParser, ParserErrorMessageProvider } = createOdslServices().parser;
    services = { Lexer, LangiumParser, ParserErrorMessageProvider };
  }
  return services;
}

/** Written out, since there may be no stack left to parse an empty text with. */
const emptyTree = (entry: EntryRule): object =>
  entry === 'Script' ? { $type: 'Script', statements: [] } : { $type: 'Name', name: '' };

function parseAs<Tree extends AstNode>(entry: EntryRule, text: string): Parsed<Tree> {
  const emptyResult = (problem: SyntaxProblem): Parsed<Tree> => ({
    tree: emptyTree(entry) as Tree,
    problems: [problem],
    comments: [],
    faultyLines: [],
  });
  if (text.length > SYNTAX_LIMITS.scriptBytes) return emptyResult(scriptTooLarge());

  const { Lexer: lexer, LangiumParser: parser } = parserServices();
  lexer.entry = entry;
  let tree: Tree;
  try {
    tree = parser.parse<Tree>(text, { rule: entry }).value;
  } catch (error) {
    // A parser that was interrupted is left in the middle of its rules, and would misread the next text.
    services = undefined;
    if (!parser.isOutOfStack && !(error instanceof RangeError)) throw error;
    const hint = 'Move the inner part into a variable.';
    const problem = syntaxProblem('tooDeep', parser.place(), 'The script nests too deeply here', hint);
    return { ...emptyResult(problem), isOutOfStack: true };
  }

  const { nested, comments, problems, exceededLimit } = lexer.layout;
  const lines = nested.map(({ line }) => line);
  if (exceededLimit) return { tree, comments, problems: [exceededLimit], faultyLines: [] };
  const mismatches = parser.mismatches.map((mismatch) => {
    const offset = Number.isNaN(mismatch.found.startOffset) ? text.length : mismatch.found.startOffset;
    return unexpected(mismatch, lineAt(lines, offset));
  });
  const found = [...problems, ...mismatches];
  if (found.length > 0) fillPlaceholders(tree);
  const kept = firstProblemPerLine(found.length > 0 ? found : checkForm(tree), lines);
  return {
    tree,
    comments,
    problems: kept,
    faultyLines: found.concat(kept).flatMap((problem) => faultyLine(problem, lines, text)),
  };
}

function faultyLine({ code, span }: SyntaxProblem, lines: readonly Line[], text: string): Span[] {
  if (code === SYNTAX_PROBLEMS.unclosedBlock.code) return [];
  const line = lineAt(lines, span.start);
  const end =
    code === SYNTAX_PROBLEMS.unclosedText.code ? text.length : line ? tokenSpan(line.at(-1) as IToken).end : 0;
  return [{ start: Math.min(span.start, line?.[0].startOffset ?? 0), end: Math.max(span.end, end) }];
}

/** A word, a symbol, a literal or a comment. */
export interface Token extends Span {
  /** A terminal such as `STRING` or `LINE_COMMENT`, or else the keyword or the symbol itself. */
  readonly type: string;
  /** If the token starts a statement or another line of a block: the number of blocks around that line. */
  readonly depth: number | undefined;
}

/** All the tokens of a script, in order. */
export function scan(text: string): Token[] {
  if (text.length > SYNTAX_LIMITS.scriptBytes) return [];
  const { Lexer: lexer } = parserServices();
  lexer.entry = 'Script';
  lexer.tokenize(text);
  const depths = new Map(lexer.layout.nested.map(({ line, depth }) => [line[0], depth]));
  return lexer.layout.scanned
    .flat()
    .sort((a, b) => a.startOffset - b.startOffset)
    .map((token) => ({ ...tokenSpan(token), type: typeOf(token), depth: depths.get(token) }));
}

function lineAt(lines: readonly Line[], offset: number): Line | undefined {
  let [low, high] = [0, lines.length];
  while (low < high) {
    const middle = (low + high) >>> 1;
    if ((lines[middle] as Line)[0].startOffset <= offset) low = middle + 1;
    else high = middle;
  }
  // Skip the lines that were inserted to close unclosed blocks. They have no width, and share their offset with the end
  // of the line above.
  while (lines[low - 1]?.[0].image === '') low--;
  return lines[low - 1];
}

/**
 * Keeps the first problem of each line, and none after an unclosed quote, since strings and code swap from there on.
 */
function firstProblemPerLine(problems: readonly SyntaxProblem[], lines: readonly Line[]): SyntaxProblem[] {
  const byLine = new Map<Line | undefined, SyntaxProblem>();
  for (const problem of problems) {
    const line = lineAt(lines, problem.span.start);
    if (byLine.has(line)) continue;
    const multilineString = line?.find((token) => typeOf(token) === 'STRING' && /^["'].*[\r\n]/.test(token.image));
    byLine.set(line, multilineString ? unclosedText(multilineString) : problem);
  }
  let kept = [...byLine.values()].sort((a, b) => a.span.start - b.span.start);
  const unclosedQuote = kept.find(({ code }) => code === SYNTAX_PROBLEMS.unclosedText.code);
  if (unclosedQuote) {
    const isReliable = ({ span, code }: SyntaxProblem): boolean =>
      span.start <= unclosedQuote.span.start && code !== SYNTAX_PROBLEMS.unclosedBlock.code;
    kept = kept.filter(isReliable);
  }
  return kept.slice(0, SYNTAX_LIMITS.problems);
}
