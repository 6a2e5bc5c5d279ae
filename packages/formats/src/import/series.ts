import {
  alignedIndex,
  Column,
  DAY,
  DEFAULT_ATTRIBUTES,
  formatWall,
  inRange,
  quote,
  RegularAxis,
  RegularCalendar,
  Series,
  SparseAxis,
  Status,
  STATUS_KINDS,
  StatusState,
  Zone,
  type Axis,
  type Calendar,
  type Scalar,
  listed,
} from '@odsl/model';
import { cellText, isBlank } from '../cells.js';
import type { Grid } from '../grid.js';
import { findLayout, type Layout, confirmed } from '../layout.js';
import { LocalClock } from '../local-times.js';
import { at, fault } from '../problems.js';
import { calendarOfDates, calendarOfInstants } from './calendar.js';
import { labelOf, timeColumn, valueColumns, zoneWordOf } from './columns.js';
import { TimeReader, ValueReader, type Reading } from './readers.js';
import { Growing, Lines, notesOn, readRows } from './rows.js';

export interface SeriesRequest extends Reading {
  /** Whether each column of numbers is a series. */
  readonly takesAll: boolean;
  /** The calendar, and the zone of times that have no offset, for the columns of these names. */
  settings(names: readonly string[]): {
    calendar?: Calendar | undefined;
    zone?: Zone | undefined;
    storedZone?: Zone | undefined;
  };
  readonly duplicates?: 'first' | 'last' | undefined;
}

export interface Imported {
  readonly columns: readonly { readonly name: string; readonly series: Series }[];
  /** What was chosen without being asked for, as sentences. */
  readonly notes: readonly string[];
}

/** All that a pass over the file gathers, by row. */
class Rows {
  readonly walls = new Growing();
  /** Absent until a row has an offset. */
  offsets: Growing | undefined;
  readonly statuses = new Map<number, Status>();
  readonly lines = new Lines();
  hasLocalTimes = false;
  readonly remarks: number[];
  private readonly known = new Map<string, Status>();

  constructor(
    grid: Grid,
    layout: Layout,
    readonly time: TimeReader,
    readonly values: readonly ValueReader[],
    hasStatuses: boolean,
  ) {
    const { dates } = time;
    this.remarks = readRows(grid, layout, {
      timeIndex: time.column.index,
      clockIndex: time.column.clock,
      others: values.map(({ index }) => index),
      advice: () => time.advice(),
      take: (cells, line): boolean => {
        if (!time.read(cells, line)) return false;
        if (dates.nanos !== 0)
          throw fault(
            'badRow',
            grid.place(line),
            'The time is finer than a millisecond',
            'A series counts milliseconds. A schedule, made with --expiry, keeps nanoseconds.',
          );
        const row = this.walls.length;
        if (Number.isNaN(dates.offset)) this.hasLocalTimes = true;
        else if (!this.offsets) for (this.offsets = new Growing(); this.offsets.length < row;) this.offsets.push(NaN);
        this.lines.note(row, line);
        this.walls.push(dates.wall);
        this.offsets?.push(dates.offset);
        for (const value of values) value.read(cells, line);
        if (hasStatuses)
          at(
            () => grid.place(line),
            () => {
              this.readStatus(row, cells.slice(2, layout.names.length).map(cellText), layout);
            },
          );
        return true;
      },
    });
  }

  valueAt(column: ValueReader, row: number): Scalar {
    return column.others.get(row) ?? (column.numbers.values[row] as number);
  }

  private readStatus(row: number, texts: readonly string[], { names }: Layout): void {
    const key = JSON.stringify(texts);
    const kindAt = (index: number): (typeof STATUS_KINDS)[number] | undefined =>
      STATUS_KINDS.find((kind) => names[index + 2] === `status.${kind}`);
    const status =
      this.known.get(key) ??
      texts.reduce(
        (all, text, index) => (isBlank(text) ? all : all.with(StatusState.parse(text, kindAt(index)))),
        Status.NONE,
      );
    this.known.set(key, status);
    if (status !== Status.NONE) this.statuses.set(row, status);
  }
}

/** Reads a grid as series. It keeps nothing of the file but the columns that it takes. */
export function importSeries(grid: Grid, request: SeriesRequest): Imported {
  const found = findLayout(grid, request.headerLine);
  const column = timeColumn(found, request.time, request.dateFormat, grid);
  const layout = confirmed(found, (cells) => new TimeReader(column).read(cells, 0));
  const { names } = layout;
  const isExport =
    names[0] === 'time' && names[1] === 'value' && names.slice(2).every((name) => name.startsWith('status.'));

  const indexes =
    isExport && request.values.length === 0
      ? [1]
      : valueColumns(layout, request.values, [column.index, column.clock], request.takesAll, grid);
  if (indexes.length > 1 && !request.takesAll)
    throw fault(
      'ambiguous',
      grid.name,
      'One series cannot take several columns',
      'Give --to only an object, to import each under its name.',
    );

  const hasStatuses = isExport && names.length > 2;
  const readers = indexes.map((index) => new ValueReader(index, layout, grid, request, isExport));
  let rows = new Rows(grid, layout, new TimeReader(column), readers, hasStatuses);
  if (rows.walls.length === 0)
    throw fault(
      'malformed',
      grid.name,
      'It has no rows of data',
      'Check that it is the right file, and that it is whole.',
    );
  const time = rows.time.settled(grid, request.spell);
  if (readers.filter((reader) => reader.hasMisread).length > 0 || time)
    rows = new Rows(
      grid,
      layout,
      time ?? new TimeReader(column),
      readers.map((reader) => reader.again()),
      hasStatuses,
    );

  const nameOf = (index: number): string => names[index] || `column${index + 1}`;
  const { calendar: given, zone, storedZone } = request.settings(indexes.map(nameOf));
  const place = (row: number): string => grid.place(rows.lines.of(row));
  const holdsDates = given
    ? given.holdsDates
    : rows.walls.values.every((wall) => wall % DAY === 0) && !(zone && rows.offsets);
  if (!holdsDates && rows.hasLocalTimes && !zone && storedZone && storedZone !== Zone.UTC)
    throw fault(
      'ambiguous',
      grid.name,
      `Its times have no offset, and the stored series is in ${storedZone.name}`,
      `Give --timezone ${storedZone.name} or --timezone UTC.`,
    );
  const word = holdsDates || !rows.hasLocalTimes ? undefined : zoneWordOf(layout);
  if (word && (word === 'UTC' ? zone && zone !== Zone.UTC : !zone && word !== 'GMT'))
    throw fault(
      'ambiguous',
      grid.name,
      `A column says that its times are in ${word}`,
      zone ? 'Leave out --timezone.' : 'Name the zone with --timezone, such as Europe/Berlin.',
    );
  const times = timesOf(rows, holdsDates, zone, place);
  const order = inOrder(
    rows,
    times,
    request.duplicates,
    place,
    holdsDates ? 'dates' : !zone && rows.hasLocalTimes ? 'local' : 'instants',
  );
  const sorted = order ? Float64Array.from(order, (row) => times[row] as number) : times;
  const calendar = given ?? (holdsDates ? calendarOfDates : calendarOfInstants)(sorted);
  const { axis, positions } = axisOf(calendar, sorted, (index) => place(order?.[index] ?? index));

  const columns = rows.values.map((reader) => {
    const attributes = {
      ...DEFAULT_ATTRIBUTES,
      zone: zone ?? calendar.zone ?? Zone.UTC,
      ...(zone && { chosen: ['zone'] }),
    };
    const numbers = reader.numbers.values;
    const placed = (order ?? positions) ? new Float64Array(axis.length).fill(NaN) : numbers;
    if (placed !== numbers)
      for (let index = 0; index < sorted.length; index++)
        placed[positions?.[index] ?? index] = numbers[order?.[index] ?? index] as number;
    const series = new Series(axis.slice(0, axis.length), Column.of(placed), attributes);
    for (let index = 0; index < sorted.length && reader.others.size + rows.statuses.size > 0; index++) {
      const row = order?.[index] ?? index;
      series.store(positions?.[index] ?? index, rows.valueAt(reader, row), rows.statuses.get(row) ?? Status.NONE);
    }
    return { name: nameOf(reader.index), series };
  });
  const unused = names.filter(
    (name, index) => name !== '' && !isExport && ![column.index, column.clock, ...indexes].includes(index),
  );
  const isNoted = [
    [
      column.clock !== undefined,
      `The times are ${labelOf(layout, column.index)} with ${labelOf(layout, column.clock ?? 0)}.`,
    ],
    [column.firstHour !== undefined, `Hour ${column.firstHour} is the one that starts at midnight.`],
    [
      (column.rivals ?? []).length > 0,
      `The times are those of ${labelOf(layout, column.index)}. --time chooses another column.`,
    ],
    [
      request.takesAll && request.values.length === 0 && unused.length > 0,
      `It passed over ${listed(unused, 'and')}, for holding no numbers.`,
    ],
    [column.format !== request.dateFormat, `The times were read as --date-format ${column.format}.`],
    [
      !holdsDates && rows.hasLocalTimes && !zone,
      'Times with no offset were read as UTC. --timezone names another zone.',
    ],
    [!given, `The calendar ${calendar.code} was inferred. --calendar chooses another.`],
    [
      sorted.length < times.length,
      `It passed over ${times.length - sorted.length} of the rows, for a time that is repeated or does not exist.`,
    ],
    ...rows.values.map(
      ({ others, isNumeric, index }) =>
        [!isNumeric && others.size > 0, `${labelOf(layout, index)} does not hold numbers.`] as const,
    ),
  ] as const;
  return {
    columns,
    notes: [...notesOn(grid, layout, rows.remarks), ...isNoted.flatMap(([applies, note]) => (applies ? note : []))],
  };
}

/** The time of each row on its calendar. It is NaN for an empty row at a time that the clocks skip. */
function timesOf(
  rows: Rows,
  holdsDates: boolean,
  zone: Zone | undefined,
  place: (row: number) => string,
): Float64Array {
  const [times, offsets] = [rows.walls.values, rows.offsets?.values];
  const clock = zone && zone !== Zone.UTC ? new LocalClock(zone) : undefined;
  const isNewestFirst = (times[0] as number) > (times.at(-1) as number);
  let row = 0;
  at(
    () => place(row),
    () => {
      for (let step = 0; step < times.length; step++) {
        row = isNewestFirst ? times.length - 1 - step : step;
        const wall = inRange(times[row] as number);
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

/** The rows in the order of their times, one for each. It is absent if that is all of them as they stand. */
function inOrder(
  rows: Rows,
  times: Float64Array,
  keeps: SeriesRequest['duplicates'],
  place: (row: number) => string,
  kind: keyof typeof CAUSES,
): Uint32Array | undefined {
  let rising = Number.isNaN(times[0]) ? 0 : 1;
  while (rising > 0 && rising < times.length && (times[rising] as number) > (times[rising - 1] as number)) rising++;
  if (rising === times.length) return undefined;
  // An array's sort is stable, and finds the runs that are in order or reversed already.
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

      throw fault('ambiguous', place(row), message, `${CAUSES[kind]} with --duplicates first or --duplicates last.`);
    }
  }
  return Uint32Array.from(kept);
}

/** The axis of some sorted times, and their positions on it unless they fill it. */
function axisOf(
  calendar: Calendar,
  times: Float64Array,
  place: (index: number) => string,
): { axis: Axis; positions?: Uint32Array } {
  if (!(calendar instanceof RegularCalendar)) return { axis: new SparseAxis(Column.of(times), calendar) };
  if (times.length === 0) return { axis: new RegularAxis(calendar, 0, 0) };
  let index = 0;
  return at(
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
