import { Moment } from '@odsl/model';
import { DateColumn } from './dates.js';
import { DateCell, type Cell } from './grid.js';
import { isCode, looksNumeric } from './numbers.js';

const MISSING: ReadonlySet<string> = new Set([
  '-',
  '--',
  '---',
  '–',
  '—',
  '.',
  '..',
  'n/a',
  'n.a.',
  'n.a',
  'na',
  '#n/a',
  '#na',
  'n/e',
  'nd',
  'nan',
  'null',
  'none',
  'nil',
]);

export const isBlank = (cell: Cell | undefined): boolean =>
  cell === undefined || (typeof cell === 'string' && cell.trim() === '');

/** Whether a cell in a column of numbers or dates means "no value": a blank, or a marker such as `n/a`. */
export const isAbsent = (cell: Cell | undefined): boolean =>
  isBlank(cell) || (typeof cell === 'string' && MISSING.has(cell.trim().toLowerCase()));

export const cellText = (cell: Cell | undefined): string =>
  cell instanceof DateCell ? new Moment(cell.wall).toString() : String(cell ?? '').trim();

export const booleanOf = (cell: Cell | undefined): boolean | undefined =>
  typeof cell === 'boolean'
    ? cell
    : typeof cell === 'string' && /^\s*(true|false)\s*$/i.test(cell)
      ? /t/i.test(cell)
      : undefined;

/** A `code` is digits that must stay text, as `007`. */
export type CellKind = 'absent' | 'number' | 'code' | 'date' | 'boolean' | 'text';

export function kindOf(cell: Cell | undefined): CellKind {
  if (cell === undefined || isAbsent(cell)) return 'absent';
  if (booleanOf(cell) !== undefined) return 'boolean';
  if (typeof cell !== 'string') return cell instanceof DateCell ? 'date' : 'number';
  if (isCode(cell)) return 'code';
  return looksNumeric(cell) ? 'number' : new DateColumn().read(cell, 0) ? 'date' : 'text';
}

const startsLikeFormula = (text: string): boolean => /^'*[=+\-@\s＝＋－＠]/.test(text);

/** A column's name needs an apostrophe only where a spreadsheet would run it. */
export const escapeHeaderCell = (text: string): string => (startsLikeFormula(text) ? `'${text}` : text);

/** Whether a spreadsheet would run the text as a formula, or an import would misread it, for example as a number. */
const needsApostrophe = (text: string): boolean =>
  startsLikeFormula(text) || /\s$/.test(text) || !['text', 'code'].includes(kindOf(text.replace(/^'+/, '')));

/** Whether a cell is the code of a month or a quarter, such as `2024M11`. It is a date only in a column of times. */
export const isPeriodCode = (cell: Cell): boolean => typeof cell === 'string' && /^\d{4}[MQ]\d\d\r?$/.test(cell);

/** Prefixes the apostrophe that marks text in a spreadsheet, if the text needs it: `=A1` becomes `'=A1`. */
export const escapeTextCell = (text: string): string =>
  needsApostrophe(text) && !(isPeriodCode(text) && text === text.trim()) ? `'${text}` : text;

export function unescapeTextCell(cell: Cell | undefined): string {
  const isGuarded =
    typeof cell === 'string' &&
    cell.startsWith("'") &&
    cell.length > 1 &&
    needsApostrophe(cell.slice(1).replace(/\r$/, ''));
  return isGuarded ? cell.slice(1) : cellText(cell);
}
