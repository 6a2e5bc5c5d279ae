import type { IToken } from 'chevrotain';
import { BLOCK_CLOSERS, STATEMENTS, wordsOfStatements } from '../statements.js';
import { typeOf } from '../tokens.js';
import type { KeywordMarker } from './keywords.js';
import { indentOf, type Line } from './lines.js';

/** A line, and the part that it plays in the script's blocks. */
export interface Role {
  readonly line: Line;
  /** The keyword of the block that the line opens. */
  readonly opens?: IToken | undefined;
  /** The line's `end`, `next`, `else` or `elseif`. */
  readonly closes?: IToken | undefined;
}

const BLOCK_STATEMENTS: ReadonlySet<string> = new Set([
  ...wordsOfStatements(({ block }) => block !== 'none'),
  'facet',
  'phase',
  'WF_START',
  'WF_EVENT',
  'WF_ACTION',
  'WF_GATEWAY',
  'WF_WORKFLOW',
]);

const JUMPS: readonly string[] = STATEMENTS.Jump.words;
const [LOOPS, RUN_ONCE] = [
  wordsOfStatements(({ block }) => block === 'loop'),
  wordsOfStatements(({ block }) => block === 'once'),
];

/** Whether a loop is open, with no function or structure inside it. */
function isInLoop(open: readonly Role[]): boolean {
  return LOOPS.includes(open.findLast(({ opens }) => !RUN_ONCE.includes(opens?.image ?? ''))?.opens?.image ?? '');
}

export function assignRoles(lines: readonly Line[], marker: KeywordMarker): Role[] {
  const open: Role[] = [];
  const roles = lines.map((line, index): Role => {
    const enclosing = open.at(-1);
    const holdsCondition = enclosing?.opens?.image === 'find' && !(line.length === 1 && line[0].image === 'end');
    if (holdsCondition) return { line };

    const structure = marker.markStatement(line, () => membersFollow(line, lines[index + 1], enclosing));
    if (JUMPS.includes(typeOf(line[0])) && !isInLoop(open)) marker.markName(line[0]);
    const lead = typeOf(line[0]);
    if (lead === 'end' || lead === 'next') open.pop();
    if (BLOCK_CLOSERS.has(lead)) return { line, closes: line[0] };

    const role = { line, opens: blockKeyword(line, structure) };
    if (role.opens) open.push(role);
    return role;
  });
  return open.length > 0 ? withLoneNames(roles, open.length, marker) : roles;
}

/**
 * `transaction` alone on a line may also read a variable of that name. It does if the script has such a name, no such
 * line has an `end` to spare, and none has a line indented under it.
 */
function withLoneNames(roles: Role[], unclosed: number, marker: KeywordMarker): Role[] {
  const isLone = ({ opens }: Role): boolean => opens?.image === 'transaction';
  const lone = roles.flatMap((role, at) =>
    isLone(role) ? [{ word: role.line[0], next: roles[at + 1]?.line[0] }] : [],
  );
  if (
    lone.length === 0 ||
    lone.length > unclosed ||
    lone.some(({ word, next }) => next && indentOf(next) > indentOf(word))
  )
    return roles;
  if (!roles.some((role) => !isLone(role) && role.line.some(({ image }) => image === 'transaction'))) return roles;
  for (const { word } of lone) marker.markName(word);
  return roles.map((role) => (isLone(role) ? { line: role.line } : role));
}

function blockKeyword(line: Line, structure: IToken | undefined): IToken | undefined {
  const [first, second, third] = line;
  if (BLOCK_STATEMENTS.has(typeOf(first))) return first;
  if (typeOf(first) === 'bulk' && second?.image === 'update') return first;
  if (second?.image === 'as' && third?.image === 'function') return third;
  if (structure?.image === 'find') return line.at(-1)?.image === 'where' ? structure : undefined;
  return structure?.image === 'run' || structure?.image === 'smart' ? undefined : structure;
}

function membersFollow(line: Line, next: Line | undefined, enclosing: Role | undefined): boolean {
  if (!next) return false;
  const [first, second] = next;
  if (second)
    return (
      second.image === 'as' ||
      (second.image === '=' && next[2]?.image === 'smart') ||
      (first.image === 'constraint' && second.image !== '=')
    );
  // A type with no members: the `end` is its own unless the block around it has the better claim.
  const indent = indentOf(first);
  return (
    first.image === 'end' && (!enclosing || (indent === indentOf(line[0]) && indent > indentOf(enclosing.line[0])))
  );
}
