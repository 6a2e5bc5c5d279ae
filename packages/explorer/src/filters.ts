import {
  civilTime,
  DAY,
  floorMillis,
  floorMod,
  HOUR,
  MINUTE,
  quote,
  round,
  SECOND,
  toDay,
  type Rounding,
} from '@odsl/model';
import { isScalar, type Column, type ScalarColumn } from './tables/table.js';
import { compareTexts, numberIn, order } from './text-order.js';

// The filter above a column: a value, a comparison such as `> 5`, or a range such as `5..10`.

type RowTest = (row: number) => boolean;

/** Says of a row whether its cell is below (-1), at (0) or above (1) a value. It is NaN for a cell of another type. */
type Comparison = (row: number) => number;

const HELP = {
  numbers: 'Such as > 100, 5..10, != 0 or missing',
  times: 'Such as 2024-10, >= 2024-10-27 18:00 or 08:00..19:00',
  nanos: 'Such as 2024-10-27 18:00, in UTC, or > 1500 in nanoseconds',
  text: 'A part of the text, or = and the whole of it',
};

export const filterHelp = ({ type }: Column): string =>
  HELP[
    type === 'number'
      ? 'numbers'
      : type === 'nanos'
        ? 'nanos'
        : ['date', 'wall', 'instant'].includes(type)
          ? 'times'
          : 'text'
  ];

const OPERATORS: Partial<Record<string, (sign: number) => boolean>> = {
  '<': (sign) => sign < 0,
  '<=': (sign) => sign <= 0,
  '>': (sign) => sign > 0,
  '>=': (sign) => sign >= 0,
  '=': (sign) => sign === 0,
};

/** Returns the test for a filter, or else a message that says why it cannot be read. */
export function parseFilter(text: string, column: Column, shown: Rounding): RowTest | string {
  const [, written = '', operand = ''] = /^\s*(<=|>=|!=|<>|==|[<>=])?\s*(.*?)\s*$/s.exec(text) ?? [];
  const operator = { '<>': '!=', '==': '=' }[written] ?? written;
  const isEmpty = (row: number): boolean => Number.isNaN(column.at(row));
  if (operand.toLowerCase() === 'missing' && ['', '=', '!='].includes(operator))
    return operator === '!='
      ? (row): boolean => !isEmpty(row)
      : (row): boolean => isEmpty(row) && column.has?.(row) !== false;

  const compare = (value: string): Comparison | undefined =>
    value === ''
      ? undefined
      : isScalar(column)
        ? scalarComparison(value, column, shown)
        : timeComparison(value, column);
  const [from, to, more] = operator === '' ? operand.split(/\s*\.\.\s*/).map(compare) : [];
  if (from && to && !more) return (row) => from(row) >= 0 && to(row) <= 0;
  const comparison = compare(operand);
  if (!comparison) return `${quote(text.trim())} is not a filter for this column. ${filterHelp(column)}.`;
  if (operator === '!=') return (row) => !isEmpty(row) && comparison(row) !== 0;
  const holds = OPERATORS[operator];
  if (holds) return (row) => holds(comparison(row));
  const part = operand.toLowerCase();
  return (row) => {
    const value = column.at(row);
    return typeof value === 'string' ? value.toLowerCase().includes(part) : comparison(row) === 0;
  };
}

/** A number also equals the cells that are shown as it. A number and a text are in no order. */
function scalarComparison(text: string, column: ScalarColumn, shown: Rounding): Comparison | undefined {
  const [wanted, reach] = [numberIn(text), 10 ** -shown.decimals];
  if (column.type === 'number' && wanted === undefined) return undefined;
  return (row) => {
    const value = column.at(row);
    if (typeof value !== 'number') {
      const isAlike = (numberIn(String(value)) === undefined) === (wanted === undefined);
      return isAlike ? Math.sign(compareTexts(String(value), text)) : NaN;
    }
    if (wanted === undefined || Number.isNaN(value)) return NaN;
    const isShownSo = wanted !== 0 && Math.abs(value - Number(wanted)) < reach && round(value, shown) === wanted;
    return isShownSo ? 0 : order(value, wanted);
  };
}

function timeComparison(text: string, column: Exclude<Column, ScalarColumn>): Comparison | undefined {
  // Four digits are a year, unless the column shows counts of nanoseconds.
  if (column.type === 'nanos' && /^-?\d+( ?ns)?$/.test(text) && (column.asCounts === true || !/^\d{4}$/.test(text))) {
    const wanted = BigInt(text.replace('ns', ''));
    return (row) => order(column.at(row), wanted);
  }
  const period = periodOf(text);
  if (!period || (period.isDaily && column.type === 'date')) return undefined;
  return (row) => {
    const given = column.type === 'nanos' ? floorMillis(column.at(row)) : column.at(row);
    if (Number.isNaN(given)) return NaN;
    const wall = column.type === 'instant' ? column.zone.toWall(given) : given;
    const time = period.isDaily ? floorMod(wall, DAY) : wall;
    return time < period.start ? -1 : Number(time >= period.end);
  };
}

const TIME = /^(?:(\d{4})(?:-(\d\d?)(?:-(\d\d?)(?:[ T]|$))?)?)?(?:(?<![\d-])(\d\d?):(\d\d)(?::(\d\d))?)?$/;

/** The year, month, day, minute or second that a text names, on the local clock. A time alone is one of every day. */
function periodOf(text: string): { start: number; end: number; isDaily: boolean } | undefined {
  const parts: (string | undefined)[] = TIME.exec(text)?.slice(1) ?? [];
  const [year, month, day, hour, minute = 0, second] = parts.map((part) =>
    part === undefined ? undefined : Number(part),
  );
  if ((year ?? hour) === undefined || (hour ?? 0) > 23 || minute > 59 || (second ?? 0) > 59) return undefined;
  const midnight = year === undefined ? 0 : toDay(year, month ?? 1, day ?? 1) * DAY;
  const civil = civilTime(midnight);
  if (civil.month !== (month ?? 1) || civil.day !== (day ?? 1)) return undefined;
  if (hour !== undefined) {
    const start = midnight + hour * HOUR + minute * MINUTE + (second ?? 0) * SECOND;
    return { start, end: start + (second === undefined ? MINUTE : SECOND), isDaily: year === undefined };
  }
  const end = day === undefined ? toDay(civil.year, month === undefined ? 13 : month + 1, 1) * DAY : midnight + DAY;
  return { start: midnight, end, isDaily: false };
}
