import {
  checkedNanos,
  checkedValue,
  checkInterval,
  formatWall,
  joinTaus,
  newTaus,
  OdslError,
  quote,
  setTime,
  sliceTaus,
  sortTaus,
  toNanos,
  Zone,
  type Taus,
} from '@odsl/model';
import { cellText } from '../cells.js';
import { DateColumn } from '../dates.js';
import type { Cell, Grid } from '../grid.js';
import { findLayout, withHeaderVerified, type Layout } from '../layout.js';
import { fileProblem, FORMAT_PROBLEMS, withPlace } from '../problems.js';
import { columnNamed, countOf, findColumn, valueColumns } from './columns.js';
import { TimeReader, ValueReader, type ReaderOptions } from './readers.js';
import { notesOn, readRows } from './rows.js';

export interface TauRequest extends ReaderOptions {
  readonly expiry?: string | undefined;
  readonly zone?: Zone | undefined;
}

const firstColumnNamed = (layout: Layout, names: readonly string[]): number | undefined =>
  names.flatMap((name) => findColumn(layout, name))[0];
const [VALID, EXPIRY] = [
  ['valid_ns', 'valid'],
  ['expiry_ns', 'expiry'],
];

/** Whether the grid has columns named `valid` and `expiry` (or `valid_ns` and `expiry_ns`), as a file of Taus does. */
export function holdsTaus(grid: Grid, headerLine: number | undefined): boolean {
  const layout = findLayout(grid, headerLine);
  return firstColumnNamed(layout, VALID) !== undefined && firstColumnNamed(layout, EXPIRY) !== undefined;
}

const BLOCK = 1 << 14;

/** Reads a grid as Taus, which count as appended in row order. A row with no value is skipped. */
export function importTaus(grid: Grid, request: TauRequest): { taus: Taus; notes: string[] } {
  const isTime = (cell: Cell): boolean =>
    /^-?\d+$/.test(cellText(cell)) || new DateColumn(request.dateFormat).read(cell, 0);
  const layout = withHeaderVerified(findLayout(grid, request.headerLine), (cells) => cells.filter(isTime).length > 1);
  const dated = [...layout.names.keys()].filter((index) => countOf(layout, index, 'date') > 0);
  const valid =
    request.time === undefined
      ? (firstColumnNamed(layout, VALID) ?? dated[0])
      : columnNamed(layout, request.time, '--time', grid);
  const expiry =
    request.expiry === undefined
      ? (firstColumnNamed(layout, EXPIRY) ?? dated.find((index) => index !== valid))
      : columnNamed(layout, request.expiry, '--expiry', grid);
  if (valid === undefined || expiry === undefined)
    throw fileProblem(
      'malformed',
      grid.name,
      'A schedule needs two columns of times',
      'Name them with --time and --expiry.',
    );
  const [index = 0, other] = valueColumns(layout, request.values, [valid, expiry], false, grid);
  if (other !== undefined)
    throw fileProblem('ambiguous', grid.name, 'A schedule takes one column of values', 'Choose one with --value.');

  const pass = (times: readonly [TimeReader, TimeReader], values: ValueReader): { taus: Taus; notes: string[] } => {
    const blocks: Taus[] = [];
    let [count, empty, isLocal] = [0, 0, false];
    const nanosOf = (reader: TimeReader, cells: readonly Cell[], line: number): bigint | undefined => {
      const text = cellText(cells[reader.column.index]);
      if (request.dateFormat === undefined && /^-?\d{1,30}$/.test(text)) return checkedNanos(BigInt(text), text);
      if (!reader.read(cells, line)) return undefined;
      const { wall, offset, nanos } = reader.dates;
      isLocal ||= Number.isNaN(offset);
      return checkedNanos(
        toNanos(Number.isNaN(offset) ? instantOf(wall, request.zone ?? Zone.UTC) : wall - offset) + BigInt(nanos),
        text,
      );
    };
    const remarks = readRows(grid, layout, {
      timeIndex: valid,
      others: [expiry, index],
      advice: () => `${times[0].advice()} A whole number is nanoseconds.`,
      take: (cells, line): boolean => {
        const [from, to] = times.map((reader) =>
          withPlace(
            () => grid.place(line),
            () => nanosOf(reader, cells, line),
          ),
        );
        if (from === undefined) return false;
        if (to === undefined)
          throw fileProblem(
            'badRow',
            grid.place(line),
            `${quote(cellText(cells[expiry]))} is not an expiry`,
            'For an interval with no end, write 9223372036854775807.',
          );
        values.read(cells, line);
        if (values.others.size > 0)
          throw fileProblem(
            'badRow',
            grid.place(line),
            `${quote(cellText(cells[index]))} is not a number`,
            'A Tau holds a number.',
          );
        if (values.numbers.isMissingAt(values.numbers.length - 1)) return ++empty > 0;
        if (count % BLOCK === 0) blocks.push(newTaus(BLOCK));
        const block = blocks.at(-1) as Taus;
        withPlace(
          () => grid.place(line),
          () => {
            // While the date order is ambiguous, the check is left to the second pass.
            if (!times.some(({ dates }) => dates.ambiguousCell)) checkInterval(from, to);
            block.values[count % BLOCK] = checkedValue(values.numbers.values.at(-1) as number);
          },
        );
        setTime(block.valid, count % BLOCK, from);
        setTime(block.expiry, count++ % BLOCK, to);
        return true;
      },
    });
    const notes = [
      ...notesOn(grid, layout, remarks),
      ...(empty > 0 ? [`It passed over ${empty} of the rows, for having no value.`] : []),
      ...(isLocal && !request.zone ? ['Times with no offset were read as UTC. --timezone names another zone.'] : []),
    ];
    return { taus: sortTaus(sliceTaus(joinTaus(blocks), 0, count)), notes };
  };

  const readers = (order?: number): [TimeReader, TimeReader] => [
    new TimeReader({ index: valid, format: request.dateFormat }, order),
    new TimeReader({ index: expiry, format: request.dateFormat }, order),
  ];
  const [times, values] = [readers(), new ValueReader(index, layout, grid, request)];
  const first = pass(times, values);
  // Both columns use the same date order, so either may reveal it.
  const order = times[0].dates.possible & times[1].dates.possible;
  for (const reader of times) {
    reader.dates.possible = order || reader.dates.possible;
    reader.settled(grid, request.spell);
  }
  return values.hasMisread || times.some(({ dates }) => dates.ambiguousCell)
    ? pass(readers(order || times[0].dates.possible), values.again())
    : first;
}

/** Refuses a local time that occurs twice: rows of Taus may come in any order, so only an offset could say which. */
function instantOf(wall: number, zone: Zone): number {
  if (zone === Zone.UTC || zone.instantsOf(wall).length < 2) return zone === Zone.UTC ? wall : zone.toInstant(wall);
  throw new OdslError(
    FORMAT_PROBLEMS.ambiguous,
    `The clocks of ${zone.name} show ${formatWall(wall, true)} twice`,
    'Write that time with its offset, such as +02:00.',
  );
}
