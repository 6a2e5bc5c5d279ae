import type { ProblemKind } from '@odsl/model';
import { sharesVariables, spanOf, walk, type ast, type AstNode, type SyntaxNode } from '@odsl/syntax';
import type { MethodDeclaration } from '../declarations/declaration.js';
import { FUNCTIONS } from '../library/functions.js';
import { mayAliasReceiver, mayChange, methodsNamed } from '../library/members.js';
import { replacing, type TrapReport } from '../traps/trap.js';
import type { Execute } from './frame.js';
import type { Scope } from './scope.js';
import { warn } from './trap-site.js';

// The traps in which a statement has no effect. The text alone shows them, so the checker and the run use the same test.

export const LOST_WRITE: ProblemKind = {
  code: 8005,
  title: 'Warning: an assignment changes the copy that a call gives, which is then lost.',
  example: 'rows = [{price: 1}]\nrows.subList(0, 1)[0].price = 3',
};

export const LOST_PARAMETER: ProblemKind = {
  code: 8110,
  title: 'Warning: a parameter without `byref` is changed and never read again, so the change reaches nothing.',
  example: 'function extend(list)\n    list.add(1)\nend\nextend([])',
};

export const LOST_RESULT: ProblemKind = {
  code: 8114,
  title: 'Warning: a statement works out a result, such as a filled copy of a series, which is not kept.',
  example: 'prices = TimeSeries("2025-01-01", "DAILY", [1, null])\nfill(prices, "forward")\nprint prices',
};

/** What the tests need to know of the script besides the statement. */
export interface ScriptFacts {
  textOf(node: AstNode): string;
  definesFunction(name: string): boolean;
}

/** The call in an assignment's target that gives a copy, as in `rows.subList(0, 1)[0].price = 3`. */
function copyingCallIn(target: ast.Expression): ast.Call | undefined {
  if (target.$type === 'Member' || target.$type === 'Index') return copyingCallIn(target.receiver);
  if (target.$type !== 'Call') return undefined;
  const { callee } = target;
  return callee.$type === 'Member' && mayAliasReceiver(callee.name) ? copyingCallIn(callee.receiver) : target;
}

export function lostWrite(statement: ast.Statement): TrapReport | undefined {
  const node = statement.$type === 'Assignment' ? copyingCallIn(statement.target) : undefined;
  const hint = 'Assign the result of the call to a variable first, or reach the item with [ ].';
  return node && { node, message: 'This assignment changes a copy, which is then lost', hint };
}

/** The variable at the start of a chain of properties, elements and method calls: `a` in `a.b[0].add(1)`. */
export function rootOf(node: ast.Expression | undefined): string | undefined {
  let part = node;
  while (part && part.$type !== 'Name') {
    if (part.$type === 'Member' || part.$type === 'Index') part = part.receiver;
    else if (part.$type === 'Call' && part.callee.$type === 'Member') part = part.callee;
    else part = part.$type === 'Parenthesized' ? part.inner : undefined;
  }
  return part?.name;
}

/** The variable that a statement changes, if that is all that the statement does. */
function changedBy(node: SyntaxNode): string | undefined {
  if (node.$type === 'Assignment') return rootOf(node.target);
  const isStatement = node.$containerProperty === 'statements' || node.$containerProperty === 'otherwise';
  return node.$type === 'Call' && isStatement && node.callee.$type === 'Member' && mayChange(node.callee.name)
    ? rootOf(node)
    : undefined;
}

/** Whether anything in a function reads one of some variables from an offset on, other than to change them. */
function isReadFrom(
  offset: number,
  names: ReadonlySet<string>,
  owner: ast.FunctionDefinition,
  passed: readonly AstNode[],
): boolean {
  let isRead = false;
  walk(owner, (node) => {
    if (isRead || spanOf(node).end <= offset || passed.includes(node) || names.has(changedBy(node) ?? '')) return false;
    // A filter may be written as a string, and some built-ins read variables by their names.
    isRead =
      node.$type === 'Filter' ||
      (node.$type === 'Name' && (names.has(node.name) || FUNCTIONS.get(node.name)?.usesVariables !== undefined));
    return true;
  });
  return isRead;
}

export function lostParameter(statement: ast.Statement): TrapReport | undefined {
  let name = changedBy(statement);
  if (name === undefined) return undefined;
  const [names, passed] = [new Set([name]), [] as AstNode[]];
  let [owner, from] = [statement.$container as SyntaxNode, spanOf(statement).end];
  const isWhole = statement.$type === 'Assignment' && statement.target.$type === 'Name';
  for (; sharesVariables(owner); owner = owner.$container as SyntaxNode) {
    // What a loop reads earlier, its next round reads afterwards.
    if (owner.$type === 'For' || owner.$type === 'While') from = spanOf(owner).start;
    if (owner.$type !== 'For' || owner.variable.name !== name || !owner.items || isWhole) continue;
    // A change to a loop's item is a change to its list.
    passed.push(owner.variable, owner.items);
    names.add((name = rootOf(owner.items) ?? ''));
  }
  if (owner.$type !== 'FunctionDefinition' || name === owner.name) return undefined;
  const parameter = owner.parameters.find((each) => each.name === name);
  if (!parameter || parameter.byref || isReadFrom(from, names, owner, passed)) return undefined;
  return {
    message: `${owner.name} changes its own copy of ${name}, and never reads it again`,
    hint: `To change the caller's value, write byref ${name} among the parameters. Or else return ${name}.`,
    fixes: [replacing(parameter, `Pass ${name} by reference`, `byref ${name}`)],
  };
}

/** The kinds of which a call that takes one and gives one is easily believed to change it. */
const CHANGEABLE: readonly string[] = ['TimeSeries', 'Curve', 'List', 'String', 'Date'];

/** Whether a built-in only gives a copy: it neither changes its first argument, nor runs any of the script's code. */
const givesCopy = ({ changes, runsScriptCode, usesVariables, signatures }: MethodDeclaration, count: number): boolean =>
  !changes &&
  !runsScriptCode &&
  !usesVariables &&
  signatures.some(({ returns, parameters }) => {
    const [kind, [first]] = [returns.replace(/<.*/, ''), parameters];
    // `max(prices, 0)` gives a copy, and `max(prices)` a number.
    if (parameters.length !== count) return false;
    return returns === 'same as data' || (CHANGEABLE.includes(kind) && first?.type.label.includes(kind));
  });

export function lostResult(statement: ast.Statement, script: ScriptFacts): TrapReport | undefined {
  const parent = statement.$container as SyntaxNode;
  if (statement.$type === 'Name' && parent.$type === 'FunctionDefinition' && parent.statements.at(-1) === statement)
    return {
      message: `A name alone does nothing, so ${parent.name} does not give ${statement.name}`,
      hint: 'Write return before it.',
      fixes: [replacing(statement, 'Return it', `return ${statement.name}`)],
    };
  if (statement.$type !== 'Call') return undefined;
  const { callee } = statement;
  if (callee.$type !== 'Name' && callee.$type !== 'Member') return undefined;
  const [first, declarations] =
    callee.$type === 'Member'
      ? [callee.receiver, methodsNamed(callee.name)]
      : [statement.arguments[0], [FUNCTIONS.get(callee.name) ?? []].flat()];
  if (
    first?.$type !== 'Name' ||
    declarations.length === 0 ||
    !declarations.every((each) => givesCopy(each, statement.arguments.length + Number(callee.$type === 'Member'))) ||
    script.definesFunction(callee.name)
  )
    return undefined;
  // A constructor is called alone to see whether it fails, as in `Date(text)` under `on error ignore`.
  if (/^[A-Z]/.test(callee.name)) return undefined;
  // Alone on the last line, a call is how a value is looked at in an editor.
  if (parent.$type === 'Script' && parent.statements.at(-1) === statement) return undefined;
  return {
    message: `${callee.name} does not change ${first.name}, and its result is not kept`,
    hint: `Write ${first.name} = before it.`,
    fixes: [replacing(statement, `Assign the result to ${first.name}`, `${first.name} = ${script.textOf(statement)}`)],
  };
}

/** Makes a statement warn when it is first reached, if it has no effect. */
export function withLostChangeWarning(execute: Execute, node: ast.Statement, scope: Scope): Execute {
  const { session } = scope;
  if (!session.warnings.areOn || (node.$type !== 'Assignment' && node.$type !== 'Call' && node.$type !== 'Name'))
    return execute;
  const script: ScriptFacts = {
    textOf: (part) => scope.textOf(part),
    definesFunction: (name) =>
      session.functions.get(name)?.current !== undefined || scope.source.text.includes(`${name} as function`),
  };
  const found = [
    [LOST_WRITE, lostWrite(node)],
    [LOST_PARAMETER, scope.owner && lostParameter(node)],
    [LOST_RESULT, session.isInteractive ? undefined : lostResult(node, script)],
  ] as const;
  const [kind, report] = found.find(([, each]) => each) ?? [];
  if (!kind || !report) return execute;
  let isReported = false;
  return (frame) => {
    if (!isReported) warn(scope, kind, report, node);
    isReported = true;
    return execute(frame);
  };
}
