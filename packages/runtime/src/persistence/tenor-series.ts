import {
  DAY,
  didYouMean,
  listed,
  periodOf,
  quote,
  select,
  Series,
  SPARSE,
  widened,
  type Range,
  type Scalar,
  type Status,
} from '@odsl/model';
import { storeProblem } from '@odsl/store';
import { tidyTenor, type CurveValue } from '../values/curve.js';
import type { CurveSet } from './curves.js';

interface Point {
  readonly day: number;
  readonly value: Scalar;
  readonly status: Status;
  readonly curve: CurveValue;
}

/**
 * The points of a range, in order, and those that decide where its gaps begin and end: the nearest on either side.
 * `pointOn` reads a whole curve, so it is called for as few days as can be.
 */
function pointsFor(
  days: readonly number[],
  range: Range | undefined,
  pointOn: (day: number) => Point | undefined,
): Point[] {
  const take = (some: readonly number[], most: number): Point[] => {
    const points: Point[] = [];
    for (const day of some) {
      if (points.length >= most) break;
      const point = pointOn(day);
      if (point) points.push(point);
    }
    return points;
  };
  if (!range) return take(days, Infinity);
  if ('last' in range) return take(days.toReversed(), Math.max(1, range.last)).reverse();
  // The bounds are compared as dates or as instants, depending on the calendar that the history turns out to have.
  const { start, end } = periodOf(widened(range), SPARSE);
  const within = (from: number, to: number): number[] => days.filter((day) => day * DAY >= from && day * DAY < to);
  return [
    ...take(within(-Infinity, start).reverse(), 1),
    ...take(within(start, end), Infinity),
    ...take(within(end, Infinity), 1),
  ];
}

/** The history of one tenor across the curves of a set, or a range of it. */
export function tenorSeries(setId: string, set: CurveSet, given: string, range: Range | undefined): Series {
  const tenor = tidyTenor(given);
  const days = set.days();
  let latest: CurveValue | undefined;
  for (let at = days.length - 1; at >= 0 && !latest; at--) latest = set.on(days[at] as number);
  const points = pointsFor(days, range, (day) => {
    const curve = day === latest?.ondate.day ? latest : set.on(day);
    const contract = curve?.ondate.day === day ? curve.find(tenor) : undefined;
    return curve && contract && { day, value: contract.value, status: contract.status, curve };
  });
  if (!latest || points.length === 0) {
    const tenors = latest?.contracts.flatMap((each) => [each.tenor.relative, each.tenor.absolute]) ?? [];
    const hint =
      didYouMean(tenor, tenors) ??
      (tenors.length > 0 ? `Its latest curve has ${listed(tenors.slice(0, 8), 'and')}.` : 'It has no curves.');
    throw storeProblem('unknownId', `No curve of ${setId} has the tenor ${quote(given)}`, hint);
  }

  const preferred = set.calendarOf?.(tenor) ?? latest.ondate.calendar.trading;
  // If the curves disagree on their currency or units, leave the label unset: any choice would be wrong for some.
  const label = (name: string): string | undefined => {
    const [only, other] = new Set(points.flatMap(({ curve }) => curve.property(name) ?? []));
    return other === undefined ? (only as string | undefined) : undefined;
  };
  const series = Series.empty(days.every((day) => preferred.includes(day * DAY)) ? preferred : SPARSE, {
    tenor,
    currency: label('currency'),
    units: label('units'),
    precision: latest.precision,
  });
  for (const { day, value, status } of points) series.store(series.cover(day * DAY, 1), value, status);
  return select(series, range);
}
