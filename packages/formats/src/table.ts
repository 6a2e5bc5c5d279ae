import { Moment, noteAllocation, Zone } from '@odsl/model';
import { isUnsettled, settleMark } from './ambiguity.js';
import { booleanOf, cellText, isAbsent, isBlank, isPeriodCode, kindOf, unescapeTextCell } from './cells.js';
import { DateColumn } from './dates.js';
import type { Cell, Grid } from './grid.js';
import { checkExtraCells, findLayout, isComment, TOTAL_WORD, widthOf } from './layout.js';
import { isNewestFirst, LocalClock } from './local-times.js';
import { COMMA, NumberColumn, POINT } from './numbers.js';
import type { OptionFormatter } from './options.js';
import { fileProblem, withPlace } from './problems.js';

export interface TableOptions {
  readonly headerLine?: number | undefined;
  /** The number of lines between the header and the data. */
  readonly skip?: number | undefined;
  readonly decimal?: '.' | ',' | undefined;
  readonly dateFormat?: string | undefined;
  readonly zone?: Zone | undefined;
  readonly keepsText?: boolean | undefined;
  readonly spell: OptionFormatter;
}

/** A missing number is NaN, and any other missing value is null. */
export type Field = string | number | bigint | boolean | Moment | null;

export interface Table {
  /** The names are unique, and none is empty. */
  readonly names: readonly string[];
  readonly columns: readonly (readonly Field[])[];
  readonly lines: readonly number[];
}

interface Row {
  readonly cells: readonly Cell[];
  readonly line: number;
}

/** Reads a whole grid into memory, and gives each column a single type. */
export function readTable(grid: Grid, options: TableOptions): Table {
  const layout = findLayout(grid, options.headerLine);
  if (!layout.hasHeader && options.headerLine === undefined)
    throw fileProblem(
      'ambiguous',
      grid.place(layout.top + 1),
      'The first row looks like data, not like a header',
      `If there is no header give ${options.spell('header', '0')}, and otherwise its line.`,
    );
  const rows: Row[] = [];
  grid.each((cells, line) => {
    noteAllocation();
    const isRemark = typeof cells[0] === 'string' && cells[0].startsWith('# ') && isComment(cells);
    if (line > layout.top + (options.skip ?? 0) && widthOf(cells) > 0 && !isRemark) rows.push({ cells, line });
    return true;
  });
  if (options.skip === undefined && startsWithUnits(rows)) rows.shift();
  while (isFooter(rows, layout.names.length)) rows.pop();
  for (const { cells, line } of layout.hasHeader ? rows : []) checkExtraCells(cells, layout.names.length, line, grid);

  const width = rows.reduce((most, { cells }) => Math.max(most, widthOf(cells)), layout.names.length);
  const cells = Array.from({ length: width }, (_, column) => rows.map((row) => row.cells[column] ?? ''));
  const lines = rows.map(({ line }) => line);
  const given = options.decimal && (options.decimal === '.' ? POINT : COMMA);
  const numbers = cells.map((column) =>
    options.keepsText ? undefined : readAll(new NumberColumn(given), column, lines),
  );
  const numeric = numbers.filter((each) => each !== undefined);
  const columns = cells.map((column, index) => {
    const reader = numbers[index];
    const typed = reader ? numbersOf(column, settleMark(reader, numeric, grid, options.spell)) : undefined;
    const other = (): Field[] | undefined => booleansOf(column) ?? datesOf(column, lines, grid, options);
    return (
      typed ??
      (options.keepsText ? undefined : other()) ??
      column.map((cell) => (isBlank(cell) ? null : unescapeTextCell(cell)))
    );
  });
  const taken = new Set<string>();
  const names = columns.map((_, index) => {
    const name = layout.names[index] || `column${index + 1}`;
    const free = taken.has(name) ? `${name}_${index + 1}` : name;
    taken.add(free);
    return free;
  });
  return { names, columns, lines };
}

/**
 * Whether the first row holds units: it has no date where the next row has one, and words only above dates and numbers.
 */
function startsWithUnits([first, next]: readonly Row[]): boolean {
  const [above = [], below = []] = [first, next].map((row) => row?.cells.map(kindOf));
  const isUnit = (kind: string, at: number): boolean => kind === 'absent' || (kind === 'text' && below[at] !== 'text');
  return (
    below.includes('date') && above.every(isUnit) && above.some((kind, at) => kind === 'text' && below[at] === 'number')
  );
}

/** Whether the last row is a note or a total. That needs evidence, since a short row of text may well be data. */
function isFooter(rows: readonly Row[], width: number): boolean {
  const [first, before, last] = [rows[0], rows.at(-2), rows.at(-1)];
  if (!first || !before || !last || kindOf(last.cells[0]) !== 'text') return false;
  const text = cellText(last.cells[0]);
  const isUnlike = !['text', 'absent'].includes(kindOf(first.cells[0]));
  const isProse = last.cells.every(
    (cell, at) => isBlank(cell) || (kindOf(cell) === 'text' && (at === 0 || /^ \S/.test(cell as string))),
  );
  const standsApart = last.line > before.line + 1 || /:|\S+ \S+ \S+/.test(text);
  return (isUnlike && TOTAL_WORD.test(text)) || (width > 1 && isProse && (isUnlike || standsApart));
}

/** Reads every cell, and returns the reader if the column is not empty and all its values are numbers. */
function readAll(reader: NumberColumn, cells: readonly Cell[], lines: readonly number[]): NumberColumn | undefined {
  const fits = cells.every((cell, at) => reader.read(cell, lines[at] ?? 0) !== undefined || isAbsent(cell));
  return fits && !cells.every((cell) => isBlank(cell) || cell === 'NA') ? reader : undefined;
}

/** Whole numbers that a float would round become `bigint` instants. If one exceeds 64 bits, the column stays text. */
function numbersOf(cells: readonly Cell[], mark: number): Field[] | undefined {
  const reader = new NumberColumn(POINT | COMMA, mark);
  const numbers = cells.map((cell) => {
    const number = reader.read(cell, 0) ?? NaN;
    return Math.abs(number) > Number.MAX_SAFE_INTEGER && /^-?\d+$/.test(cellText(cell))
      ? BigInt(cellText(cell))
      : number;
  });
  return numbers.some((each) => typeof each === 'bigint' && BigInt.asIntN(64, each) !== each) ? undefined : numbers;
}

function booleansOf(cells: readonly Cell[]): Field[] | undefined {
  const fits = cells.every((cell) => booleanOf(cell) !== undefined || isAbsent(cell)) && !cells.every(isAbsent);
  return fits ? cells.map((cell) => booleanOf(cell) ?? null) : undefined;
}

/** Returns undefined if the date order is ambiguous, so that the column stays text and no wrong date is made. */
export function datesOf(
  cells: readonly Cell[],
  lines: readonly number[],
  grid: Grid,
  { dateFormat, zone }: Pick<TableOptions, 'dateFormat' | 'zone'>,
): Field[] | undefined {
  const reads = (reader: DateColumn): boolean =>
    cells.every((cell) => (reader.read(cell, 0) && reader.nanos === 0) || isAbsent(cell));
  const format = dateFormat !== undefined && reads(new DateColumn(dateFormat)) ? dateFormat : undefined;
  if (format === undefined && cells.every((cell) => isPeriodCode(cell) || isAbsent(cell))) return undefined;
  const trial = new DateColumn(format);
  if (cells.every(isAbsent) || !reads(trial) || isUnsettled(trial)) return undefined;
  const reader = new DateColumn(format, trial.possible);
  const written = cells.map((cell) =>
    reader.read(cell, 0) ? { wall: reader.wall, offset: reader.offset, hasClock: reader.hasClock } : undefined,
  );
  const present = written.flatMap((each, row) => (each ? [row] : []));
  const walls = present.map((row) => written[row]?.wall ?? 0);
  const clock = zone && written.some((each) => each?.hasClock) ? new LocalClock(zone) : undefined;
  const dates: Field[] = cells.map(() => null);
  for (const row of isNewestFirst(walls) ? present.reverse() : present) {
    const { wall, offset } = written[row] as NonNullable<(typeof written)[number]>;
    const given = zone && (clock || zone === Zone.UTC ? zone : 'script');
    const writtenIn = Number.isNaN(offset) ? (given ?? 'file') : Zone.fixed(offset);
    const time = (): number => (Number.isNaN(offset) ? (clock?.instantOf(wall) ?? wall) : wall - offset);
    dates[row] = withPlace(
      () => grid.place(lines[row] ?? 0),
      () => new Moment(time(), undefined, writtenIn),
    );
  }
  return dates;
}
