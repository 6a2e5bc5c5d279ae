import type { IToken } from 'chevrotain';
import { BLOCK_CLOSERS, STATEMENTS, wordsOfStatements } from '../statements.js';
import { areAdjacent, isLiteral, isOperator, isWord, STRUCTURE_OPENERS, typeOf, type Vocabulary } from '../tokens.js';
import type { Brackets } from './brackets.js';
import type { Line } from './lines.js';

/** Keywords that an expression follows, so that `print -1` and `if(x)` are not arithmetic and a call. */
const BEFORE_EXPRESSION: ReadonlySet<string> = new Set([
  ...wordsOfStatements(({ takes }) => takes === 'expression'),
  'elseif',
  'where',
  'and',
  'or',
  'not',
  'match',
  'documents',
  'ignore',
]);

/** Keywords that may be alone on a line. */
const ALONE: ReadonlySet<string> = new Set([
  ...wordsOfStatements(({ takes }) => takes === 'nothing'),
  'end',
  'next',
  'else',
  'facet',
  'WF_START',
]);

/** With anything after it, such a word is a name. */
const STATEMENTS_WITHOUT_OPERANDS: readonly string[] = ['transaction', ...STATEMENTS.Jump.words];

/** Whether a word that starts a line is a keyword there, rather than a variable or a function of that name. */
export function isLeadingKeyword(word: IToken, follower: IToken | undefined): boolean {
  if (!isWord(word) || (typeOf(word) === 'ID' && !BLOCK_CLOSERS.has(word.image))) return false;
  if (['true', 'false', 'null'].includes(word.image)) return false;
  if (!follower) return ALONE.has(word.image) || BEFORE_EXPRESSION.has(word.image);
  if (['=', '.', '@', 'as'].includes(follower.image)) return false;
  if (BEFORE_EXPRESSION.has(word.image)) return true;
  if (STATEMENTS_WITHOUT_OPERANDS.includes(word.image)) return false;
  if (word.image === 'api') return follower.image === '-' && areAdjacent(word, follower);
  // Scripts may have a function of their own named sendmail.
  if (follower.image === '(' || follower.image === '[')
    return word.image !== 'sendmail' && !areAdjacent(word, follower);
  return isWord(follower) || !isOperator(follower);
}

/** Whether a token can only begin a new operand. If so, the word before it is not a variable. */
const beginsOperand = (token: IToken | undefined): boolean =>
  (isWord(token) && !isOperator(token)) || isLiteral(token) || typeOf(token) === '${';

/** Whether `token` starts what a query searches. `find [a, b]` searches a list, while `find[0]` indexes a variable. */
const beginsSource = (word: IToken, token: IToken | undefined): boolean =>
  token?.image === '[' ? !areAdjacent(word, token) : beginsOperand(token);

/** Decides what the parser cannot tell from one token: which words of a line are keywords, and which `=` assigns. */
export class KeywordMarker {
  constructor(
    private readonly vocabulary: Vocabulary,
    private readonly brackets: Brackets,
  ) {}

  /**
   * Marks a line that holds a statement, and returns the keyword of the structure that it starts, if any.
   * `membersFollow` distinguishes `T = type` that defines a type from `T = type` that reads a variable named `type`.
   */
  markStatement(line: Line, membersFollow: () => boolean): IToken | undefined {
    const [first, second] = line;
    const assign = this.findAssignment(line);
    if (assign === undefined && isLeadingKeyword(first, second)) this.vocabulary.retype(first, first.image);
    else this.markName(first);
    if (assign !== undefined) this.vocabulary.retype(line[assign] as IToken, 'ASSIGN');
    line.forEach((token, at) => {
      if (token.image === 'find' && line[at - 1]?.image === '(' && beginsSource(token, line[at + 1]))
        this.vocabulary.retype(token, 'find');
    });
    return this.markStructure(line, assign === undefined ? valuePosition(line) : assign + 1, membersFollow);
  }

  markName(token: IToken): void {
    if (isWord(token) && !['true', 'false', 'null'].includes(token.image)) this.vocabulary.retype(token, 'ID');
  }

  /** The position of the `=` that follows a name and its members, indexes and calls. */
  private findAssignment(line: Line): number | undefined {
    const [first, second] = line;
    if (!isWord(first) || !second) return undefined;
    if (isLeadingKeyword(first, second) && !(second.image === '[' && areAdjacent(first, second))) return undefined;
    for (let at = 1; at < line.length; at++) {
      const token = line[at] as IToken;
      if (token.image === '=') return at;
      const closer = token.image === '(' || token.image === '[' ? this.brackets.get(token) : undefined;
      if (closer) at = line.indexOf(closer, at);
      else if (token.image === '.') at++;
      else break;
      if (at < 0) break;
    }
    return undefined;
  }

  private markStructure(line: Line, at: number, membersFollow: () => boolean): IToken | undefined {
    const [word, follower] = [line[at], line[at + 1]];
    if (!word || !STRUCTURE_OPENERS.has(word.image) || (at === 0 && namesMember(line))) return undefined;
    if (!opensStructure(word, line.slice(at + 1, at + 4), () => at > 0 && membersFollow())) return undefined;
    if (word.image === 'versioned' && follower?.image === 'type') this.vocabulary.retype(follower, 'type');
    return this.vocabulary.retype(word, word.image);
  }
}

/** `object as Type` makes an object, while `type as String()` declares a property of a type. */
const namesMember = (line: Line): boolean =>
  line[1]?.image === 'as' && (line[0].image !== 'object' || line.at(-1)?.image === ')');

function valuePosition(line: Line): number {
  if (namesMember(line)) return 2;
  if (typeOf(line[0]) === 'for') return line[2]?.image === 'in' ? 3 : -1;
  return ['print', 'return'].includes(typeOf(line[0])) ? 1 : 0;
}

function opensStructure(word: IToken, rest: readonly IToken[], membersFollow: () => boolean): boolean {
  switch (word.image) {
    case 'action':
    case 'gateway':
    case 'workflow':
      return rest.length === 2 && rest[0]?.image === 'in' && typeOf(rest[1]) === 'STRING';
    case 'type':
      return rest.length === 0 ? membersFollow() : rest[0]?.image === 'extends';
    case 'find':
    case 'aggregate':
      return beginsSource(word, rest[0]);
    default:
      return beginsOperand(rest[0]);
  }
}
