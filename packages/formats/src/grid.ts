/** A user's file, which can be read more than once. */
export interface DataFile {
  readonly name: string;
  /** Its bytes in order. A piece need not outlast the next. */
  pieces(): Iterable<Uint8Array>;
}

export const fileOf = (name: string, bytes: Uint8Array): DataFile => ({ name, pieces: () => [bytes] });

/** A cell that a spreadsheet shows as a date. */
export class SheetDate {
  constructor(readonly wall: number) {}
}

/** Text has not been trimmed or typed yet. */
export type Cell = string | number | boolean | SheetDate;

/** Rows of cells, whatever the format that they came in. */
export interface Grid {
  readonly name: string;
  /** Whether it comes from where a point often parts thousands, as a file with semicolons does. */
  readonly isContinental: boolean;
  /** Whether a comma in a number could have split it into two cells. */
  readonly splitsAtCommas: boolean;
  /** Set if its first row is sure to be its header. */
  readonly startsWithHeader?: true;
  /** What was chosen without being asked for, as sentences. */
  readonly notes: readonly string[];
  /** Goes through the rows from the start, until `visit` gives false. Lines count from 1. */
  each(visit: (row: readonly Cell[], line: number) => boolean): void;
  /** A line, as a message names it. */
  place(line: number): string;
}
