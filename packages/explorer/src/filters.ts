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

const OPERATORS: Record<string, (order: number) => boolean> = {
  '<': (order) => order < 0,
  '<=': (order) => order <= 0,
  '>': (order) => order > 0,
  '>=': (order) => order >= 0,
  '=': (order) => order === 0,
  '!=': (order) => order < 0 || order > 0,
};

/** Returns the test for a filter, or else a message that says why it cannot be read. */
export function parseFilter(text: string, column: Column, shown: Rounding): RowTest | string {
  const [, written = '', operand = ''] = /^\s*(<=|>=|!=|<>|==|[<>=])?\s*(.*?)\s*$/s.exec(text) ?? [];
  const operator = { '<>': '!=', '==': '=' }[written] ?? written;
  if (isScalar(column) && operand.toLowerCase() === 'missing' && ['', '=', '!='].includes(operator))
    return operator === '!='
      ? (row): boolean => !Number.isNaN(column.at(row))
      : (row): boolean => Number.isNaN(column.at(row)) && column.has?.(row) !== false;
  const compare = (value: string, rounding?: Rounding): Comparison | undefined =>
    column.type === 'string' ? undefined : comparisonWith(value.trim(), column, rounding);

  const [from, to, more] = operator === '' ? operand.split('..').map((each) => compare(each)) : [];
  if (from && to && !more) return (row) => from(row) >= 0 && to(row) <= 0;
  const isEquality = ['', '=', '!='].includes(operator);
  const [comparison, holds] = [compare(operand, isEquality ? shown : undefined), OPERATORS[operator || '=']];
  if (comparison && holds) return (row) => holds(comparison(row));
  if (isScalar(column) && column.type !== 'number') return textTest(column, operator, operand.toLowerCase());
  return `${quote(text.trim())} is not a filter for this column. ${filterHelp(column)}.`;
}

function textTest(column: ScalarColumn, operator: string, wanted: string): RowTest {
  const holds = OPERATORS[operator];
  return (row) => {
    const value = column.at(row);
    const text = Number.isNaN(value) ? '' : String(value).toLowerCase();
    return holds ? holds(text < wanted ? -1 : Number(text > wanted)) : text.includes(wanted);
  };
}

/** With `shown`, a number also equals the cells that are shown as it. */
function comparisonWith(text: string, column: Column, shown: Rounding | undefined): Comparison | undefined {
  if (isScalar(column)) {
    if (!/^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(text)) return undefined;
    const [wanted, reach] = [Number(text), shown ? 10 ** -shown.decimals : 0];
    return (row) => {
      const value = column.at(row);
      if (typeof value !== 'number') return NaN;
      const isShownSo = shown && wanted !== 0 && Math.abs(value - wanted) < reach && round(value, shown) === wanted;
      return isShownSo ? 0 : Math.sign(value - wanted);
    };
  }
  if (column.type === 'nanos' && /^-?(\d{1,3}|\d{5,})$|^-?\d+ ?ns$/.test(text)) {
    const wanted = BigInt(text.replace('ns', ''));
    return (row) => Math.sign(Number(column.at(row) - wanted));
  }
  const period = periodOf(text);
  if (!period || (period.isDaily && column.type === 'date')) return undefined;
  return (row) => {
    const wall =
      column.type === 'nanos'
        ? floorMillis(column.at(row))
        : column.type === 'instant'
          ? column.zone.toWall(column.at(row))
          : column.at(row);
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
