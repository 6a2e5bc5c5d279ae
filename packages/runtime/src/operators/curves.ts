import {
  ARITHMETIC,
  describeScalar,
  MODEL_PROBLEMS,
  OdslError,
  RegularAxis,
  type ArithmeticOperator,
} from '@odsl/model';
import { CurveValue, type ContractValue } from '../values/curve.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';

export const UNIT_PROPERTIES = ['currency', 'units', 'precision'];

export function priceOf({ value, tenor }: ContractValue): number {
  if (typeof value === 'number') return value;
  const message = `The contract ${tenor.absolute} holds ${describeScalar(value)}`;
  throw new OdslError(MODEL_PROBLEMS.wrongDataType, message, 'Only a curve of numbers can be calculated with.').about(
    value,
  );
}

/**
 * Arithmetic on curves. Two curves give the deliveries that both have. A series counts as its value on the curve's
 * date.
 */
export function onCurves(operator: ArithmeticOperator, left: Value, right: Value): CurveValue | undefined {
  const apply = ARITHMETIC[operator];
  if (left instanceof CurveValue && right instanceof CurveValue) {
    const agrees = (name: string): boolean => (right.property(name) ?? left.property(name)) === left.property(name);
    const kept = operator === '+' || operator === '-' ? ['precision', ...['currency', 'units'].filter(agrees)] : [];
    const others = new Map(right.contracts.map((contract) => [contract.tenor.absolute, contract]));
    return left.withValues((contract) => {
      const other = others.get(contract.tenor.absolute);
      return other && apply(priceOf(contract), priceOf(other));
    }, kept);
  }
  const [curve, other] = left instanceof CurveValue ? [left, right] : [right, left];
  if (!(curve instanceof CurveValue)) return undefined;
  const number =
    other instanceof SeriesValue ? valueOn(other, curve) : typeof other === 'bigint' ? Number(other) : other;
  if (typeof number !== 'number') return undefined;
  const isScaled = operator === '*' || operator === '/';
  const keepsUnits =
    operator !== '^' && !(operator === '/' && curve === right) && !(isScaled && other instanceof SeriesValue);
  const calculate = (contract: ContractValue): number =>
    curve === left ? apply(priceOf(contract), number) : apply(number, priceOf(contract));
  return curve.withValues(calculate, keepsUnits ? UNIT_PROPERTIES : []);
}

/**
 * The value of the observation whose period contains the curve's date. In a sparse series, each lasts until the next.
 */
function valueOn({ series }: SeriesValue, { ondate }: CurveValue): number {
  const { axis } = series;
  const position =
    axis instanceof RegularAxis
      ? axis.calendar.periodIndex(ondate.time) - axis.first
      : axis.countBefore(ondate.time + 1) - 1;
  const hasEnded =
    position < 0 ||
    position >= axis.length ||
    (axis instanceof RegularAxis && axis.calendar.endAt(axis.first + position) <= ondate.time);
  return hasEnded ? NaN : (series.numbers()[position] as number);
}
