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
import type { Cell } from '../grid.js';
import { note, warning, type Note } from '../grid.js';
import { withHeaderVerified, type Layout } from '../layout.js';
import { fileProblem, FORMAT_PROBLEMS, withPlace } from '../problems.js';
import { columnNamed, countOf, findColumn, valueColumns } from './columns.js';
import { RowScan } from './rows.js';
import { mergeNotes, type Source } from './source.js';
import { TimeReader } from './time-reader.js';
import { UnusedColumns } from './unused-columns.js';
import { ValueReader } from './value-reader.js';

const firstColumnNamed = (layout: Layout, names: readonly string[]): number | undefined =>
  names.flatMap((name) => findColumn(layout, name))[0];
const [VALID, EXPIRY] = [
  ['valid_ns', 'valid'],
  ['expiry_ns', 'expiry'],
];

/** Whether the table has columns named `valid` and `expiry` (or `valid_ns` and `expiry_ns`), as a file of Taus does. */
export const holdsTaus = ({ layout }: Source): boolean =>
  firstColumnNamed(layout, VALID) !== undefined && firstColumnNamed(layout, EXPIRY) !== undefined;

const BLOCK = 1 << 14;

interface ReadTaus {
  readonly taus: Taus;
  readonly notes: readonly Note[];
}

/** Reads tables as Taus, which count as appended in row order. A row with no value is skipped. */
export function importTaus(sources: readonly Source[]): ReadTaus {
  const files = sources.map((source) => ({ name: source.grid.name, ...readTaus(source) }));
  return { taus: sortTaus(joinTaus(files.map(({ taus }) => taus))), notes: mergeNotes(files) };
}

function readTaus(given: Source): ReadTaus {
  const { grid, options, zone, spell } = given;
  const isTime = (cell: Cell): boolean =>
    /^-?\d+$/.test(cellText(cell)) || new DateColumn(options.dateFormat).read(cell, 0);
  const layout = withHeaderVerified(given.layout, (cells) => cells.filter(isTime).length > 1);
  const source = { ...given, layout, isNamed: true };
  const dated = [...layout.names.keys()].filter((index) => countOf(layout, index, 'date') > 0);
  const valid =
    options.time === undefined
      ? (firstColumnNamed(layout, VALID) ?? dated[0])
      : columnNamed(source, options.time, 'time');
  const expiry =
    options.expiry === undefined
      ? (firstColumnNamed(layout, EXPIRY) ?? dated.find((index) => index !== valid))
      : columnNamed(source, options.expiry, 'expiry');
  if (valid === undefined || expiry === undefined)
    throw fileProblem(
      'malformed',
      grid.name,
      'A schedule needs two columns of times',
      `Name them with ${spell('time')} and ${spell('expiry')}.`,
    );
  const [index = 0, other] = valueColumns(source, [valid, expiry]);
  if (other !== undefined)
    throw fileProblem(
      'ambiguous',
      grid.name,
      'A schedule takes one column of values',
      `Choose one with ${spell('value')}.`,
    );

  const pass = (times: readonly [TimeReader, TimeReader], values: ValueReader): ReadTaus => {
    const blocks: Taus[] = [];
    let [count, empty, isLocal] = [0, 0, false];
    const nanosOf = (reader: TimeReader, cells: readonly Cell[], line: number): bigint | undefined => {
      const text = cellText(cells[reader.columns.dates[0] ?? 0]);
      if (options.dateFormat === undefined && /^-?\d{1,30}$/.test(text)) return checkedNanos(BigInt(text), text);
      if (!reader.read(cells, line)) return undefined;
      const { wall, offset, nanos } = reader;
      isLocal ||= Number.isNaN(offset);
      return checkedNanos(
        toNanos(Number.isNaN(offset) ? instantOf(wall, zone ?? Zone.UTC) : wall - offset) + BigInt(nanos),
        text,
      );
    };
    const unused = new UnusedColumns(source, [valid, expiry, index]);
    const scan = new RowScan(source, {
      times: [valid],
      values: [expiry, index],
      all: [valid, expiry, index],
      advice: (): string => `${times[0].advice()} A whole number is nanoseconds.`,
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
        if (values.other !== undefined)
          throw fileProblem(
            'badRow',
            grid.place(line),
            `${quote(cellText(cells[index]))} is not a number`,
            'A Tau holds a number.',
          );
        unused.see(cells);
        if (Number.isNaN(values.number)) return ++empty > 0;
        if (count === blocks.length * BLOCK) blocks.push(newTaus(BLOCK));
        const block = blocks.at(-1) as Taus;
        withPlace(
          () => grid.place(line),
          () => {
            // While the date order is ambiguous, the check is left to the second pass.
            if (!times.some(({ dates }) => dates.ambiguousCell)) checkInterval(from, to);
            block.values[count % BLOCK] = checkedValue(values.number);
          },
        );
        setTime(block.valid, count % BLOCK, from);
        setTime(block.expiry, count++ % BLOCK, to);
        return true;
      },
    });
    const notes = [
      ...scan.notes(),
      ...unused.notes(false),
      ...(empty > 0 ? [note(`It passed over ${empty} of the rows, for having no value.`)] : []),
      ...(isLocal && !zone
        ? [warning(`Times with no offset were read as UTC. ${spell('timezone')} names another zone.`)]
        : []),
    ];
    return { taus: sliceTaus(joinTaus(blocks), 0, count), notes };
  };

  const readers = (order?: number): [TimeReader, TimeReader] => [
    new TimeReader({ dates: [valid], clock: [], format: options.dateFormat }, spell, order),
    new TimeReader({ dates: [expiry], clock: [], format: options.dateFormat }, spell, order),
  ];
  const [times, values] = [readers(), new ValueReader(index, source)];
  const first = pass(times, values);
  // Both columns use the same date order, so either may reveal it.
  const order = times[0].dates.possible & times[1].dates.possible;
  for (const reader of times) {
    reader.dates.possible = order || reader.dates.possible;
    reader.settled(grid);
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
