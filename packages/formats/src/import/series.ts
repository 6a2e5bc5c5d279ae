import { Column, DAY, DEFAULT_ATTRIBUTES, listed, Series, Status, Zone, type Calendar } from '@odsl/model';
import type { Grid } from '../grid.js';
import { findLayout, withHeaderVerified } from '../layout.js';
import { fileProblem } from '../problems.js';
import { calendarOfDates, calendarOfInstants } from './calendar.js';
import { labelOf, timeColumn, valueColumns, zoneWordOf } from './columns.js';
import { axisOf, inOrder, timesOf } from './placing.js';
import { TimeReader, ValueReader, type ReaderOptions } from './readers.js';
import { notesOn } from './rows.js';
import { Rows } from './series-rows.js';

export interface SeriesRequest extends ReaderOptions {
  /** Whether every numeric column is imported, each as a series. */
  readonly takesAll: boolean;
  /** Returns the calendar for the named columns, and the zone for times that have no offset. */
  settings(names: readonly string[]): {
    calendar?: Calendar | undefined;
    zone?: Zone | undefined;
    storedZone?: Zone | undefined;
  };
  readonly duplicates?: 'first' | 'last' | undefined;
}

export interface Imported {
  readonly columns: readonly { readonly name: string; readonly series: Series }[];
  /** Sentences that tell the user which choices were made automatically. */
  readonly notes: readonly string[];
}

/** Reads a grid as series. Only the imported columns are kept in memory. */
export function importSeries(grid: Grid, request: SeriesRequest): Imported {
  const found = findLayout(grid, request.headerLine);
  const column = timeColumn(found, request.time, request.dateFormat, grid);
  const layout = withHeaderVerified(found, (cells) => new TimeReader(column).read(cells, 0));
  const { names } = layout;
  const isExport =
    names[0] === 'time' && names[1] === 'value' && names.slice(2).every((name) => name.startsWith('status.'));

  const indexes =
    isExport && request.values.length === 0
      ? [1]
      : valueColumns(layout, request.values, [column.index, column.clock], request.takesAll, grid);
  if (indexes.length > 1 && !request.takesAll)
    throw fileProblem(
      'ambiguous',
      grid.name,
      'One series cannot take several columns',
      'Give --to only an object, to import each under its name.',
    );

  const hasStatuses = isExport && names.length > 2;
  const readers = indexes.map((index) => new ValueReader(index, layout, grid, request, isExport));
  let rows = new Rows(grid, layout, new TimeReader(column), readers, hasStatuses);
  if (rows.walls.length === 0)
    throw fileProblem(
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
    throw fileProblem(
      'ambiguous',
      grid.name,
      `Its times have no offset, and the stored series is in ${storedZone.name}`,
      `Give --timezone ${storedZone.name} or --timezone UTC.`,
    );
  const word = holdsDates || !rows.hasLocalTimes ? undefined : zoneWordOf(layout);
  if (word && (word === 'UTC' ? zone && zone !== Zone.UTC : !zone && word !== 'GMT'))
    throw fileProblem(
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
  const candidateNotes = [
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
    notes: [
      ...notesOn(grid, layout, rows.remarks),
      ...candidateNotes.flatMap(([applies, note]) => (applies ? note : [])),
    ],
  };
}
