import { liesOn } from '../calendars/alignment.js';
import type { RegularCalendar } from '../calendars/calendar.js';
import { forEachTimeBlock, RegularAxis, SparseAxis, type Axis } from './axis.js';
import { Column } from './column.js';
import type { Series } from './series.js';

// Matches the points of two series by their times.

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

/** For each point of `axis`, the position of the same time on `source`, or -1. */
function positionsOn(axis: Axis, source: Axis): Int32Array {
  const [positions, known] = [new Int32Array(axis.length), source.times()];
  let next = 0;
  forEachTimeBlock(axis, (times, from) => {
    for (let at = 0; at < times.length; at++) {
      const time = times[at] as number;
      while (next < known.length && (known[next] as number) < time) next++;
      positions[from + at] = known[next] === time ? next : -1;
    }
  });
  return positions;
}

/** A series' observations at the points of another axis, with gaps where it has none. It may be the series itself. */
export function onAxis(series: Series, axis: Axis): Series {
  const own = series.axis;
  if (own instanceof RegularAxis && axis instanceof RegularAxis && own.calendar.equals(axis.calendar)) {
    const from = axis.first - own.first;
    if (from === 0 && axis.length === own.length) return series;
    if (from >= 0 && from + axis.length <= own.length) return series.slice(from, from + axis.length);
  }
  return series.gather(axis.slice(0, axis.length), positionsOn(axis, own));
}

/** An axis with the points of both: on whichever calendar has all the points of the other, and otherwise sparse. */
export function unionAxis(a: Axis, b: Axis): Axis {
  if (a instanceof RegularAxis && b instanceof RegularAxis) {
    const held = [a, b].filter(({ length }) => length > 0);
    const takes = (outer: RegularCalendar, { calendar }: RegularAxis): boolean =>
      calendar.equals(outer) || (calendar.holdsDates === outer.holdsDates && liesOn(calendar, outer));
    for (const { calendar } of [a, b]) {
      if (!takes(calendar, a) || !takes(calendar, b)) continue;
      if (held.length === 0) return new RegularAxis(calendar, 0, 0);
      const isWithin = (axis: RegularAxis): boolean =>
        axis.calendar.equals(calendar) || axis.times().every((time) => calendar.includes(time));
      if (!held.every(isWithin)) continue;
      const first = Math.min(...held.map((axis) => calendar.floorIndex(axis.timeAt(0))));
      const last = Math.max(...held.map((axis) => calendar.floorIndex(axis.timeAt(axis.length - 1))));
      return new RegularAxis(calendar, first, last - first + 1);
    }
  }
  return new SparseAxis(Column.of(unionOfTimes(a.times(), b.times())));
}

export function unionOfTimes(a: Float64Array, b: Float64Array): Float64Array {
  const all = new Float64Array(a.length + b.length);
  all.set(a);
  all.set(b, a.length);
  return all.sort().filter((time, at) => time !== all[at - 1]);
}
