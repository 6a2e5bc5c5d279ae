import { quote } from '@odsl/model';
import { DAY_FIRST, MONTH_FIRST, type DateColumn } from './dates.js';
import type { Grid } from './grid.js';
import { COMMA, POINT, type NumberColumn } from './numbers.js';
import type { OptionFormatter } from './options.js';
import { fileProblem } from './problems.js';

// A column is first read in its likeliest form (decimal mark or date order), while its cells rule out other forms. Once
// every cell has been seen, these functions decide the form. If an ambiguous cell may have been read in the wrong form,
// the caller reads the column again.

/** Decides a column's decimal mark. `others` are the file's columns, any of which may show which mark the file uses. */
export function settleMark(
  column: NumberColumn,
  others: readonly NumberColumn[],
  grid: Grid,
  spell: OptionFormatter,
): number {
  const { possible, ambiguousCell } = column;
  if (!ambiguousCell) return column.used;
  if (possible !== (POINT | COMMA)) return possible;
  const shown = others.reduce((marks, other) => marks & other.possible, possible);
  if (shown === POINT || shown === COMMA) return shown;
  if (ambiguousCell.text.includes('.') && !grid.isContinental && shown !== 0) return POINT;
  const digits = ambiguousCell.text.replace(/[^\d.,]/g, '');
  const message = `${quote(ambiguousCell.text)} may be ${digits.replace(',', '.')} or ${digits.replace(/[.,]/, '')}, and no other number tells which`;
  throw fileProblem(
    'ambiguous',
    grid.place(ambiguousCell.line),
    message,
    `Name the decimal mark: ${spell('decimal', '.')} or ${spell('decimal', ',')}.`,
  );
}

/** Whether more than one order of day, month and year is still possible, and the choice changes some cell's date. */
export const isUnsettled = ({ possible, ambiguousCell }: DateColumn): boolean =>
  ambiguousCell !== undefined && (possible & (possible - 1)) !== 0;

/**
 * The error for a column whose date order is ambiguous. Its hint offers a pattern for each possible order, modelled on
 * `cell`, the whole text of one of the column's cells.
 */
export function unsettledOrder(
  { possible, ambiguousCell }: DateColumn,
  cell: string,
  grid: Grid,
  spell: OptionFormatter,
): Error {
  const [, mark = '/', year = '', rest = ''] = /\d+(\D+)\d+\D+(\d+)(.*)/.exec(cell) ?? [];
  const hour = /[AP]M/i.test(rest) ? 'hh' : 'HH';
  const clock = rest
    .replace(/[AP]M/i, 'a')
    .replace(/\d+:\d+(:\d+)?/, (_, seconds?: string) => `${hour}:mm${seconds ? ':ss' : ''}`);
  const y = 'y'.repeat(Math.max(2, year.length));
  const orders = [
    possible & DAY_FIRST ? ['dd', 'MM', y] : [],
    possible & MONTH_FIRST ? ['MM', 'dd', y] : [],
    possible > 3 ? ['yy', 'MM', 'dd'] : [],
  ];
  const choices = orders
    .filter(({ length }) => length > 0)
    .map((parts) => spell('dateFormat', parts.join(mark) + clock));
  const message = `${quote(ambiguousCell?.text ?? cell)} does not show which number is the day and which the month, and no other date does`;
  return fileProblem('ambiguous', grid.place(ambiguousCell?.line ?? 0), message, `Give ${choices.join(' or ')}.`);
}
