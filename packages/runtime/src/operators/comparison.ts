import { compareSeries, Duration, Moment, parseDate, relate, type Ordering } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { Container } from '../values/container.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import { hasShape } from '../values/point.js';
import { SeriesValue } from '../values/series.js';
import { unwrap, type Value } from '../values/value.js';
import { badOperands, isNumber } from './arithmetic.js';
import { areEqual } from './equality.js';
import { compileRegex } from './regex.js';

export type ComparisonOperator = Exclude<ast.Binary['operator'], '+' | '-' | '*' | '/' | '^' | 'and' | 'or'>;

/** The comparisons of two floats. */
export const NUMBER_TESTS: Partial<Record<string, (a: number, b: number) => boolean>> = {
  '<': (a, b) => a < b,
  '<=': (a, b) => a <= b,
  '>': (a, b) => a > b,
  '>=': (a, b) => a >= b,
  '=': (a, b) => a === b,
  '==': (a, b) => a === b,
  '!=': (a, b) => a !== b,
};

/**
 * Like `compare`, but `<`, `<=`, `>` and `>=` work point by point on a series, which gives a mask, and contract by
 * contract on a curve. The other side is a number, or of the same kind.
 */
export function relation(operator: ComparisonOperator, left: Value, right: Value): Value {
  if (isOrdering(operator) && (left instanceof Container || right instanceof Container)) {
    const [a, b] = [left, right].map((side) =>
      side instanceof SeriesValue ? side.series : isNumber(unwrap(side)) ? Number(unwrap(side)) : undefined,
    );
    if (a !== undefined && b !== undefined && (typeof a === 'object' || typeof b === 'object'))
      return new SeriesValue(compareSeries(operator, a, b));
    const isOperand = (side: Value): boolean => side instanceof CurveValue || isNumber(unwrap(side));
    if ((left instanceof CurveValue || right instanceof CurveValue) && isOperand(left) && isOperand(right))
      return compareCurves(operator, left, right);
  }
  return compare(operator, left, right);
}

export const isOrdering = (operator: string): operator is Ordering =>
  operator.startsWith('<') || operator.startsWith('>');

/** A curve of booleans. At least one side must be a curve. */
export function compareCurves(operator: ComparisonOperator, left: Value, right: Value): CurveValue {
  const curve = (left instanceof CurveValue ? left : right) as CurveValue;
  const answers = new CurveValue(curve.ondate);
  for (const { ondate, tenor } of curve.contracts) {
    const [a, b] = [left, right].map((side) =>
      side instanceof CurveValue ? side.find(tenor.absolute)?.value : unwrap(side),
    );
    if (a !== undefined && b !== undefined)
      answers.put(new ContractValue(ondate, tenor, Number.isNaN(a) || Number.isNaN(b) ? NaN : compare(operator, a, b)));
  }
  return Object.assign(answers, { isComparison: true });
}

export function compare(operator: ComparisonOperator, left: Value, right: Value): boolean {
  switch (operator) {
    case '=':
    case '==':
      return areEqual(left, right);
    case '!=':
      return !areEqual(left, right);
    case '<':
      return order(operator, left, right) < 0;
    case '<=':
      return order(operator, left, right) <= 0;
    case '>':
      return order(operator, left, right) > 0;
    case '>=':
      return order(operator, left, right) >= 0;
    case 'in':
      if (!(right instanceof ListValue)) throw badOperands(operator, left, right);
      for (const item of right) if (areEqual(left, item)) return true;
      return false;
    case 'nin':
      return !compare('in', left, right);
    case 'like':
    case 'matches':
      return matches(operator, unwrap(left), unwrap(right));
    case 'within':
    case 'intersects':
      if (hasShape(left) && hasShape(right)) return relate(operator, left.shape, right.shape);
      throw badOperands(operator, left, right);
  }
}

/** Negative, zero or positive, as for a sort. NaN if a number is missing, which makes every comparison false. */
export function order(operator: string, leftValue: Value, rightValue: Value): number {
  const [left, right] = [readAs(unwrap(leftValue), rightValue), readAs(unwrap(rightValue), leftValue)];
  if ((isNumber(left) && isNumber(right)) || (typeof left === 'string' && typeof right === 'string')) {
    return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
  }
  if (left instanceof Moment && right instanceof Moment) return left.time - right.time;
  if (left instanceof Duration && right instanceof Duration) return left.compare(right);
  throw badOperands(operator, left, right);
}

/** Parses a string as a date or a duration, if it is being compared with one. */
function readAs(value: Value, other: Value): Value {
  if (typeof value !== 'string') return value;
  return other instanceof Moment ? parseDate(value) : other instanceof Duration ? Duration.parse(value) : value;
}

/** `matches` must match the whole text. `like` may match any part, and ignores case. */
function matches(operator: 'like' | 'matches', text: Value, pattern: Value): boolean {
  if (typeof pattern !== 'string' || (typeof text !== 'string' && text !== null))
    throw badOperands(operator, text, pattern);
  const regex = compileRegex(pattern, operator === 'like');
  return text !== null && (operator === 'like' ? regex.matcher(text).find() : regex.matches(text));
}
