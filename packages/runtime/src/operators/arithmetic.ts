import {
  ARITHMETIC,
  combineSeries,
  combineWithNumber,
  Duration,
  isExactWhole,
  Moment,
  type ArithmeticOperator,
  type OdslError,
  type Rounding,
} from '@odsl/model';
import { toText } from '../printing/text.js';
import { problem } from '../problems.js';
import { wholeNumber } from '../values/instant.js';
import { ListValue } from '../values/list.js';
import { MatrixValue } from '../values/matrix.js';
import { SeriesValue } from '../values/series.js';
import { describe, unwrap, type Value } from '../values/value.js';
import { onCurves } from './curves.js';

export const isNumber = (value: Value): value is number | bigint =>
  typeof value === 'number' || typeof value === 'bigint';

/** Applies an arithmetic operator. `rounding` is used to format a number that is joined to a string. */
export function calculate(
  operator: ArithmeticOperator,
  leftValue: Value,
  rightValue: Value,
  rounding: Rounding,
): Value {
  const [left, right] = [unwrap(leftValue), unwrap(rightValue)];
  if (isNumber(left) && isNumber(right)) return onNumbers(operator, left, right);
  if (operator === '+' && (typeof left === 'string' || typeof right === 'string')) {
    return toText(left, rounding) + toText(right, rounding);
  }
  const result =
    onSeries(operator, left, right) ??
    onCurves(operator, left, right) ??
    onTimes(operator, left, right) ??
    onMatrices(operator, left, right);
  if (result === undefined) throw badOperands(operator, left, right);
  return result;
}

export function applySign(operator: '+' | '-', operand: Value): Value {
  const value = unwrap(operand);
  const factor = operator === '-' ? -1 : 1;
  if (typeof value === 'number') return factor * value + 0;
  if (typeof value === 'bigint') return wholeNumber(BigInt(factor) * value);
  if (value instanceof Duration) return value.times(factor);
  if (value instanceof SeriesValue) return new SeriesValue(combineWithNumber('*', value.series, factor, 'left'));
  const scaled = onCurves('*', value, factor) ?? onMatrices('*', value, factor);
  if (scaled) return scaled;
  throw problem('badOperands', `Cannot apply ${operator} to ${describe(value)}`, hintFor(value, value)).about(value);
}

export function onNumbers(
  operator: ArithmeticOperator,
  left: number | bigint,
  right: number | bigint,
): number | bigint {
  if (operator === '+' || operator === '-') {
    const isWhole = (value: number | bigint): boolean => typeof value === 'bigint' || Number.isInteger(value);
    const hasInstant = typeof left === 'bigint' || typeof right === 'bigint';
    if (
      !hasInstant &&
      isExactWhole(left) &&
      isExactWhole(right) &&
      Math.abs(ARITHMETIC[operator](left, right)) < 2 ** 63 - 2 ** 11
    ) {
      return onNumbers(operator, BigInt(left), right);
    }
    if (hasInstant && isWhole(left) && isWhole(right)) {
      return wholeNumber(operator === '+' ? BigInt(left) + BigInt(right) : BigInt(left) - BigInt(right));
    }
  }
  return ARITHMETIC[operator](Number(left), Number(right));
}

function onSeries(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined {
  if (left instanceof SeriesValue) {
    if (right instanceof SeriesValue) return new SeriesValue(combineSeries(operator, left.series, right.series));
    if (isNumber(right)) return new SeriesValue(combineWithNumber(operator, left.series, Number(right), 'left'));
  } else if (right instanceof SeriesValue && isNumber(left)) {
    return new SeriesValue(combineWithNumber(operator, right.series, Number(left), 'right'));
  }
  return undefined;
}

function onMatrices(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined {
  const [own, other] = left instanceof MatrixValue ? [left, right] : [right, left];
  if (!(own instanceof MatrixValue) || !(other instanceof MatrixValue || isNumber(other))) return undefined;
  if (other instanceof MatrixValue && (other.rows !== own.rows || other.columns !== own.columns))
    throw problem(
      'badOperands',
      `A matrix of ${own.rows} by ${own.columns} meets one of ${other.rows} by ${other.columns}`,
      'Arithmetic works cell by cell, so they must be of one size.',
    );
  const at = (side: Value, row: number, column: number): number =>
    side instanceof MatrixValue ? side.at(row, column) : Number(side);
  return MatrixValue.of(own.rowLabels, own.columnLabels, (row, column) =>
    ARITHMETIC[operator](at(left, row, column), at(right, row, column)),
  );
}

function onTimes(operator: ArithmeticOperator, left: Value, right: Value): Value | undefined {
  if (operator === '+' || operator === '-') {
    const sign = operator === '+' ? 1 : -1;
    if (left instanceof Moment && right instanceof Moment) return sign < 0 ? left.since(right) : undefined;
    if (left instanceof Duration && right instanceof Duration) return left.plus(right.times(sign));
    const [date, span] = sign > 0 && right instanceof Moment ? [right, left] : [left, right];
    if (!(date instanceof Moment)) return undefined;
    if (span instanceof Duration) return date.plus(span.times(sign));
    return Number.isSafeInteger(span) ? date.plus(Duration.ofDays((span as number) * sign)) : undefined;
  }
  if (operator === '*' && left instanceof Duration && typeof right === 'number') return left.times(right);
  if (operator === '*' && right instanceof Duration && typeof left === 'number') return right.times(left);
  if (operator === '/' && left instanceof Duration && right instanceof Duration) {
    return ARITHMETIC['/'](Number(left.exactNanos()), Number(right.exactNanos()));
  }
  return undefined;
}

export function badOperands(operator: string, left: Value, right: Value): OdslError {
  const message = `Cannot apply ${operator} to ${describe(left)} and ${describe(right)}`;
  return problem('badOperands', message, hintFor(left, right)).about(left).about(right);
}

function hintFor(left: Value, right: Value): string {
  const either = (test: (value: Value) => boolean): boolean => test(left) || test(right);
  if (either((value) => value === null))
    return 'A property that was never set is null. Check its spelling, or test for it.';
  if (either((value) => value instanceof ListValue))
    return 'Work on the items in a for loop, or join lists with addAll.';
  if (either((value) => value instanceof Moment)) {
    return 'A date takes a whole number of days or a duration, as in day + 6h, and compares with another date.';
  }
  if (either((value) => value instanceof SeriesValue)) {
    return 'A series takes arithmetic and comparisons with a number or a series. For one observation, write ts[0] or ts[date].';
  }
  if (either((value) => typeof value === 'string')) return 'Number(text) reads a number from a string.';
  return 'Check the type of each side with typeOf.';
}
