import { ARITHMETIC, type ArithmeticOperator } from '../numbers/arithmetic.js';
import { acquireColumn } from '../numbers/column-pool.js';
import { combineColumns } from '../numbers/columns.js';
import { Zone } from '../time/zone.js';
import { align } from './align.js';
import { derivedAttributes, unitlessAttributes, type SeriesAttributes } from './attributes.js';
import { Column } from './column.js';
import { Series } from './series.js';

export function combineSeries(operator: ArithmeticOperator, left: Series, right: Series): Series {
  const aligned = align(left, right);
  const numbers = combineColumns(operator, aligned.left, aligned.right, acquireColumn(aligned.axis.length));
  // Multiplying by a mask only picks values.
  const keepsUnits = operator === '+' || operator === '-' || (operator === '*' && (left.isMask || right.isMask));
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
  const labels = keepsUnits ? derivedAttributes(series.attributes) : unitlessAttributes(series.attributes);
  const isScaled = keepsUnits && (operator === '*' || operator === '/') && Math.abs(number) !== 1;
  const attributes = isScaled
    ? { ...labels, factor: ARITHMETIC[operator](labels.factor ?? 1, Math.abs(number)) }
    : labels;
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
