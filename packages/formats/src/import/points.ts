import { countBelow, type Scalar } from '@odsl/model';
import { Group, Rows } from './series-rows.js';
import { ValueReader } from './value-reader.js';

/** The cell that a point was read from. */
export interface PointOrigin {
  readonly rows: Rows;
  readonly row: number;
  readonly column: ValueReader;
}

/** The times and values of one series, on their way from the rows of files to a calendar. */
export interface Points {
  readonly times: Float64Array;
  readonly numbers: Float64Array;
  /** Whether `numbers` is all there is, with no text, booleans or statuses. */
  readonly isBare: boolean;
  originOf(at: number): PointOrigin;
}

export function placeOf(points: Points, at: number): string {
  const { rows, row } = points.originOf(at);
  return rows.place(row);
}

export function valueOf(points: Points, at: number): Scalar {
  const { column, row } = points.originOf(at);
  return column.valueAt(row);
}

export const pointsOf = (group: Group, times: Float64Array, column: ValueReader): Points => ({
  times,
  numbers: group.part(column.numbers),
  isBare: column.others.size + group.rows.cells.length === 0,
  originOf: (at) => ({ rows: group.rows, row: group.rowAt(at), column }),
});

export const picked = (points: Points, order: Uint32Array): Points => ({
  times: gather(points.times, order),
  numbers: gather(points.numbers, order),
  isBare: points.isBare,
  originOf: (at) => points.originOf(order[at] as number),
});

export function joined(parts: readonly Points[]): Points {
  if (parts[0] && parts.length === 1) return parts[0];
  let length = 0;
  const starts = parts.map(({ times }) => (length += times.length) - times.length);
  const [times, numbers] = [new Float64Array(length), new Float64Array(length)];
  parts.forEach((part, index) => {
    times.set(part.times, starts[index]);
    numbers.set(part.numbers, starts[index]);
  });
  return {
    times,
    numbers,
    isBare: parts.every(({ isBare }) => isBare),
    originOf: (at): PointOrigin => {
      const index = countBelow(starts, at + 1) - 1;
      return (parts[index] as Points).originOf(at - (starts[index] as number));
    },
  };
}

function isStrictly(direction: 1 | -1, times: Float64Array): boolean {
  for (let at = 1; at < times.length; at++)
    if (!(direction * ((times[at] as number) - (times[at - 1] as number)) > 0)) return false;
  return !Number.isNaN(times[0]);
}

/**
 * The points in time order, one for each time. Those whose time is NaN are left out. Unless `keeps` says which of several
 * to keep, `check` first sees each run of points that share a time.
 */
export function inOrder(
  points: Points,
  keeps: 'first' | 'last' | undefined,
  check: (runs: readonly (readonly number[])[]) => void,
): Points {
  const { times } = points;
  if (isStrictly(1, times)) return points;
  if (isStrictly(-1, times))
    return picked(
      points,
      new Uint32Array(times.length).map((_, at) => times.length - 1 - at),
    );
  // `Array.prototype.sort` is stable, and fast on runs that are already sorted or reversed.
  const all = Array.from(times.keys())
    .filter((at) => !Number.isNaN(times[at]))
    .sort((a, b) => (times[a] as number) - (times[b] as number));
  const [kept, runs]: [number[], number[][]] = [[], []];
  for (let [from, to] = [0, 1]; from < all.length; from = to++) {
    while (times[all[to] ?? -1] === times[all[from] as number]) to++;
    const run = to - from > 1 ? all.slice(from, to) : undefined;
    if (run && !keeps) runs.push(run);
    const filled = run?.filter((at) => !isEmptyRow(points, at));
    kept.push(filled?.at(keeps === 'last' ? -1 : 0) ?? (all[from] as number));
  }
  if (runs.length > 0) check(runs);
  return picked(points, Uint32Array.from(kept));
}

export function isEmptyRow(points: Points, at: number): boolean {
  const { rows, row } = points.originOf(at);
  return rows.isEmpty(row);
}

function gather(values: Float64Array, indexes: Uint32Array): Float64Array {
  const chosen = new Float64Array(indexes.length);
  for (let at = 0; at < indexes.length; at++) chosen[at] = values[indexes[at] as number] as number;
  return chosen;
}
