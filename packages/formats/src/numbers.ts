import type { Cell } from './grid.js';

/** The decimal marks that a cell or a column may have, as bits. */
export const [POINT, COMMA] = [1, 2];

// Thousands are separated by the other mark, a space or an apostrophe. Indian grouping is accepted too: `12,34,567`.
const pattern = (mark: string, group: string): RegExp =>
  new RegExp(
    `^(?:\\d+|[1-9]\\d{0,2}(?:[${group}\\s'’]\\d{3})+|[1-9]\\d?(?:${mark === '.' ? ',' : '\\0'}\\d\\d)+,\\d{3})?(?:[${mark}]\\d*)?(?:e[+-]?\\d+)?$`,
    'i',
  );
const WITH_POINT = pattern('.', ',');
const WITH_COMMA = pattern(',', '.');

/** Digits with an optional sign and currency symbol, each on either side. Brackets mean a negative number: `($5)`. */
const DECORATED_NUMBER = /^([-+−–(]?)\s*([$€£¥]?)\s*([-−]?)([.,]?\d[\d.,\s'’]*?(?:e[+-]?\d+)?)\s*([$€£¥]?)\s*([-)]?)$/i;

/** Digits with a leading zero, such as `007`, are an identifier and not a number. */
export const isCode = (text: string): boolean => /^\s*0\d+\s*$/.test(text);

export const looksNumeric = (text: string): boolean => new NumberColumn().read(text, 0) !== undefined;

/** A cell that messages cite, because it decided a column's format or was ambiguous. */
export interface CitedCell {
  readonly text: string;
  readonly line: number;
}

/** Reads the numbers of one column. It assumes one decimal mark, while each cell narrows down the possible marks. */
export class NumberColumn {
  /** The first cell whose value depends on the decimal mark, such as `1,234`. */
  ambiguousCell: CitedCell | undefined;
  /** The first cell that is valid with only one of the two marks. */
  proof: CitedCell | undefined;
  private symbol: string | undefined;

  /** `used` is the mark that ambiguous cells are read with. */
  constructor(
    public possible = POINT | COMMA,
    readonly used = possible === COMMA ? COMMA : POINT,
  ) {}

  /** Returns undefined if the cell is not a number, or if its decimal mark conflicts with the earlier cells. */
  read(cell: Cell, line: number): number | undefined {
    if (typeof cell !== 'string') return typeof cell === 'number' ? cell : undefined;
    return (this.possible === POINT ? plainNumber(cell) : undefined) ?? this.readAny(cell.trim(), line);
  }

  private readAny(text: string, line: number): number | undefined {
    if (/^-?(?:0|[1-9]\d*)$/.test(text)) return Number(text);
    if (/^[+-]?inf(inity)?$/i.test(text)) return text.startsWith('-') ? -Infinity : Infinity;
    const [, before = '', symbol = '', inner = '', digits, after = '', closing = ''] =
      (text.length < 400 && DECORATED_NUMBER.exec(text)) || [];
    if (digits === undefined || isCode(text) || (before === '(') !== (closing === ')')) return undefined;
    const signs = [before === '(' ? '' : before, inner, closing].join('');
    const fits = (WITH_POINT.test(digits) ? POINT : 0) | (WITH_COMMA.test(digits) ? COMMA : 0);
    if (signs.length > 1 || (fits & this.possible) === 0) return undefined;
    if (symbol + after !== '' && symbol + after !== (this.symbol ??= symbol + after)) return undefined;
    if (fits !== (POINT | COMMA)) this.proof ??= { text, line };
    else if (/[.,]/.test(digits)) this.ambiguousCell ??= { text, line };
    this.possible &= fits;
    const mark = fits === (POINT | COMMA) ? this.used : fits;
    const size = Number(
      mark === POINT ? digits.replace(/[,\s'’]/g, '') : digits.replace(/[.\s'’]/g, '').replace(',', '.'),
    );
    return !Number.isFinite(size) ? undefined : signs === '' || signs === '+' ? size : -size;
  }
}

const POWERS_OF_TEN = Array.from({ length: 16 }, (_, power) => Number(`1e${power}`));

/**
 * The fast path for nearly every cell of a large file: digits with at most a minus and a point, and no leading zero.
 * Up to 15 digits and their power of ten are exact as floats, so one division rounds as `Number` does.
 */
function plainNumber(text: string): number | undefined {
  const start = text.charCodeAt(0) === 45 ? 1 : 0;
  const end = text.charCodeAt(text.length - 1) === 13 ? text.length - 1 : text.length;
  let point = -1;
  let digits = 0;
  for (let at = start; at < end; at++) {
    const code = text.charCodeAt(at);
    if (code === 46 && point < 0) point = at;
    else if (code < 48 || code > 57) return undefined;
    else digits = digits * 10 + (code - 48);
  }
  if (end <= start || end >= 100 || point === start) return undefined;
  if (text.charCodeAt(start) === 48 && end !== start + 1 && point !== start + 1) return undefined;
  if (end - start > 15) return Number(text);
  const size = point < 0 ? digits : digits / (POWERS_OF_TEN[end - point - 1] as number);
  return start === 1 ? -size : size;
}
