import { spline } from '../numbers/spline.js';
import { isMissing } from './attributes.js';
import { RegularAxis, SparseAxis } from './axis.js';
import { Column } from './column.js';
import { distribute } from './distribute.js';
import type { Scaling } from './scale.js';
import type { Series } from './series.js';
import type { TimeMapping } from './time-mapping.js';

/**
 * Fills the periods between the observations of a sparse series. Each observation holds until the next. `gathered` is
 * the aggregated series, with values only in the periods that have observations, and is modified in place.
 */
export function spreadSparse(sparse: Series, gathered: Series, mapping: TimeMapping, scaling: Scaling): Series {
  const { observed, distribution } = scaling;
  const { axis } = gathered;
  // A `delta` (last minus first) has no meaning for a period with no observations.
  if (!(axis instanceof RegularAxis) || observed === 'delta') return gathered;
  const startOf = (period: number): number => mapping.toSource(axis.calendar.startAt(axis.first + period));
  const isEmpty = (period: number): boolean =>
    sparse.axis.countBefore(startOf(period)) ===
    sparse.axis.countBefore(mapping.toSource(axis.calendar.endAt(axis.first + period)));

  if (observed === 'summed') {
    const held = Int32Array.from({ length: axis.length }, (_, period) => period).filter((period) => !isEmpty(period));
    if (held.length === 0) return gathered;
    const totals = gathered.gather(new SparseAxis(Column.of(Float64Array.from(held, (at) => axis.timeAt(at)))), held);
    const periods = {
      startTime: (at: number): number => totals.axis.timeAt(at),
      endIndex: (at: number): number => axis.first + (held[at + 1] ?? (held[at] as number) + 1),
    };
    return distribute(totals, periods, mapping, scaling);
  }

  const curve = distribution === 'linear' || distribution === 'cubic' ? curveThrough(sparse, distribution) : undefined;
  for (let period = 0; period < axis.length; period++) {
    if (!isMissing(gathered.valueAt(period)) || !(observed === 'none' || isEmpty(period))) continue;
    const inForce = sparse.axis.countBefore(startOf(period) + 1) - 1;
    if (inForce < 0 || isMissing(sparse.valueAt(inForce))) continue;
    if (curve) gathered.replace(period, curve(startOf(period)), gathered.statusAt(period));
    else gathered.replace(period, sparse.valueAt(inForce), sparse.statusAt(inForce));
  }
  return gathered;
}

function curveThrough(series: Series, kind: 'linear' | 'cubic'): (time: number) => number {
  const numbers = series.numbers();
  const isKnown = (_: number, at: number): boolean => Number.isFinite(numbers[at]);
  return spline(series.axis.times().filter(isKnown), numbers.filter(isKnown), kind);
}
