import { isArithmetic, Series, SPARSE } from '@odsl/model';
import {
  applySign,
  BINARY_TRAPS,
  binaryTrapsFor,
  calculate,
  chainedComparison,
  isChainedComparison,
  isOrdering,
  offset,
  OFFSET_TRAPS,
  relation,
  type ComparisonOperator,
} from '@odsl/runtime/semantics';
import { kindOf, numberOf, SeriesValue, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { sampled } from '../flow/samples.js';
import type { Outcome } from '../flow/sandbox.js';
import { join } from '../types/join.js';
import {
  calendarOf,
  isExact,
  isMaskType,
  ofKind,
  seriesType,
  UNKNOWN,
  UNKNOWN_SERIES,
  type Type,
} from '../types/type.js';
import { evaluateConstant, typeOf } from './expressions.js';
import { checkTraps, evaluated } from './traps.js';

/** The type of a result that was computed from stand-ins: its kind, or a series' header, but never its value. */
export const shapeOf = (value: Value, hasCalendar: boolean): Type =>
  value instanceof SeriesValue
    ? seriesType(hasCalendar ? value.series.slice(0, 0) : Series.empty(SPARSE, value.series.attributes), hasCalendar)
    : value === null
      ? UNKNOWN
      : ofKind(kindOf(value));

/**
 * Applies an operation to one or two operands. If only their kinds are known, it is tried on stand-ins, and a problem
 * is reported only if every combination of stand-ins fails. `keepsCalendar` is false if a resulting series may be on
 * another calendar than the trial's.
 */
export function operate(
  flow: Flow,
  node: ast.Expression,
  [left, right]: readonly [Type, Type?],
  apply: (a: Value, b: Value) => Value,
  keepsCalendar = true,
): Type {
  const operands = right ? [left, right] : [left];
  if (operands.every(isExact) && keepsCalendar)
    return evaluateConstant(flow, node, () => apply(left.value ?? null, right?.value ?? null));
  // Some scalar goes with any number, so trying each kind of scalar beside one would show nothing.
  const triesScalars = operands.some(({ kind }) => kind && kind !== 'Number');
  if (operands.some(({ kind, isScalar }) => !kind && !(isScalar && triesScalars))) return UNKNOWN;
  const { sandbox } = flow;
  const outcomes: Outcome<Value>[] = [];
  for (const a of sandbox.standInsFor(left))
    for (const b of right ? sandbox.standInsFor(right) : [null])
      outcomes.push(sandbox.attempt(() => apply(a, b), operands));
  const strings = operands.filter(({ kind }) => kind === 'String');
  const areStringsKnown = strings.length > 0 && strings.every(isExact);
  const isSure = outcomes.map(({ error }) => {
    const cause = error?.dependsOn;
    return cause === 'text' || cause === 'date text' ? areStringsKnown : cause === 'types' || cause === 'unsupported';
  });
  const error = outcomes[0]?.error;
  if (error && isSure.every(Boolean)) flow.reportAt(node, error);
  const hasCalendar = keepsCalendar && operands.every((each) => !each.specimen || each.hasCalendar);
  const types = outcomes
    .filter((_, at) => !isSure[at])
    .map(({ result }) => (result === undefined ? UNKNOWN : shapeOf(result, hasCalendar)));
  return types.length > 0 ? types.reduce(join) : UNKNOWN;
}

/** Like `operate`, for an operation that matches two series point by point, and gives a mask. */
export function operateOnPoints(
  flow: Flow,
  node: ast.Binary,
  left: Type,
  right: Type,
  apply: (a: Value, b: Value) => Value,
): Type {
  if (!left.kind || !right.kind) return UNKNOWN;
  const [own, other] = [calendarOf(left), calendarOf(right)];
  const isOneCalendar = !left.specimen || !right.specimen || (own !== undefined && other?.equals(own) === true);
  return operate(flow, node, [left, right], apply, isOneCalendar);
}

export function binary(flow: Flow, node: ast.Binary): Type {
  const [left, right] = [typeOf(flow, node.left), typeOf(flow, node.right)];
  const { operator } = node;
  const traps = BINARY_TRAPS[operator];
  if (traps && mayMeetTrap(operator, left, right))
    checkTraps(flow, traps, node, [
      { node: node.left, type: left },
      { node: node.right, type: right },
    ]);
  return sampled(flow, node, resultOfBinary(flow, node, left, right), [left, right], ([a = null, b = null]) =>
    isArithmetic(operator)
      ? calculate(operator, a, b, flow.sandbox.call.settings.rounding)
      : relation(operator as ComparisonOperator, a, b),
  );
}

/** Rules out what most operators get: two numbers, an unknown value, or text that is joined to another value. */
function mayMeetTrap(operator: ast.Binary['operator'], left: Type, right: Type): boolean {
  if (isExact(left) && isExact(right)) return binaryTrapsFor(operator, left.value, right.value) !== undefined;
  return (
    [left, right].some(({ kind }) => kind === 'TimeSeries' || kind === 'Curve' || kind === 'Duration') ||
    left.kind === 'Date'
  );
}

function resultOfBinary(flow: Flow, node: ast.Binary, left: Type, right: Type): Type {
  const { operator } = node;
  const isKnown = isExact(left) && isExact(right);
  if (
    !isKnown &&
    left.kind === 'Number' &&
    right.kind === 'Number' &&
    (isArithmetic(operator) || /[<=>]/.test(operator))
  ) {
    return ofKind(isArithmetic(operator) ? 'Number' : 'Boolean');
  }
  if (isChainedComparison(node) && isMaskType(left)) flow.reportAt(node, chainedComparison());
  if (isOrdering(operator) && (left.specimen ?? right.specimen)) {
    flow.comparisonsOfSeries.add(node);
    return operateOnPoints(flow, node, left, right, (a, b) => relation(operator, a, b));
  }
  if (!isArithmetic(operator)) {
    const result = operate(flow, node, [left, right], (a, b) => relation(operator as ComparisonOperator, a, b));
    if (isKnown && isExact(result)) return result;
    // A curve is compared contract by contract.
    return isOrdering(operator) && [left, right].some(({ kind }) => !kind || kind === 'Curve')
      ? UNKNOWN
      : ofKind('Boolean');
  }
  const joinsText = operator === '+' && (left.kind === 'String' || right.kind === 'String');
  if (joinsText && !isKnown) return ofKind('String');
  const [own, other] = [calendarOf(left), calendarOf(right)];
  if (left.specimen && right.specimen && !(own && other && own.equals(other))) return UNKNOWN_SERIES;
  const result = operate(flow, node, [left, right], (a, b) =>
    calculate(operator, a, b, flow.sandbox.call.settings.rounding),
  );
  // A trial's factor is that of a stand-in.
  if (
    result.specimen?.attributes.factor !== undefined &&
    [left, right].some((side) => !side.specimen && !isExact(side))
  )
    return {
      ...result,
      specimen: Series.empty(result.specimen.calendar, { ...result.specimen.attributes, factor: NaN }),
    };
  return joinsText && !result.kind ? ofKind('String') : result;
}

export function signedOf(flow: Flow, node: ast.Signed): Type {
  const { operator, operand } = node;
  if (operator === '-' && operand.$type === 'NumberLiteral')
    return evaluateConstant(flow, node, () => numberOf(`-${operand.text}`));
  const type = typeOf(flow, operand);
  const result = operate(flow, node, [type], (value) => applySign(operator, value));
  return sampled(flow, node, result, [type], ([value = null]) => applySign(operator, value));
}

export function offsetOf(flow: Flow, node: ast.Offset): Type {
  const operands = [typeOf(flow, node.receiver), typeOf(flow, node.span)] as const;
  checkTraps(flow, OFFSET_TRAPS, node, evaluated(flow, [node.receiver, node.span]));
  return operate(flow, node, operands, (owner, span) => offset(owner, span, flow.sandbox.call));
}
