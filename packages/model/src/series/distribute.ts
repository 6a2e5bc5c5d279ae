import { spline } from '../numbers/spline.js';
import { sum } from '../statistics/descriptive.js';
import { RegularAxis } from './axis.js';
import { Column } from './column.js';
import type { Scaling } from './scale.js';
import { Series } from './series.js';
import type { TimeMapping } from './time-mapping.js';
import { periodHours } from './time-parts.js';

/** Maps the period of each observation to the target calendar: its start time, and the index after its last point. */
export interface Periods {
  readonly startTime: (position: number) => number;
  readonly endIndex: (position: number) => number;
}

export const periodsOf = (source: RegularAxis, mapping: TimeMapping): Periods => ({
  startTime: (at) => mapping.toTarget(source.calendar.startAt(source.first + at)),
  endIndex: (at) => mapping.target.ceilIndex(mapping.toTarget(source.calendar.endAt(source.first + at))),
});

/** Spreads each observation over the target's points in its period. With `summed`, the points add up to its value. */
export function distribute(
  series: Series,
  { startTime, endIndex }: Periods,
  { target, zone }: TimeMapping,
  scaling: Scaling,
): Series {
  const { observed } = scaling;
  // Only a total is split by hours. A level, such as a price, is the same in every part.
  const distribution =
    scaling.distribution === 'weighted' && observed !== 'summed' ? 'constant' : (scaling.distribution ?? 'constant');
  const first = target.ceilIndex(startTime(0));
  const axis = new RegularAxis(target, first, endIndex(series.length - 1) - first);
  const starts = Int32Array.from({ length: series.length }, (_, at) => target.ceilIndex(startTime(at)) - first);
  const ends = Int32Array.from({ length: series.length }, (_, at) => endIndex(at) - first);

  if (distribution === 'none' || (distribution === 'constant' && observed !== 'summed')) {
    const picks = new Int32Array(axis.length).fill(-1);
    starts.forEach((start, at) => {
      const end = ends[at] as number;
      picks.fill(at, start, distribution === 'none' ? Math.min(start + 1, end) : end);
    });
    return series.gather(axis, picks);
  }

  const totals = series.numbers();
  if (distribution === 'weighted') {
    const [hours, shares] = [periodHours(axis, zone), new Float64Array(axis.length).fill(NaN)];
    totals.forEach((total, at) => {
      const own = hours.subarray(starts[at], ends[at]);
      const allHours = sum(own);
      shares.set(
        own.map((each) => (total * each) / allHours),
        starts[at],
      );
    });
    return new Series(axis, Column.of(shares), series.attributes);
  }
  const levels =
    observed === 'summed' ? totals.map((total, at) => total / ((ends[at] as number) - (starts[at] as number))) : totals;
  const known = Int32Array.from(levels.keys()).filter((at) => Number.isFinite(levels[at]));
  const curve =
    distribution === 'constant'
      ? undefined
      : spline(
          Float64Array.from(known, startTime),
          Float64Array.from(known, (at) => levels[at] as number),
          distribution,
        );

  const out = new Float64Array(axis.length).fill(NaN);
  levels.forEach((level, at) => {
    const start = starts[at] as number;
    const period = out.subarray(start, ends[at]).fill(level);
    if (!curve || !Number.isFinite(level)) return;
    for (let i = 0; i < period.length; i++) period[i] = curve(axis.timeAt(start + i));
    if (observed !== 'summed') return;
    const shortfall = ((totals[at] as number) - sum(period)) / period.length;
    for (let i = 0; i < period.length; i++) period[i] = (period[i] as number) + shortfall;
  });
  return new Series(axis, Column.of(out), series.attributes);
}
