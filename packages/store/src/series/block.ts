import {
  Column,
  RegularAxis,
  RegularCalendar,
  Series,
  SparseAxis,
  Status,
  StatusState,
  type Axis,
  type StatusKind,
} from '@odsl/model';
import type { Json } from '../engine.js';
import { storeProblem } from '../problems.js';
import type { SeriesHeader } from './header.js';

/** The most observations in one block. */
export const BLOCK_SIZE = 1024;

/** Consecutive observations. Its columns are little-endian floats, as they lie in memory on every supported machine. */
export interface Block {
  readonly firstTime: number;
  readonly size: number;
  /** Empty unless the series is sparse. */
  readonly times: Float64Array;
  /** Empty if all are missing. */
  readonly numbers: Float64Array;
  /** JSON of the values that are not numbers, and of the statuses. Empty if there are none. */
  readonly extras: string;
}

type StoredStatus = readonly (readonly [kind: StatusKind, state: string, info: string])[];

interface Extras {
  readonly values: [position: number, value: string | boolean][];
  readonly statuses: [position: number, length: number, status: StoredStatus][];
}

const NONE = new Float64Array(0);

export const encodeStatus = (status: Status): StoredStatus =>
  status.states.map(({ kind, state, info }) => [kind, state, info]);

export const decodeStatus = (json: Json): Status =>
  (json as StoredStatus).reduce((status, state) => status.with(new StatusState(...state)), Status.NONE);

export function cutBlock(series: Series, from: number, to: number): Block {
  const numbers = series.rawNumbers().subarray(from, to);
  return {
    firstTime: series.axis.timeAt(from),
    size: to - from,
    times: series.axis instanceof SparseAxis ? series.axis.times().subarray(from, to) : NONE,
    numbers: numbers.every(Number.isNaN) ? NONE : numbers,
    extras: series.isBare ? '' : extrasOf(series, from, to),
  };
}

function extrasOf(series: Series, from: number, to: number): string {
  const extras: Extras = { values: [], statuses: [] };
  for (let at = from; at < to; at++) {
    const [value, status] = [series.valueAt(at), series.statusAt(at)];
    if (typeof value !== 'number' && !series.isMask) extras.values.push([at - from, value]);
    const run = at > from && series.statusAt(at - 1).key === status.key ? extras.statuses.at(-1) : undefined;
    if (status === Status.NONE) continue;
    if (run) run[1]++;
    else extras.statuses.push([at - from, 1, encodeStatus(status)]);
  }
  return extras.values.length + extras.statuses.length > 0 ? JSON.stringify(extras) : '';
}

export function areSameBlocks(a: Block, b: Block): boolean {
  const same = (x: Float64Array, y: Float64Array): boolean =>
    x.length === y.length && x.every((value, at) => Object.is(value, y[at]));
  return (
    a.firstTime === b.firstTime &&
    a.size === b.size &&
    a.extras === b.extras &&
    same(a.numbers, b.numbers) &&
    same(a.times, b.times)
  );
}

/** Joins consecutive blocks into a series, leaving out what later revisions appended to the last block. */
export function joinBlocks(
  id: string,
  { calendar, attributes, extent }: SeriesHeader,
  blocks: readonly Block[],
): Series {
  const [first] = blocks;
  if (!first || !extent) return Series.empty(calendar, attributes);
  const length = blocks.reduce((sum, { size }) => sum + size, 0);
  const isRegular = calendar instanceof RegularCalendar;
  const [numbers, times] = [new Float64Array(length), new Float64Array(isRegular ? 0 : length)];
  const axis: Axis = isRegular
    ? new RegularAxis(calendar, calendar.floorIndex(first.firstTime), length)
    : new SparseAxis(Column.of(times), calendar);
  const series = new Series(axis, Column.of(numbers), attributes);

  let start = 0;
  for (const block of blocks) {
    if (block.numbers.length === 0) numbers.fill(NaN, start, start + block.size);
    else numbers.set(block.numbers, start);
    if (!isRegular) times.set(block.times, start);
    if (axis.timeAt(start) !== block.firstTime || ![0, block.size].includes(block.numbers.length))
      throw offCalendarError(id);
    if (block.extras !== '') restoreExtras(series, start, JSON.parse(block.extras) as Extras);
    start += block.size;
  }
  const known = axis.countBefore(extent.last + 1);
  if (axis.timeAt(length - 1) >= extent.last && axis.positionOf(extent.last) < 0) throw offCalendarError(id);
  return known === length ? series : series.slice(0, known);
}

function restoreExtras(series: Series, start: number, { values, statuses }: Extras): void {
  for (const [position, value] of values) series.store(start + position, value, Status.NONE);
  for (const [position, length, stored] of statuses) {
    const status = decodeStatus(stored);
    for (let at = start + position; at < start + position + length; at++) series.setStatus(at, status);
  }
}

/** The error for blocks that do not fit their calendar. Failing is better than returning numbers at the wrong times. */
function offCalendarError(id: string): Error {
  const hint =
    'Run `odsl verify`. If no row is damaged, the rules of its time zone have changed: read it with the Node that saved it.';
  return storeProblem('damaged', `The stored observations of ${id} do not fit its calendar`, hint).about(id);
}
