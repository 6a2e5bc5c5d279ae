import type { OutputColumn } from '@odsl/formats';
import type { Rounding, Status, Zone } from '@odsl/model';

/** A column as an export has it, with what is needed to show it. */
export type Column = OutputColumn & {
  readonly units?: string;
  /** The most decimals that its numbers are shown with. */
  readonly rounding?: Rounding;
  /** False in a row that only the data beside it has. Such a cell is blank, and is not a gap. */
  readonly has?: ((row: number) => boolean) | undefined;
  /** Set if its nanoseconds are shown as counts, and not as dates. */
  readonly asCounts?: boolean;
  /** The index of the series or curve that its values or statuses come from, among those side by side. */
  readonly owner?: number;
};

/** Its cells are made only when they are asked for. */
export interface DataTable {
  readonly title: string;
  readonly description: string;
  readonly length: number;
  readonly columns: readonly Column[];
  readonly isPlottable?: boolean;
}

export type ScalarColumn = Extract<Column, { readonly hasTextAmongNumbers?: boolean | undefined }>;

export const isScalar = (column: Column): column is ScalarColumn =>
  !['date', 'wall', 'instant', 'nanos'].includes(column.type);

export const textColumn = (name: string, at: (row: number) => string): Column => ({ name, type: 'string', at });

/** Instants on the clock of a zone, or without one dates. */
export const timeColumn = (name: string, zone: Zone | undefined, at: (row: number) => number): Column =>
  zone ? { name, type: 'instant', zone, at } : { name, type: 'date', at };

/** A column of statuses, unless no row has one. */
export function statusColumns(name: string, length: number, at: (row: number) => Status | undefined): Column[] {
  for (let row = 0; row < length; row++)
    if (at(row)?.states.length) return [{ name, type: 'string', at: (each) => at(each)?.states.join(', ') || NaN }];
  return [];
}

/** The rows of a table that pass a test. */
export const rowsWhere = (table: DataTable, test: (row: number) => boolean): DataTable =>
  pickRows(table, passingRows(table.length, [test]));

/** Some rows of a table, in the order given. */
export const pickRows = (table: DataTable, rows: Int32Array): DataTable => ({
  ...table,
  length: rows.length,
  columns: table.columns.map((column) => withRows(column, (place) => rows[place] as number)),
});

/** Some rows of a column, in any order. */
export function withRows(column: Column, rowAt: (place: number) => number): Column {
  const { has } = column;
  return {
    ...column,
    at: (place: number) => column.at(rowAt(place)),
    has: has && ((place): boolean => has(rowAt(place))),
  } as Column;
}

export function passingRows(length: number, tests: readonly ((row: number) => boolean)[]): Int32Array {
  let rows = new Int32Array(length);
  for (let row = 0; row < length; row++) rows[row] = row;
  for (const test of tests) {
    let count = 0;
    for (const row of rows) if (test(row)) rows[count++] = row;
    rows = rows.subarray(0, count);
  }
  return rows;
}
