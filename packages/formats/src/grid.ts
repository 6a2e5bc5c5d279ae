/** A user's file, which can be read more than once. */
export interface DataFile {
  readonly name: string;
  /** The file's bytes, in order. A piece may be overwritten when the next one is read. */
  pieces(): Iterable<Uint8Array>;
  /** Set if only the start of a workbook is wanted. */
  readonly limits?: { readonly unpackedBytes: number; readonly rows: number };
}

export const fileOf = (name: string, bytes: Uint8Array): DataFile => ({ name, pieces: () => [bytes] });

/** A cell that a spreadsheet shows as a date. */
export class SheetDate {
  constructor(readonly wall: number) {}
}

/** A string cell is raw: it has not been trimmed or converted to a type yet. */
export type Cell = string | number | boolean | SheetDate;

/** Rows of cells, whatever the format that they came in. */
export interface Grid {
  readonly name: string;
  /** Whether the file seems to come from a region where `.` separates thousands, as a file with semicolons does. */
  readonly isContinental: boolean;
  /** Whether a comma in a number could have split it into two cells. */
  readonly splitsAtCommas: boolean;
  /** Set if the first row is known to be the header. */
  readonly startsWithHeader?: true;
  /** Sentences that tell the user which choices were made automatically. */
  readonly notes: readonly string[];
  /** Visits the rows from the start, until `visit` returns false. Lines count from 1. */
  each(visit: (row: readonly Cell[], line: number) => boolean): void;
  /** Names a line for a message, such as `prices.csv:12`. */
  place(line: number): string;
}
