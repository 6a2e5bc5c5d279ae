import type { OptionName } from './options.js';

/** A user's file, which can be read more than once. */
export interface DataFile {
  readonly name: string;
  /** The file's bytes, in order. A piece may be overwritten when the next one is read. */
  pieces(): Iterable<Uint8Array>;
  /** Set if less of a workbook is wanted than the usual limits allow. */
  readonly limits?: { readonly unpackedBytes: number; readonly rows: number };
  /** The size in bytes, if it is known. */
  readonly size?: number;
  /** Is told what share of a pass over the file is done, from 0 to 1. */
  readonly onProgress?: ((share: number) => void) | undefined;
}

export const fileOf = (name: string, bytes: Uint8Array): DataFile => ({
  name,
  size: bytes.length,
  pieces: () => [bytes],
});

/** A cell that its format marks as a date or a time. Only Parquet has times in UTC, and nanoseconds past the millisecond. */
export class DateCell {
  constructor(
    readonly wall: number,
    readonly isUtc = false,
    readonly nanos = 0,
  ) {}
}

/** A string cell is raw: it has not been trimmed or converted to a type yet. */
export type Cell = string | number | boolean | DateCell;

/** A sentence that tells the user what was chosen or left out. */
export interface Note {
  readonly text: string;
  /** Set if data that the user may have wanted was left out, or may have been misread. */
  readonly isWarning?: true;
}

export const note = (text: string): Note => ({ text });
export const warning = (text: string): Note => ({ text, isWarning: true });

/**
 * Where a column of JSON or XML comes from: the records themselves, the records that they lie in, or the document
 * around those.
 */
export type Origin = 'own' | 'parent' | 'document';

/** Another table of the same file, and the option that chooses it. */
export interface OtherTable {
  readonly option: OptionName;
  readonly value: string;
  readonly open: () => Grid;
}

/** Rows of cells, whatever the format that they came in. */
export interface Grid {
  readonly name: string;
  /** Whether the file seems to come from a region where `.` separates thousands, as a file with semicolons does. */
  readonly isContinental?: boolean;
  /** Whether a comma in a number could have split it into two cells. */
  readonly splitsAtCommas?: boolean;
  /** Whether the format writes empty cells too, so that a short row may have been cut off. */
  readonly writesEmptyCells?: boolean;
  /** Set if the first row is known to be the header. */
  readonly startsWithHeader?: boolean;
  /** A little more than the number of rows that a large file seems to have. */
  readonly expectedRows?: number;
  readonly origins?: readonly Origin[] | undefined;
  readonly otherTables?: readonly OtherTable[];
  /** They are complete once every row has been visited. */
  notes(): readonly Note[];
  /** Visits the rows from the start, until `visit` returns false. Lines count from 1. */
  each(visit: (row: readonly Cell[], line: number) => boolean): void;
  /** Names a line for a message, such as `prices.csv:12`. */
  place(line: number): string;
}

/** The `each` of a grid whose rows are in memory. */
export const eachOf =
  ({ onProgress }: DataFile, count: number, rowAt: (at: number) => readonly Cell[]): Grid['each'] =>
  (visit) => {
    for (let at = 0; at < count && visit(rowAt(at), at + 1); at++) if (at % 4096 === 4095) onProgress?.(at / count);
  };
