import type { Cell, Note } from '../grid.js';
import { widthOf } from '../layout.js';
import { fileProblem } from '../problems.js';
import { Lines, NumberBuffer } from './buffers.js';
import { Keys, Partition } from './keys.js';
import type { Plan } from './plan.js';
import { RowScan } from './rows.js';
import { indexesOf } from './time-columns.js';
import { TimeReader } from './time-reader.js';
import { UnusedColumns } from './unused-columns.js';
import { ValueReader } from './value-reader.js';

/** Everything that one pass over a table collects, by row. */
export class Rows {
  readonly walls: NumberBuffer;
  /** The UTC offset of each row, or NaN. Undefined until some row has an offset. */
  offsets: NumberBuffer | undefined;
  /** The number of each row's period, or NaN. Empty if the time is in one column. */
  readonly periods = new NumberBuffer();
  /** The cells of each row, if the table has extra columns. */
  readonly cells: (readonly Cell[])[] = [];
  readonly lines = new Lines();
  /** The rows that are passed over for a bad value. They stay until their times have shown how the others are counted. */
  readonly skipped = new Set<number>();
  hasLocalTimes = false;
  hasPeriods = false;
  readonly scan: RowScan;
  private readonly keyIndexes: readonly number[];
  private readonly keys: Keys;
  private readonly keyIds: NumberBuffer;
  readonly unused: UnusedColumns;

  /** Reads a table. It takes a second pass if the first guessed a decimal mark or a date order wrongly. */
  static read(plan: Plan): Rows {
    const readers = plan.values.map((index) => new ValueReader(index, plan, plan.isExport));
    const rows = new Rows(plan, new TimeReader(plan.time, plan.spell), readers);
    if (rows.walls.length === rows.skipped.size)
      throw fileProblem(
        'malformed',
        plan.grid.name,
        'It has no rows of data',
        plan.options.skipBad
          ? `Leave out ${plan.spell('skipBad')}, to see why.`
          : 'Check that it is the right file, and that it is whole.',
      );
    const time = rows.time.settled(plan.grid);
    if (!time && !readers.some((reader) => reader.hasMisread)) return rows;
    return new Rows(
      plan,
      time ?? new TimeReader(plan.time, plan.spell),
      readers.map((reader) => reader.again()),
    );
  }

  private constructor(
    readonly plan: Plan,
    readonly time: TimeReader,
    readonly values: readonly ValueReader[],
  ) {
    this.keyIndexes = plan.tenor === undefined ? plan.keys : [...plan.keys, plan.tenor];
    const [times, all] = [indexesOf(plan.time), [...indexesOf(plan.time), ...this.keyIndexes, ...plan.values]];
    this.walls = new NumberBuffer(plan.grid.expectedRows);
    this.keyIds = new NumberBuffer(plan.grid.expectedRows);
    this.keys = new Keys(plan, this.keyIndexes);
    this.unused = new UnusedColumns(plan, [...all, ...plan.extras]);
    this.scan = new RowScan(plan, {
      times,
      values: plan.values,
      all,
      advice: (): string => time.advice(),
      // With one date for all rows, a note is known only by having a single cell.
      take: (cells, line): boolean => (times.length > 0 || widthOf(cells) > 1) && this.take(cells, line),
    });
  }

  private take(cells: readonly Cell[], line: number): boolean {
    const { time, values, plan } = this;
    if (!time.read(cells, line)) return false;
    if (time.nanos !== 0)
      throw fileProblem(
        'badRow',
        plan.grid.place(line),
        'The time is finer than a millisecond',
        `A series counts milliseconds. A schedule, made with ${plan.spell('expiry')}, keeps nanoseconds.`,
      );
    try {
      for (const value of values) value.read(cells, line);
    } catch (error) {
      if (plan.options.skipBad) this.keepSkipped(cells, line);
      throw error;
    }
    this.keep(cells, line);
    this.unused.see(cells);
    return true;
  }

  private keepSkipped(cells: readonly Cell[], line: number): void {
    this.skipped.add(this.walls.length);
    for (const value of this.values) value.read([], line);
    this.keep(cells, line);
  }

  private keep(cells: readonly Cell[], line: number): void {
    const { time, values, plan } = this;
    if (this.keyIndexes.length > 0) this.keyIds.push(this.keys.idOf(cells));
    for (const value of values) value.keep();
    const row = this.walls.length;
    if (Number.isNaN(time.offset)) this.hasLocalTimes = true;
    else if (!this.offsets)
      for (this.offsets = new NumberBuffer(plan.grid.expectedRows); this.offsets.length < row;) this.offsets.push(NaN);
    this.lines.note(row, line);
    this.walls.push(time.wall);
    this.offsets?.push(time.offset);
    if (plan.time.clock.length > 0) {
      this.periods.push(time.period);
      this.hasPeriods ||= !Number.isNaN(time.period);
    }
    if (plan.extras.length > 0) this.cells.push(cells);
  }

  /** The rows of each key. A table with no keys is one group. */
  groups(): Group[] {
    if (this.keyIndexes.length === 0) return [new Group(this, [], undefined)];
    const partition = new Partition(this.keyIds.values, this.keys.texts.length);
    return this.keys.texts
      .map((key, id) => new Group(this, key, (column) => partition.partOf(column, id)))
      .filter((group) => group.skippedCount < group.walls.length);
  }

  isEmpty(row: number): boolean {
    return this.values.every(({ numbers, others }) => Number.isNaN(numbers.at(row)) && !others.has(row));
  }

  place(row: number): string {
    return this.plan.grid.place(this.lines.of(row));
  }

  notes(): Note[] {
    return [...this.scan.notes(), ...this.unused.notes()];
  }
}

/** The rows of one key in one file, in the file's order. */
export class Group {
  /** Both may be changed, to make the number of a period into a time. A wall time of NaN leaves its row out. */
  readonly walls: Float64Array;
  offsets: Float64Array | undefined;
  private numbers: Float64Array | undefined;

  /** A group with no `partOf` has every row. */
  constructor(
    readonly rows: Rows,
    readonly key: readonly string[],
    private readonly partOf: ((column: NumberBuffer | 'rows') => Float64Array) | undefined,
  ) {
    this.walls = this.part(rows.walls);
    this.offsets = rows.offsets && this.part(rows.offsets);
  }

  rowAt(at: number): number {
    return this.partOf ? ((this.numbers ??= this.partOf('rows'))[at] as number) : at;
  }

  get skippedCount(): number {
    const { skipped } = this.rows;
    return skipped.size === 0 ? 0 : this.walls.filter((_, at) => skipped.has(this.rowAt(at))).length;
  }

  /** This group's part of a column. */
  part(column: NumberBuffer): Float64Array {
    return this.partOf?.(column) ?? column.values;
  }
}
