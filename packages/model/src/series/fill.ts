import { isMissing, type Scalar } from './attributes.js';
import { SparseAxis } from './axis.js';
import { Column } from './column.js';
import type { Series } from './series.js';
import { StatusState } from './status.js';

export const FILL_METHODS = ['forward', 'backward', 'linear', 'remove'] as const;

export type FillMethod = (typeof FILL_METHODS)[number];

const FILLED = StatusState.parse('Filled');

/** Fills the gaps that have a value on the side that the method needs, and marks them as filled. A gap of more than
 * `limit` observations is left whole. */
export function fill(series: Series, method: FillMethod, limit = Infinity): Series {
  if (method === 'remove') return withoutGaps(series, limit);
  const between = method === 'linear' ? linearInterpolator(series) : undefined;
  const result = series.copy();
  for (let before = -1, after = 0; after <= series.length; after++) {
    if (after < series.length && isMissing(series.valueAt(after))) continue;
    const [hasBefore, hasAfter] = [before >= 0, after < series.length];
    const canFill = method === 'forward' ? hasBefore : method === 'backward' ? hasAfter : hasBefore && hasAfter;
    for (let at = before + 1; canFill && after - before - 1 <= limit && at < after; at++) {
      const value = between ? between(before, at, after) : series.valueAt(method === 'forward' ? before : after);
      result.replace(at, value, series.statusAt(at).with(FILLED));
    }
    before = after;
  }
  return result;
}

/**
 * Interpolates by calendar position, so a skipped weekend adds no distance. A sparse series is interpolated by time.
 */
function linearInterpolator(series: Series): (before: number, at: number, after: number) => Scalar {
  const numbers = series.numbers();
  const { axis } = series;
  const x = (position: number): number => (axis instanceof SparseAxis ? axis.timeAt(position) : position);
  return (before, at, after) => {
    const [from, to] = [numbers[before] as number, numbers[after] as number];
    return from + ((to - from) * (x(at) - x(before))) / (x(after) - x(before));
  };
}

/**
 * Drops the gaps of up to `limit` observations. The result is sparse, since only a sparse series can leave points out.
 */
export function withoutGaps(series: Series, limit = Infinity): Series {
  const [all, times] = [new Int32Array(series.length), series.axis.times()];
  let count = 0;
  for (let at = 0, gapStart = 0; at <= series.length; at++) {
    if (at < series.length && isMissing(series.valueAt(at))) continue;
    if (at - gapStart > limit) for (let gap = gapStart; gap < at; gap++) all[count++] = gap;
    if (at < series.length) all[count++] = at;
    gapStart = at + 1;
  }
  const [kept, keptTimes] = [all.subarray(0, count), new Float64Array(count)];
  for (let at = 0; at < count; at++) keptTimes[at] = times[kept[at] as number] as number;
  return series.gather(new SparseAxis(Column.of(keptTimes)), kept);
}
