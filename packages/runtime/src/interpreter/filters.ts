import type { Problem } from '@odsl/model';
import { Source, spanOf, walk, type ast, type AstNode } from '@odsl/syntax';
import { parseEmbedded } from '../declarations/embedded-syntax.js';
import { Failure } from '../failure.js';
import { constantNamed } from '../library/functions.js';
import { fieldOf, findProperty } from '../library/members.js';
import { compare, type ComparisonOperator } from '../operators/comparison.js';
import { areEqual } from '../operators/equality.js';
import { isTrue } from '../operators/truth.js';
import { RUNTIME_PROBLEMS } from '../problems.js';
import { hold } from '../values/container.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { isMask } from '../values/series.js';
import type { Value } from '../values/value.js';
import { compileBinary } from './binary.js';
import { sealedSession, withEmbeddedErrors } from './embedded.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Frame } from './frame.js';
import { compileOperands } from './operands.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import { compilePeek } from './variables.js';

const isComparison = (node: AstNode | undefined): node is ast.Binary =>
  node?.$type === 'Binary' && !['+', '-', '*', '/', '^', 'and', 'or'].includes((node as ast.Binary).operator);

/** The types of node that contain a condition. `roleOf` looks no further up the tree. */
const CONDITION_CONTAINERS: ReadonlySet<string> = new Set(['Filter', 'Find', 'ValueStage', 'Constraint']);

/**
 * How a name in a condition is resolved. On the left of a comparison it is a field. On the right it is a script
 * variable if one exists, and otherwise a field.
 */
export function roleOf(name: ast.Name): 'field' | 'fieldFirst' | 'variableFirst' {
  let [node, isDirect]: [AstNode, boolean] = [name, true];
  for (
    ;
    node.$container && !isComparison(node.$container) && !CONDITION_CONTAINERS.has(node.$container.$type);
    node = node.$container
  ) {
    isDirect &&= node.$container.$type === 'Member';
  }
  if (node.$containerProperty === 'right') return 'variableFirst';
  return isDirect ? 'field' : 'fieldFirst';
}

export function namesIn(tree: AstNode): ast.Name[] {
  const names: ast.Name[] = [];
  walk(tree, (node) => {
    if (node.$type === 'Name' && node.$containerProperty !== 'callee') names.push(node);
    return true;
  });
  return names;
}

/** `? condition` keeps its text and the values of its variables, so that it can be saved and run later. */
export function compileFilterLiteral({ condition }: ast.Filter, scope: Scope): Evaluate {
  const { start, end } = spanOf(condition);
  const text = condition.$type === 'StringLiteral' ? condition.value : scope.source.text.slice(start, end);
  return (frame) => {
    const variables = new Map<string, Value>();
    for (const name of namesIn(scope.site(condition).attempt(() => parseEmbedded(text)))) {
      const value = roleOf(name) === 'field' ? undefined : compilePeek(name.name, scope)(frame);
      if (value !== undefined) variables.set(name.name, hold(value));
    }
    return new Filter(text, variables);
  };
}

export function compileFilter({ text, variables }: Filter, outer: Session): (record: Value) => boolean {
  const source = new Source('filter', text);
  const scope = new Scope(sealedSession(outer), source, []);
  const evaluate = compileOnRecord(parseEmbedded(text), scope, (name) => variables.get(name), 'condition');
  return (record) => isTrue(withEmbeddedErrors(source, () => evaluate(record, scope.session.globals)));
}

/** Compiles an expression whose names are a record's fields or else variables. In a formula, a field always wins. */
export function compileOnRecord(
  tree: ast.Expression,
  outer: Scope,
  variableNamed: (name: string, frame: Frame) => Value | undefined,
  use: 'condition' | 'formula',
): (record: Value, frame: Frame) => Value {
  const scope = outer.withSource(outer.source);
  let record: Value = null;
  const field = (name: string): Value => fieldOf(record, name, scope.session);
  scope.override = (node): Evaluate | undefined => {
    if (isComparison(node) && use === 'condition') return falseOnMismatch(compileComparison(node, scope));
    if (node.$type === 'Member' && use === 'condition') return compilePath(node, scope);
    if (node.$type !== 'Name') return undefined;
    const { name } = node;
    const role = use === 'formula' ? 'fieldFirst' : roleOf(node);
    const variable = (frame: Frame): Value | undefined =>
      variableNamed(name, frame) ?? (variableNamed(name, frame) === null ? null : constantNamed(name));
    if (role === 'field') return () => field(name);
    if (role === 'fieldFirst') return (frame) => field(name) ?? variable(frame) ?? null;
    return (frame) => (variable(frame) === undefined ? field(name) : (variable(frame) as Value));
  };
  const evaluate = compileExpression(tree, scope);
  return (given, frame) => {
    record = given;
    return evaluate(frame);
  };
}

/** Compiles `a.b` in a condition. The result is null if `a` is absent, and a list if `a` is a list of objects. */
function compilePath(node: ast.Member, scope: Scope): Evaluate {
  const receiver = compileExpression(node.receiver, scope);
  const step = (owner: Value): Value =>
    owner instanceof ListValue && !findProperty('List', node.name)
      ? ListValue.of(owner.map(step))
      : fieldOf(owner, node.name, scope.session);
  return (frame) => scope.wordSite(node).attempt(() => step(receiver(frame)));
}

/** The name of the form, if the right side of a comparison is `size(n)` or `all(…)`. */
export const listFormOf = (node: ast.Expression): string | undefined =>
  node.$type === 'Call' && node.callee.$type === 'Name' && ['size', 'all'].includes(node.callee.name)
    ? node.callee.name
    : undefined;

const orNull = (value: Value): Value => (Number.isNaN(value) ? null : value);

/**
 * As in MongoDB, `=` also matches when a list on either side contains the other side, and it accepts `size(n)` and
 * `all(…)` on the right.
 */
function compileComparison(node: ast.Binary, scope: Scope): Evaluate {
  const { operator, right } = node;
  const form = listFormOf(right);
  const isEquality = ['=', '==', '!='].includes(operator);
  if (!form && !isEquality && !['in', 'nin'].includes(operator)) return compileBinary(node, scope);
  const operands = compileOperands([node.left, ...(form ? (right as ast.Call).arguments : [right])], scope);
  const has = (list: Value, item: Value): boolean => list instanceof ListValue && compare('in', item, list);
  const holds = ([left = null, ...others]: Value[]): boolean => {
    const [other = null] = others;
    if (form === 'size')
      return left instanceof ListValue && compare(operator as ComparisonOperator, left.length, other);
    const isIn = form
      ? others.every((each) => has(left, each))
      : isEquality
        ? areEqual(left, other) || has(other, left) || has(left, other)
        : (left instanceof ListValue ? [...left] : [left]).some((each) => compare('in', each, other));
    return isIn !== (operator === '!=' || operator === 'nin');
  };
  return (frame) => scope.site(node).attempt(() => holds(operands(frame).map(orNull)));
}

/** Records vary in shape, so a record whose field is absent or of another type does not match, and is no error. */
function falseOnMismatch(evaluate: Evaluate): Evaluate {
  return (frame) => {
    try {
      const result = evaluate(frame);
      return !isMask(result) && result;
    } catch (error) {
      if (error instanceof Failure && isMismatch(error.problem)) return false;
      throw error;
    }
  };
}

/** Whether an operator got the wrong types, or a member was read from null, or null was passed to a built-in. */
const isMismatch = ({ code, subjects = [] }: Problem): boolean =>
  code === RUNTIME_PROBLEMS.badOperands.code || subjects.some(({ role, value }) => value === null && role !== 'value');
