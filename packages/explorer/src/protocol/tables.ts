import type { StoredItem } from './store.js';

/** What a table or a chart shows. */
export type DataSource =
  /** Each path is a variable's name, and then perhaps those of its properties. */
  | { readonly kind: 'variables'; readonly paths: readonly (readonly string[])[] }
  | { readonly kind: 'printed'; readonly id: number }
  | { readonly kind: 'stored'; readonly items: readonly StoredItem[] }
  | { readonly kind: 'history'; readonly item: StoredItem }
  | { readonly kind: 'comparison'; readonly item: StoredItem; readonly revisions: readonly [number, number] }
  /** What the last preview of an import read. */
  | { readonly kind: 'import' }
  /** Values from another process, as a list in the JSON of the REST API. */
  | { readonly kind: 'json'; readonly names: readonly string[]; readonly json: string };

export interface ChartPage {
  readonly title: string;
  readonly html: string;
}

export interface ColumnInfo {
  readonly heading: string;
  /** The zone of its times, or the units of its numbers. */
  readonly note: string;
  readonly isNumeric: boolean;
  /** In characters. */
  readonly width: number;
  /** Examples of its filters. */
  readonly filterHelp: string;
}

export interface TableInfo {
  readonly title: string;
  readonly description: string;
  readonly length: number;
  readonly columns: readonly ColumnInfo[];
  readonly isPlottable: boolean;
}

/** Which rows a table shows, and in which order. */
export interface Arrangement {
  readonly sort?: { readonly column: number; readonly isDescending: boolean } | undefined;
  /** By column. An empty text keeps every row. */
  readonly filters: readonly string[];
}

export type ColumnSummary = Record<'count' | 'gaps' | 'minimum' | 'mean' | 'maximum', string>;

export interface Arranged {
  readonly length: number;
  /** By column, of the rows that pass the filters. Only a column with numbers has one. */
  readonly summaries: readonly (ColumnSummary | null)[];
  /** By column, why its filter could not be read and was not applied. */
  readonly filterErrors: readonly (string | null)[];
}

/** The text of a cell, and for a number that is shown rounded, all its digits. */
export type Cell = string | readonly [shown: string, exact: string];

/** Some consecutive rows of a table as it is arranged. */
export interface RowRange {
  readonly table: number;
  readonly first: number;
  readonly count: number;
}
