import { formatOf, type CellFormat } from './cell-format.js';
import { clipboardText } from './clipboard.js';
import { filterHelp, parseFilter } from './filters.js';
import type { Arranged, Arrangement, Cell, TableInfo } from './protocol/index.js';
import { sortRows } from './sorting.js';
import { summarise } from './summary.js';
import { passingRows, pickRows, withRows, type DataTable } from './tables/table.js';

/** The number of rows, spread over the table, that decide the widths of its columns. */
const SAMPLE = 100;
const MOST_WIDTH = 60;

/** A table as the user has sorted and filtered it. A page of it costs the same however long it is. */
export class TableView {
  private readonly formats: readonly CellFormat[];
  /** The rows that are shown, in order. Undefined stands for all, as they are. */
  private rows: Int32Array | undefined;

  constructor(private readonly table: DataTable) {
    this.formats = table.columns.map((column) => formatOf(column, table.length));
  }

  get info(): TableInfo {
    const { title, description, length, isPlottable = false } = this.table;
    const count = Math.min(length, SAMPLE);
    const sample = Array.from({ length: count }, (_, at) => Math.floor((at * length) / count));
    const columns = this.table.columns.map((column, at) => {
      const { note, cellAt } = this.formats[at] as CellFormat;
      const texts = [
        column.name,
        note,
        ...sample.map(cellAt).map((cell) => (typeof cell === 'string' ? cell : cell[0])),
      ];
      const width = Math.min(MOST_WIDTH, Math.max(...texts.map((text) => text.length)));
      return { heading: column.name, note, width, isNumeric: column.type === 'number', filterHelp: filterHelp(column) };
    });
    return { title, description, length, columns, isPlottable };
  }

  arrange({ sort, filters }: Arrangement): Arranged {
    const { columns, length } = this.table;
    const parsed = columns.map((column, at) =>
      filters[at]?.trim() ? parseFilter(filters[at], column, (this.formats[at] as CellFormat).rounding) : undefined,
    );
    const tests = parsed.filter((each) => typeof each === 'function');
    const by = sort && columns[sort.column];
    this.rows = tests.length > 0 || by ? passingRows(length, tests) : undefined;
    const all = this.output();
    const summaries = all.columns.map((column, at) =>
      summarise(column, all.length, (this.formats[at] as CellFormat).rounding),
    );
    if (by && this.rows) this.rows = sortRows(this.rows, by, sort.isDescending);
    return {
      length: all.length,
      summaries,
      filterErrors: parsed.map((each) => (typeof each === 'string' ? each : null)),
    };
  }

  page(first: number, count: number): Cell[][] {
    return Array.from({ length: this.countFrom(first, count) }, (_, at) =>
      this.formats.map(({ cellAt }) => cellAt(this.rows?.[first + at] ?? first + at)),
    );
  }

  copy(first: number, count: number, decimalMark: string): string {
    const columns = this.output().columns.map((column) => withRows(column, (place) => first + place));
    return clipboardText(columns, this.countFrom(first, count), decimalMark);
  }

  /** The rows that are shown, for an export. */
  output(): DataTable {
    return this.rows ? pickRows(this.table, this.rows) : this.table;
  }

  private countFrom(first: number, count: number): number {
    return Math.max(0, Math.min(count, (this.rows ?? this.table).length - first));
  }
}
