import { liesOn } from '../calendars/alignment.js';
import type { ArithmeticOperator } from '../numbers/arithmetic.js';
import { acquireColumn } from '../numbers/column-pool.js';
import { combineColumns } from '../numbers/columns.js';
import { Zone } from '../time/zone.js';
import { derivedAttributes, unitlessAttributes, type SeriesAttributes } from './attributes.js';
import { RegularAxis, SparseAxis, type Axis } from './axis.js';
import { Column } from './column.js';
import { Series } from './series.js';

/** Two operands as columns of one length, and the axis that they share. */
export interface Aligned {
  readonly axis: Axis;
  readonly left: Float64Array;
  readonly right: Float64Array;
}

/** Keeps the indexes that both series have. */
export function align(left: Series, right: Series): Aligned {
  const [a, b] = [left.axis, right.axis];
  if (a instanceof RegularAxis && b instanceof RegularAxis && a.calendar.equals(b.calendar)) {
    const first = Math.max(a.first, b.first);
    const length = Math.max(0, Math.min(a.first + a.length, b.first + b.length) - first);
    const overlap = (series: Series, from: number): Float64Array => series.numbers().subarray(from, from + length);
    const axis = new RegularAxis(a.calendar, first, length);
    return { axis, left: overlap(left, first - a.first), right: overlap(right, first - b.first) };
  }

  const [few, many] = a.length <= b.length ? [a, b] : [b, a];
  const times = few.times().filter((time) => many.positionOf(time) >= 0);
  const pick = (series: Series): Float64Array => {
    const numbers = series.numbers();
    return times.map((time) => numbers[series.axis.positionOf(time)] as number);
  };
  return { axis: sharedAxis(a, b, times), left: pick(left), right: pick(right) };
}

/** An axis for the common times: on whichever calendar has all its points on the other, and otherwise sparse. */
function sharedAxis(a: Axis, b: Axis, times: Float64Array): Axis {
  if (a instanceof RegularAxis && b instanceof RegularAxis) {
    for (const [inner, outer] of [[a.calendar, b.calendar] as const, [b.calendar, a.calendar] as const]) {
      if (!liesOn(inner, outer)) continue;
      if (times.length === 0) return new RegularAxis(inner, 0, 0);
      const first = inner.floorIndex(times[0] as number);
      const length = inner.floorIndex(times.at(-1) as number) - first + 1;
      if (length === times.length) return new RegularAxis(inner, first, length);
    }
  }
  return new SparseAxis(Column.of(times));
}

export function combineSeries(operator: ArithmeticOperator, left: Series, right: Series): Series {
  const aligned = align(left, right);
  const numbers = combineColumns(operator, aligned.left, aligned.right, acquireColumn(aligned.axis.length));
  const keepsUnits = operator === '+' || operator === '-';
  const [a, b] = [left.attributesOn(aligned.axis), right.attributesOn(aligned.axis)];
  const attributes = sharedAttributes(a, b, keepsUnits);
  // A quantity (which is summed) times a price (which is not) can be summed again.
  const addsUp = operator === '*' && (a.observed === 'summed') !== (b.observed === 'summed');
  return new Series(aligned.axis, Column.of(numbers), addsUp ? { ...attributes, observed: 'summed' } : attributes);
}

/** `side` says which operand the series is. */
export function combineWithNumber(
  operator: ArithmeticOperator,
  series: Series,
  number: number,
  side: 'left' | 'right',
): Series {
  const [left, right] = side === 'left' ? [series.numbers(), number] : [number, series.numbers()];
  const keepsUnits = operator !== '^' && !(operator === '/' && side === 'right');
  const attributes = keepsUnits ? derivedAttributes(series.attributes) : unitlessAttributes(series.attributes);
  return series.withNumbers(combineColumns(operator, left, right, acquireColumn(series.length)), attributes);
}

/** A currency or unit that the two disagree on is dropped, so that a result is never mislabelled. */
export function sharedAttributes(a: SeriesAttributes, b: SeriesAttributes, keepsUnits: boolean): SeriesAttributes {
  const agreed = <Value>(x: Value | undefined, y: Value | undefined): Value | undefined =>
    x === undefined || y === undefined || x === y ? (x ?? y) : undefined;
  const shared = { zone: a.zone === Zone.UTC ? b.zone : a.zone, observed: agreed(a.observed, b.observed) };
  if (!keepsUnits) return unitlessAttributes({ ...a, ...shared });
  return {
    ...derivedAttributes(a),
    ...shared,
    currency: agreed(a.currency, b.currency),
    units: agreed(a.units, b.units),
  };
}
