import { alignedIndex } from '../calendars/alignment.js';
import { RegularCalendar, type Calendar } from '../calendars/calendar.js';
import { SPARSE } from '../calendars/sparse.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { countBelow } from '../search.js';
import { formatWall } from '../time/format.js';
import { checkDateRange } from '../time/moment.js';
import { Column } from './column.js';

export const MOST_POINTS = 100_000_000;
let pointLimit = MOST_POINTS;

/** Runs an action that fails rather than make a longer series. The checker uses it to stay quick. */
export function withPointLimit<Result>(limit: number, action: () => Result): Result {
  const outer = pointLimit;
  pointLimit = limit;
  try {
    return action();
  } finally {
    pointLimit = outer;
  }
}

/** How the columns must grow for a write, and the position at which the write then starts. */
export interface Growth {
  readonly position: number;
  /** Blanks to add before the first observation, and after the last. */
  readonly before: number;
  readonly after: number;
  /** Whether a blank is inserted at `position` instead. */
  readonly within?: boolean;
}

/** The times of a series' observations, by position. */
export interface Axis {
  readonly calendar: Calendar;
  readonly length: number;
  timeAt(position: number): number;
  /** The number of observations before a time. */
  countBefore(time: number): number;
  /** The position of the observation at exactly a time, or -1. */
  positionOf(time: number): number;
  /** All the times. The result must not be modified. */
  times(): Float64Array;
  slice(from: number, to: number): Axis;
  /** Grows to include `count` consecutive points from `time` on. If it cannot, it throws and is unchanged. */
  cover(time: number, count: number): Growth;
  /** Grows by `count` points at the end. If it cannot, it throws and is unchanged. */
  extend(count: number): void;
}

/** Refuses a run of indexes that is too long to hold, before any memory is allocated for it. */
function checkExtent(calendar: RegularCalendar, first: number, length: number): void {
  if (length === 0) return;
  const last = checkDateRange(calendar.timeAt(first + length - 1));
  const start = checkDateRange(calendar.timeAt(first));
  if (length <= pointLimit) return;
  const message = `The series would have ${length.toLocaleString('en')} points, and the limit is 100 million`;
  const hint =
    `It would hold every point of its calendar from ${formatWall(start)} to ${formatWall(last)}. ` +
    'Check for a stray date, or use the SPARSE calendar.';
  throw new OdslError(MODEL_PROBLEMS.seriesTooLong, message, hint);
}

/** Consecutive points of a calendar. Their times are computed, not stored. */
export class RegularAxis implements Axis {
  constructor(
    readonly calendar: RegularCalendar,
    public first: number,
    public length: number,
  ) {
    checkExtent(calendar, first, length);
  }

  timeAt(position: number): number {
    return this.calendar.timeAt(this.first + position);
  }

  countBefore(time: number): number {
    if (this.length === 0 || time <= this.timeAt(0)) return 0;
    return time > this.timeAt(this.length - 1) ? this.length : this.calendar.ceilIndex(time) - this.first;
  }

  positionOf(time: number): number {
    const position = this.countBefore(time);
    return position < this.length && this.timeAt(position) === time ? position : -1;
  }

  times(): Float64Array {
    const times = new Float64Array(this.length);
    this.calendar.fillTimes(this.first, times);
    return times;
  }

  slice(from: number, to: number): RegularAxis {
    return new RegularAxis(this.calendar, this.first + from, to - from);
  }

  cover(time: number, count: number): Growth {
    const index = alignedIndex(this.calendar, time);
    if (count === 0) return { position: 0, before: 0, after: 0 };
    const held = this.length === 0 ? index : this.first;
    const [first, end] = [Math.min(index, held), Math.max(index + count, held + this.length)];
    checkExtent(this.calendar, first, end - first);
    const growth = { position: index - first, before: held - first, after: end - held - this.length };
    this.first = first;
    this.length = end - first;
    return growth;
  }

  extend(count: number): void {
    if (this.length === 0) {
      const hint = 'Give the first value a date, with add(date, value).';
      throw new OdslError(MODEL_PROBLEMS.noNextIndex, 'An empty series has no next index', hint);
    }
    checkExtent(this.calendar, this.first, this.length + count);
    this.length += count;
  }
}

/** Any instants, in rising order. */
export class SparseAxis implements Axis {
  constructor(
    private readonly column: Column,
    readonly calendar = SPARSE,
  ) {}

  get length(): number {
    return this.column.length;
  }

  timeAt(position: number): number {
    return this.column.at(position);
  }

  countBefore(time: number): number {
    const { length } = this.column;
    return length === 0 || time > this.column.at(length - 1) ? length : countBelow(this.column.view(), time);
  }

  positionOf(time: number): number {
    const position = this.countBefore(time);
    return position < this.length && this.column.at(position) === time ? position : -1;
  }

  times(): Float64Array {
    return this.column.view();
  }

  slice(from: number, to: number): SparseAxis {
    return new SparseAxis(this.column.slice(from, to), this.calendar);
  }

  cover(time: number, count: number): Growth {
    if (count > 1) this.extend();
    const position = this.countBefore(time);
    const isNew = count === 1 && (position === this.length || this.column.at(position) !== time);
    if (isNew && this.length === MOST_POINTS) {
      throw new OdslError(
        MODEL_PROBLEMS.seriesTooLong,
        'The series has 100 million points, which is the limit',
        'Split it.',
      );
    }
    if (isNew && position === this.length) {
      this.column.push(time);
      return { position, before: 0, after: 1 };
    }
    if (isNew) {
      this.column.insert(position, 1);
      this.column.set(position, time);
    }
    return { position, before: 0, after: 0, within: isNew };
  }

  extend(): never {
    const hint = 'Give each value its own date, with add(date, value).';
    throw new OdslError(MODEL_PROBLEMS.noNextIndex, 'A sparse series has no next index', hint);
  }
}

/** Short enough for a block of times to stay in the processor's cache. */
const BLOCK_LENGTH = 8192;

/**
 * Visits an axis's times a block at a time, which saves allocating them all. `from` is the position of the block's
 * first time. A block must not be modified or kept.
 */
export function forEachTimeBlock(axis: Axis, visit: (times: Float64Array, from: number) => void): void {
  const buffer = axis instanceof RegularAxis ? new Float64Array(Math.min(BLOCK_LENGTH, axis.length)) : axis.times();
  for (let from = 0; from < axis.length; from += buffer.length) {
    const block = buffer.subarray(0, axis.length - from);
    if (axis instanceof RegularAxis) axis.calendar.fillTimes(axis.first + from, block);
    visit(block, from);
  }
}

/** Like `timeAt`, but quicker for positions that are asked for in rising order. */
export function timeReader(axis: Axis): (position: number) => number {
  if (!(axis instanceof RegularAxis)) return (position) => axis.timeAt(position);
  const buffer = new Float64Array(Math.min(BLOCK_LENGTH, axis.length));
  let [from, to] = [0, 0];
  return (position) => {
    if (position < from || position >= to) {
      from = position - (position % BLOCK_LENGTH);
      to = Math.min(from + BLOCK_LENGTH, axis.length);
      axis.calendar.fillTimes(axis.first + from, buffer.subarray(0, to - from));
    }
    return buffer[position - from] as number;
  };
}

export function emptyAxis(calendar: Calendar): Axis {
  return calendar instanceof RegularCalendar
    ? new RegularAxis(calendar, 0, 0)
    : new SparseAxis(Column.blank(0), calendar);
}
