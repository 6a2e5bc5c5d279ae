import { formatNumber, toFixed, type Rounding } from '@odsl/model';
import { unwrap, type Value } from '../values/value.js';
import { toText } from './text.js';

// Tables for people: aligned, with even decimals, and with only the first and last rows if there are many.

/** A table with more rows than `MOST_ROWS` shows `EDGE_ROWS` at either end. */
const [MOST_ROWS, EDGE_ROWS] = [30, 5];
const MOST_CHARACTERS = 60;

export interface TableColumn {
  readonly heading: string;
  /** A second line of the heading, such as the units. */
  readonly note?: string;
  readonly rounding: Rounding;
  /** Undefined leaves the cell blank. */
  cellAt(row: number): Value | undefined;
}

export interface Table {
  readonly columns: readonly TableColumn[];
  readonly length: number;
  /** Follows the number of rows in the last line. */
  readonly summary?: string;
}

/** Keeps a text on one short line, and keeps its control characters from acting on the terminal. */
function oneLine(text: string): string {
  const characters = Array.from(text.slice(0, 4 * MOST_CHARACTERS).replace(/\s*\n\s*/g, ' '));
  const short =
    characters.length > MOST_CHARACTERS
      ? `${characters.slice(0, MOST_CHARACTERS - 3).join('')}...`
      : characters.join('');
  return short.replace(/\p{Cc}/gu, (control) => `\\x${control.charCodeAt(0).toString(16).padStart(2, '0')}`);
}

/** The lines of one column, all of one width. `rows` has undefined for the row that stands for those left out. */
function linesOf(column: TableColumn, rows: readonly (number | undefined)[], hasNotes: boolean): string[] {
  const { heading, note = '', rounding } = column;
  const cells = rows
    .map((row) => (row === undefined ? undefined : column.cellAt(row)))
    .map((cell) => cell && unwrap(cell));
  const numbers = cells.filter((cell): cell is number => Number.isFinite(cell));
  const decimalsOf = (value: number): number => /\.(\d*?)0*$/.exec(formatNumber(value, rounding))?.[1]?.length ?? 0;
  const even = { ...rounding, decimals: Math.max(0, ...numbers.map(decimalsOf)) };
  const texts = cells.map((cell, at) => {
    if (cell === undefined) return rows[at] === undefined ? '...' : '';
    return Number.isFinite(cell) ? toFixed(cell as number, even) : toText(cell, rounding);
  });
  const lines = [heading, ...(hasNotes ? [note] : []), ...texts].map(oneLine);
  const width = Math.max(...lines.map((line) => line.length));
  const isNumeric = cells.some((cell) => typeof cell === 'number' || typeof cell === 'boolean');
  return lines.map((line) => (isNumeric ? line.padStart(width) : line.padEnd(width)));
}

export function tableText({ columns, length, summary }: Table): string {
  const range = (from: number, count: number): number[] => Array.from({ length: count }, (_, at) => from + at);
  const rows =
    length <= MOST_ROWS
      ? range(0, length)
      : [...range(0, EDGE_ROWS), undefined, ...range(length - EDGE_ROWS, EDGE_ROWS)];
  const hasNotes = columns.some(({ note }) => note);
  const laidOut = columns.map((column) => linesOf(column, rows, hasNotes));
  const lines = (laidOut[0] ?? []).map((_, line) =>
    laidOut
      .map((column) => column[line])
      .join('  ')
      .trimEnd(),
  );
  const count = `${length.toLocaleString('en')} row${length === 1 ? '' : 's'}`;
  return [...lines, summary ? `${count}, ${oneLine(summary)}` : count, ''].join('\n');
}
