import { Duration, lagged, offsetBy, type OdslError } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { count, duration, take } from '../declarations/parameters.js';
import { foreignMemberHint, readProperty } from '../library/members.js';
import { FOREIGN_PROPERTIES } from '../library/synonyms.js';
import { applySign } from '../operators/arithmetic.js';
import { readElement } from '../operators/elements.js';
import { problem } from '../problems.js';
import { indexTrapsFor, OFFSET_TRAPS } from '../traps/operators.js';
import { hold, release } from '../values/container.js';
import { CurveValue } from '../values/curve.js';
import { numberOf } from '../values/instant.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { Observation, SeriesValue } from '../values/series.js';
import { describe, kindOf, type Value } from '../values/value.js';
import { compileActiveVariable } from './active-variables.js';
import { compileBinary } from './binary.js';
import { compileCall } from './calls.js';
import { compileType, compileTypedObject } from './declared-types.js';
import { compileFilterLiteral } from './filters.js';
import type { Evaluate } from './frame.js';
import { compileConditional, compileNot } from './logic.js';
import { compileOperands, hasCall } from './operands.js';
import { compileAggregate } from './queries/aggregate.js';
import { compileFind } from './queries/find.js';
import type { Scope } from './scope.js';
import { compileTransformer } from './transformers.js';
import { TrapSite } from './trap-site.js';
import { compileUnsupported } from './unsupported.js';
import { compileRead, directSlotOf } from './variables.js';

export function compileExpression(node: ast.Expression, scope: Scope): Evaluate {
  const overridden = scope.override?.(node);
  if (overridden) return overridden;
  switch (node.$type) {
    case 'NumberLiteral':
      return compileConstant(node, scope, () => numberOf(node.text));
    case 'DurationLiteral':
      return compileConstant(node, scope, () => Duration.parse(node.text));
    case 'StringLiteral':
      return compileConstant(node, scope, () => node.value);
    case 'WordLiteral':
      return compileConstant(node, scope, () => (node.word === 'null' ? null : node.word === 'true'));
    case 'ListLiteral': {
      const items = compileOperands(node.items, scope);
      return (frame) => ListValue.of(items(frame));
    }
    case 'ObjectLiteral': {
      const values = compileOperands(
        node.entries.map((entry) => entry.value),
        scope,
      );
      return (frame) => ObjectValue.of(values(frame).map((value, at) => [node.entries[at]?.key ?? '', value]));
    }
    case 'Name':
      return compileRead(node.name, scope.site(node), scope);
    case 'Parenthesized':
      return compileExpression(node.inner, scope);
    case 'Binary':
      return compileBinary(node, scope);
    case 'Signed':
      return compileSigned(node, scope);
    case 'Not':
      return compileNot(node, scope);
    case 'Conditional':
      return compileConditional(node, scope);
    case 'Member':
      return compileMember(node, scope);
    case 'Index':
      return compileIndex(node, scope);
    case 'Offset':
      return compileOffset(node, scope);
    case 'Call':
      return compileCall(node, scope);
    case 'ActiveVariable':
      return compileActiveVariable(node, scope);
    case 'Filter':
      return compileFilterLiteral(node, scope);
    case 'TypeDefinition':
      return compileType(node, scope);
    case 'TypedObject':
      return compileTypedObject(node, scope);
    case 'Transform':
      return compileTransformer(node, scope);
    case 'Find':
      return compileFind(node, scope);
    case 'Aggregate':
      return compileAggregate(node, scope);
    case 'Process':
    case 'Run':
    case 'Smart':
      return compileUnsupported(node, scope);
  }
}

/** Whether an index is a lag, `ts[-n]`. The minus sign must be written: a negative variable does not count. */
export const isLag = (node: ast.Index): boolean => node.index.$type === 'Signed' && node.index.operator === '-';

/** A literal that is out of range fails where it is reached, like any other expression. */
function compileConstant(node: ast.Expression, scope: Scope, make: () => Value): Evaluate {
  try {
    const value = make();
    return () => value;
  } catch (error) {
    return () => {
      throw scope.site(node).locate(error);
    };
  }
}

function compileSigned(node: ast.Signed, scope: Scope): Evaluate {
  const { operator, operand } = node;
  if (operator === '-' && operand.$type === 'NumberLiteral')
    return compileConstant(node, scope, () => numberOf(`-${operand.text}`));
  const evaluate = compileExpression(operand, scope);
  const site = scope.site(node);
  return (frame) => {
    const value = evaluate(frame);
    return typeof value === 'number' && operator === '-' ? 0 - value : site.attempt(() => applySign(operator, value));
  };
}

function compileMember(node: ast.Member, scope: Scope): Evaluate {
  const { name } = node;
  const expectsObservation =
    node.receiver.$type === 'Index' && isLag(node.receiver) && ['value', 'time', 'status'].includes(name);
  const read = (owner: Value): Value => {
    try {
      if (expectsObservation && owner instanceof SeriesValue) throw notAnObservation(name);
      const value = readProperty(owner, name, scope.session);
      const warning = value === null ? foreignProperty(node, owner) : undefined;
      if (warning) scope.session.warnings.report(warning, scope.wordSite(node).location);
      return value;
    } catch (error) {
      throw scope.wordSite(node).locate(error);
    }
  };
  const isValue = name === 'value';
  if (isValue && node.receiver.$type === 'Index' && !scope.override) return compileIndex(node.receiver, scope, read);
  const [receiver, [slots, slot]] = [compileExpression(node.receiver, scope), directSlotOf(node.receiver, scope)];
  return (frame) => {
    const owner = (slots ?? frame.slots)[slot] ?? receiver(frame);
    return isValue && owner instanceof Observation ? owner.value : read(owner);
  };
}

/**
 * The warning for a property that a series or a curve was never given, if its name is one from pandas. A script that
 * tests the property, or compares it, may know that it can be null.
 */
export function foreignProperty(node: ast.Member, owner: Value): OdslError | undefined {
  const [{ name }, parent] = [node, node.$container as ast.Expression];
  const isTested =
    node.$containerProperty === 'condition' ||
    parent.$type === 'Not' ||
    (parent.$type === 'Binary' && [parent.left, parent.right].some((side) => side.$type === 'WordLiteral'));
  if (!(owner instanceof SeriesValue || owner instanceof CurveValue) || isTested || owner.property(name) !== undefined)
    return undefined;
  const hint = FOREIGN_PROPERTIES.includes(name) ? foreignMemberHint(owner, name) : undefined;
  return hint === undefined
    ? undefined
    : problem('foreignProperty', `This ${kindOf(owner)} has no property named ${name}, so it is null`, hint);
}

export function notAnObservation(name: string): OdslError {
  const hint = `It is the whole series as it stood before. For the last observation write ts.last(1)[0].${name}.`;
  return problem('unknownMember', `ts[-n] is a series, which has no ${name}`, hint);
}

/** With `valueOf`, this compiles `x[i].value`, which reads from a series without allocating an observation. */
function compileIndex(node: ast.Index, scope: Scope, valueOf?: (element: Value) => Value): Evaluate {
  const [receiver, index] = [compileExpression(node.receiver, scope), compileExpression(node.index, scope)];
  const [[ownerSlots, ownerSlot], [keySlots, keySlot]] = [
    directSlotOf(node.receiver, scope),
    directSlotOf(node.index, scope),
  ];
  const [lags, mayChangeOwner] = [isLag(node), hasCall(node.index)];
  const trapSite = new TrapSite(node, [node.receiver, node.index], scope);
  const read = (owner: Value, key: Value): Value => {
    try {
      const traps = indexTrapsFor(owner, key);
      if (traps) trapSite.watch(traps, [owner, key]);
      if (typeof key === 'string' && owner instanceof ObjectValue && owner.type)
        return readProperty(owner, key, scope.session);
      if (!lags || !(owner instanceof SeriesValue)) return readElement(owner, key);
      return new SeriesValue(lagged(owner.series, take(count, applySign('-', key), scope.session)));
    } catch (error) {
      throw scope.site(node.index).locate(error);
    }
  };
  return (frame) => {
    const owner = (ownerSlots ?? frame.slots)[ownerSlot] ?? receiver(frame);
    if (mayChangeOwner) hold(owner);
    const key = (keySlots ?? frame.slots)[keySlot] ?? index(frame);
    if (mayChangeOwner) release(owner);
    if (
      typeof key === 'number' &&
      !lags &&
      owner instanceof SeriesValue &&
      key >>> 0 === key &&
      key < owner.series.length
    )
      return valueOf ? owner.series.valueAt(key) : owner.observationAt(key);
    return valueOf ? valueOf(read(owner, key)) : read(owner, key);
  };
}

function compileOffset(node: ast.Offset, scope: Scope): Evaluate {
  const operands = compileOperands([node.receiver, node.span], scope);
  const trapSite = new TrapSite(node, [node.receiver, node.span], scope);
  return (frame) => {
    const [owner = null, span = null] = operands(frame);
    trapSite.watch(OFFSET_TRAPS, [owner, span]);
    return scope.site(node).attempt(() => offset(owner, span, scope.session));
  };
}

export function offset(owner: Value, span: Value, context: Context): Value {
  if (owner instanceof SeriesValue) return new SeriesValue(offsetBy(owner.series, take(duration, span, context)));
  throw problem(
    'badOperands',
    `Cannot apply @ to ${describe(owner)}`,
    'It looks back in a series. To move a date, write day - 1D.',
  ).about(owner);
}
