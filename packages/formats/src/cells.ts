import { Moment } from '@odsl/model';
import { DateColumn } from './dates.js';
import { SheetDate, type Cell } from './grid.js';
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

/** Whether it stands for no value, in a column of numbers or of dates. */
export const isAbsent = (cell: Cell | undefined): boolean =>
  isBlank(cell) || (typeof cell === 'string' && MISSING.has(cell.trim().toLowerCase()));

export const cellText = (cell: Cell | undefined): string =>
  cell instanceof SheetDate ? new Moment(cell.wall).toString() : String(cell ?? '').trim();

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
  if (typeof cell !== 'string') return cell instanceof SheetDate ? 'date' : 'number';
  if (isCode(cell)) return 'code';
  return looksNumeric(cell) ? 'number' : new DateColumn().read(cell, 0) ? 'date' : 'text';
}

/** Text that a spreadsheet would run as a formula, or that a reader would take for something else. */
const needsGuard = (text: string): boolean =>
  /^[=+\-@\s＝＋－＠]|\s$/.test(text.replace(/^'+/, '')) || !['text', 'code'].includes(kindOf(text.replace(/^'+/, '')));

/** With the apostrophe by which a spreadsheet marks text, if it needs one. */
export const guarded = (text: string): string => (needsGuard(text) ? `'${text}` : text);

export function unguarded(cell: Cell | undefined): string {
  const isGuarded =
    typeof cell === 'string' && cell.startsWith("'") && cell.length > 1 && needsGuard(cell.slice(1).replace(/\r$/, ''));
  return isGuarded ? cell.slice(1) : cellText(cell);
}
