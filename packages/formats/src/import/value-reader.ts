import { quote, type Scalar } from '@odsl/model';
import { settleMark } from '../ambiguity.js';
import { booleanOf, cellText, isAbsent, isBlank, unescapeTextCell } from '../cells.js';
import type { Cell } from '../grid.js';
import { COMMA, looksNumeric, NumberColumn, POINT } from '../numbers.js';
import { fileProblem } from '../problems.js';
import { NumberBuffer } from './buffers.js';
import { countOf, nameOf } from './columns.js';
import type { Source } from './source.js';

/** Reads one column of values: numbers if its first rows have any, and otherwise text or booleans. */
export class ValueReader {
  readonly numbers: NumberBuffer;
  /** The values that are not numbers, by their rows. */
  readonly others = new Map<number, Scalar>();
  readonly isNumeric: boolean;
  /** The last value read, in one of these two. */
  number = NaN;
  other: string | boolean | undefined;
  private readonly isBoolean: boolean;
  private readonly column: NumberColumn;
  private readonly markers: ReadonlySet<string | number> | undefined;

  /** `isExport` means that the file has the layout of an odsl export, where an apostrophe marks text among numbers. */
  constructor(
    readonly index: number,
    private readonly source: Source,
    private readonly isExport = false,
    mark = source.options.decimal && (source.options.decimal === '.' ? POINT : COMMA),
  ) {
    const { layout, options } = source;
    const texts = countOf(layout, index, 'text', 'date', 'boolean');
    this.isNumeric = countOf(layout, index, 'code') === 0 && (countOf(layout, index, 'number') > 0 || texts === 0);
    this.isBoolean = texts > 0 && countOf(layout, index, 'boolean') === texts;
    this.numbers = new NumberBuffer(source.grid.expectedRows);
    this.column = new NumberColumn(mark);
    // The marker -9999 also matches -9999.0.
    this.markers =
      options.missing &&
      new Set(
        options.missing.flatMap((text) => [text.trim(), text.trim() === '' ? NaN : Number(text.replace(',', '.'))]),
      );
  }

  read(cells: readonly Cell[], line: number): void {
    const { markers } = this;
    const cell = markers?.has(cellText(cells[this.index])) ? '' : (cells[this.index] ?? '');
    const number = this.isNumeric || this.isExport ? this.column.read(cell, line) : undefined;
    const isEmpty = number === undefined && (this.isNumeric || this.isBoolean ? isAbsent(cell) : isBlank(cell));
    this.other = number !== undefined || isEmpty ? undefined : this.readOther(cell, line);
    this.number = number === undefined || markers?.has(number) ? NaN : number;
  }

  /** Adds the last value read to the column. */
  keep(): void {
    if (this.other !== undefined) this.others.set(this.numbers.length, this.other);
    this.numbers.push(this.number);
  }

  valueAt(row: number): Scalar {
    return this.others.get(row) ?? this.numbers.at(row);
  }

  private readOther(cell: Cell, line: number): string | boolean {
    const boolean = this.isExport || (this.isBoolean && !this.isNumeric) ? booleanOf(cell) : undefined;
    if (boolean !== undefined) return boolean;
    if (this.isExport && typeof cell === 'string' && cell.startsWith("'") && this.isNumeric) return cell.slice(1);
    if (!this.isNumeric) return cell === "'" && this.isExport ? '' : unescapeTextCell(cell);
    const [{ proof }, { grid, layout, spell }, text] = [this.column, this.source, cellText(cell)];
    const hint = looksNumeric(text)
      ? `Its decimal mark or its currency is not that of ${proof ? `${proof.text} on line ${proof.line}` : 'the column'}.`
      : /\d/.test(text.replace(/^#DIV\/0!$/, ''))
        ? `Mend it, or pass over its row with ${spell('skipBad')}.`
        : `If it means that there is no value, give ${spell('missing', text)}.`;
    throw fileProblem(
      'badRow',
      grid.place(line),
      `${quote(text)} in ${nameOf(layout, this.index)} is not a number`,
      hint,
    );
  }

  /** The column's decimal mark, once all its cells have been read. The first rows of the other columns may decide it. */
  private settledMark(): number {
    const [{ layout, grid, spell }, { column }] = [this.source, this];
    if (!column.ambiguousCell) return column.used;
    const others = layout.names.flatMap((_, index) => {
      const other = new NumberColumn();
      const cells = layout.sample.filter(({ kinds }) => kinds[index] === 'number').map((row) => row.cells[index] ?? '');
      return countOf(layout, index, 'date') === 0 && cells.every((cell) => other.read(cell, 0) !== undefined)
        ? other
        : [];
    });
    return settleMark(column, others, grid, spell);
  }

  get hasMisread(): boolean {
    return this.settledMark() !== this.column.used;
  }

  again(): ValueReader {
    return new ValueReader(
      this.index,
      this.source,
      this.isExport,
      this.column.ambiguousCell ? this.settledMark() : this.column.possible,
    );
  }
}
