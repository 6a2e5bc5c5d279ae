import {
  alignedIndex,
  checkDateRange,
  Column,
  formatWall,
  quote,
  RegularAxis,
  RegularCalendar,
  SparseAxis,
  Zone,
  type Axis,
  type Calendar,
} from '@odsl/model';
import { LocalClock } from '../local-times.js';
import { fileProblem, withPlace } from '../problems.js';
import type { Rows } from './series-rows.js';

// Converts the times written in a file to positions on a calendar.

/**
 * Each row's time, as a date if `holdsDates` or else an instant. An empty row at a time that the clocks skip gets NaN.
 */
export function timesOf(
  rows: Rows,
  holdsDates: boolean,
  zone: Zone | undefined,
  place: (row: number) => string,
): Float64Array {
  const [times, offsets] = [rows.walls.values, rows.offsets?.values];
  const clock = zone && zone !== Zone.UTC ? new LocalClock(zone) : undefined;
  const isNewestFirst = (times[0] as number) > (times.at(-1) as number);
  let row = 0;
  withPlace(
    () => place(row),
    () => {
      for (let step = 0; step < times.length; step++) {
        row = isNewestFirst ? times.length - 1 - step : step;
        const wall = checkDateRange(times[row] as number);
        const offset = offsets ? (offsets[row] as number) : NaN;
        if (!Number.isNaN(offset)) times[row] = holdsDates ? (zone ? zone.toWall(wall - offset) : wall) : wall - offset;
        else if (clock && !holdsDates)
          times[row] = isEmpty(rows, row) && zone?.instantsOf(wall).length === 0 ? NaN : clock.instantOf(wall);
      }
    },
  );
  return times;
}

const isEmpty = ({ values }: Rows, row: number): boolean =>
  values.every((column) => column.numbers.isMissingAt(row) && !column.others.has(row));

const CAUSES = {
  dates: 'If a column has the time of day or the hour, join it with --time DATE+HOUR. Otherwise choose',
  local: 'If the clocks went back then, name their zone with --timezone. Otherwise choose',
  instants: 'Each time must be the start of its period. If they are, choose',
};

/**
 * The row numbers in time order, one row for each time. Returns undefined if that is every row, in the file's order.
 */
export function inOrder(
  rows: Rows,
  times: Float64Array,
  keeps: 'first' | 'last' | undefined,
  place: (row: number) => string,
  kind: keyof typeof CAUSES,
): Uint32Array | undefined {
  let rising = Number.isNaN(times[0]) ? 0 : 1;
  while (rising > 0 && rising < times.length && (times[rising] as number) > (times[rising - 1] as number)) rising++;
  if (rising === times.length) return undefined;
  // `Array.prototype.sort` is stable, and fast on runs that are already sorted or reversed.
  const all = Array.from(times.keys())
    .filter((row) => !Number.isNaN(times[row]))
    .sort((a, b) => (times[a] as number) - (times[b] as number));
  const kept: number[] = [];
  for (const row of all) {
    const before = kept.at(-1);
    if (before === undefined || times[before] !== times[row]) kept.push(row);
    else if (isEmpty(rows, before) || (keeps === 'last' && !isEmpty(rows, row))) kept[kept.length - 1] = row;
    else if (!keeps && !isEmpty(rows, row)) {
      const other = rows.values.find((column) => !Object.is(rows.valueAt(column, before), rows.valueAt(column, row)));
      if (!other) continue;
      const [first, second] = [before, row]
        .map((each) => rows.valueAt(other, each))
        .map((value) => (typeof value === 'string' ? quote(value) : String(value)));
      const message = `${formatWall(times[row] as number, kind !== 'dates')}${kind === 'instants' ? 'Z' : ''} has two values: ${second} here, and ${first} at ${place(before)}`;

      throw fileProblem(
        'ambiguous',
        place(row),
        message,
        `${CAUSES[kind]} with --duplicates first or --duplicates last.`,
      );
    }
  }
  return Uint32Array.from(kept);
}

/** The axis for sorted times, and their positions on it. `positions` is omitted if the times fill the whole axis. */
export function axisOf(
  calendar: Calendar,
  times: Float64Array,
  place: (index: number) => string,
): { axis: Axis; positions?: Uint32Array } {
  if (!(calendar instanceof RegularCalendar)) return { axis: new SparseAxis(Column.of(times), calendar) };
  if (times.length === 0) return { axis: new RegularAxis(calendar, 0, 0) };
  let index = 0;
  return withPlace(
    () => place(index),
    () => {
      const first = alignedIndex(calendar, times[0] as number);
      while (index < times.length && calendar.timeAt(first + index) === times[index]) index++;
      if (index === times.length) return { axis: new RegularAxis(calendar, first, times.length) };
      const positions = new Uint32Array(times.length);
      for (index = 0; index < times.length; index++)
        positions[index] = alignedIndex(calendar, times[index] as number) - first;
      return {
        axis: new RegularAxis(calendar, first, alignedIndex(calendar, times[--index] as number) - first + 1),
        positions,
      };
    },
  );
}
