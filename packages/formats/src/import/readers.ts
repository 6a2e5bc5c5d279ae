import { quote, type Scalar } from '@odsl/model';
import { isUnsettled, settleMark, unsettledOrder } from '../ambiguity.js';
import { booleanOf, cellText, isAbsent, isBlank, unescapeTextCell } from '../cells.js';
import { DateColumn } from '../dates.js';
import type { Cell, Grid } from '../grid.js';
import type { Layout } from '../layout.js';
import { COMMA, NumberColumn, POINT } from '../numbers.js';
import { fileProblem, type OptionFormatter } from '../problems.js';
import { countOf, labelOf, type TimeColumn } from './columns.js';
import { NumberBuffer } from './rows.js';

/** The options that all imports share. */
export interface ReaderOptions {
  readonly time?: string | undefined;
  readonly values: readonly string[];
  readonly headerLine?: number | undefined;
  readonly dateFormat?: string | undefined;
  readonly decimal?: '.' | ',' | undefined;
  readonly spell: OptionFormatter;
}

/** Reads the time of each row. */
export class TimeReader {
  readonly dates: DateColumn;
  private sample = '';
  private isPastDay = false;

  constructor(
    readonly column: TimeColumn,
    private readonly order?: number,
  ) {
    this.dates = new DateColumn(column.format, order);
  }

  read(cells: readonly Cell[], line: number): boolean {
    const { index, clock } = this.column;
    const cell = clock === undefined ? (cells[index] ?? '') : `${cellText(cells[index])} ${this.clockOf(cells[clock])}`;
    if (this.dates.ambiguousCell === undefined && typeof cell === 'string') this.sample = cell;
    return this.dates.read(cell, line);
  }

  /** The time of day in a cell. A period such as `14:00-15:00` is read as its start. */
  private clockOf(cell: Cell | undefined): string {
    const [{ firstHour }, text] = [this.column, cellText(cell).replace(/\s*[-–].*/, '')];
    const hour = firstHour !== undefined && /^\d+$/.test(text) ? Number(text) - firstHour : NaN;
    this.isPastDay = hour >= 24;
    return hour < 24 ? `${hour}:00` : text;
  }

  advice(): string {
    const { proof } = this.dates;
    if (this.isPastDay)
      return 'Hours are read as times on the clock. If they count the periods of a day, of which one day has 25, read the file in a script with ${csv:…}.';
    if (this.column.format !== undefined)
      return `The dates are read as ${this.column.format}. Mend the row, or give another --date-format.`;
    const order = proof ? ` The date ${proof.text} on line ${proof.line} set the order of day and month.` : '';
    return `Mend the row, or give the dates' pattern with --date-format.${order}`;
  }

  /** Returns a reader for a second pass, if the first pass may have used the wrong date order. */
  settled(grid: Grid, spell: OptionFormatter): TimeReader | undefined {
    if (isUnsettled(this.dates)) throw unsettledOrder(this.dates, this.sample.trim(), grid, spell);
    return this.order === undefined && this.dates.ambiguousCell && this.dates.possible > 1
      ? new TimeReader(this.column, this.dates.possible)
      : undefined;
  }
}

/** Reads one column of values: numbers if its first rows have any, and otherwise text or booleans. */
export class ValueReader {
  readonly numbers = new NumberBuffer();
  /** The values that are not numbers, by their rows. */
  readonly others = new Map<number, Scalar>();
  readonly isNumeric: boolean;
  private readonly isBoolean: boolean;
  private readonly column: NumberColumn;

  /** `isExport` means that the file has the layout of an odsl export, where an apostrophe marks text among numbers. */
  constructor(
    readonly index: number,
    private readonly layout: Layout,
    private readonly grid: Grid,
    private readonly reading: ReaderOptions,
    private readonly isExport = false,
    mark = reading.decimal && (reading.decimal === '.' ? POINT : COMMA),
  ) {
    const texts = countOf(layout, index, 'text', 'date', 'boolean');
    this.isNumeric = countOf(layout, index, 'code') === 0 && (countOf(layout, index, 'number') > 0 || texts === 0);
    this.isBoolean = texts > 0 && countOf(layout, index, 'boolean') === texts;
    this.column = new NumberColumn(mark);
  }

  read(cells: readonly Cell[], line: number): void {
    const cell = cells[this.index] ?? '';
    const number = this.isNumeric || this.isExport ? this.column.read(cell, line) : undefined;
    if (number === undefined && !(this.isNumeric || this.isBoolean ? isAbsent(cell) : isBlank(cell)))
      this.others.set(this.numbers.length, this.other(cell, line));
    this.numbers.push(number ?? NaN);
  }

  private other(cell: Cell, line: number): Scalar {
    const boolean = this.isExport || (this.isBoolean && !this.isNumeric) ? booleanOf(cell) : undefined;
    if (boolean !== undefined) return boolean;
    if (this.isExport && typeof cell === 'string' && cell.startsWith("'") && this.isNumeric) return cell.slice(1);
    if (!this.isNumeric) return cell === "'" && this.isExport ? '' : unescapeTextCell(cell);
    const { proof } = this.column;
    const hint =
      new NumberColumn().read(cell, 0) === undefined
        ? 'Mend it, or leave it empty if there is no value.'
        : `Its decimal mark or its currency is not that of ${proof ? `${proof.text} on line ${proof.line}` : 'the column'}.`;
    throw fileProblem(
      'badRow',
      this.grid.place(line),
      `${quote(cellText(cell))} in ${labelOf(this.layout, this.index)} is not a number`,
      hint,
    );
  }

  /**
   * The column's decimal mark, once all its cells have been read. The first rows of the other columns may decide it.
   */
  settledMark(): number {
    const { layout, column } = this;
    const others = layout.names.flatMap((_, index) => {
      const other = new NumberColumn();
      const cells = layout.sample.filter(({ kinds }) => kinds[index] === 'number').map((row) => row.cells[index] ?? '');
      return countOf(layout, index, 'date') === 0 && cells.every((cell) => other.read(cell, 0) !== undefined)
        ? other
        : [];
    });
    return settleMark(column, others, this.grid, this.reading.spell);
  }

  get hasMisread(): boolean {
    return this.settledMark() !== this.column.used;
  }

  again(): ValueReader {
    return new ValueReader(
      this.index,
      this.layout,
      this.grid,
      this.reading,
      this.isExport,
      this.column.ambiguousCell ? this.settledMark() : this.column.possible,
    );
  }
}
