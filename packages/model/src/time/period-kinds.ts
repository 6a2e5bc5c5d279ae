import { civilDate, daysInMonth, floorMod, isoWeekOf, isoWeekStart, MONTHS, toDay } from './civil.js';
import { padded } from './format.js';

/** Days from `first` to `last`, both included. */
export interface Days {
  readonly first: number;
  readonly last: number;
}

/** A family of delivery periods, such as months, numbered in order across the years. */
export interface PeriodKind {
  /** As in `M01` and `2024M10`. */
  readonly letters: string;
  /** The name that `periodCodeType` returns. */
  readonly type: string;
  days(number: number): Days;
  /** An estimate of the number of the period that contains `day`. It is off by at most one. */
  near(day: number): number;
  /** The year and the suffix of a period's absolute code: `[2024, '10']` for `2024M10`. */
  name(number: number): [year: number, suffix: string];
  /** The inverse of `name`, or a sentence on what the suffix should be. */
  number(year: number, suffix: string): number | string;
}

function ordinal(suffix: string, count: number, year: number): number | string {
  const number = /^\d{1,3}$/.test(suffix) ? Number(suffix) : 0;
  return number >= 1 && number <= count ? number : `${year} has ${count} of these, counted from 01.`;
}

/** A kind with `count` periods in each year. If there is only one, its code has no suffix unless `isNumbered`. */
function yearly(
  letters: string,
  type: string,
  count: number,
  days: (year: number, at: number) => Days,
  isNumbered = count > 1,
): PeriodKind {
  return {
    letters,
    type,
    days: (number) => days(Math.floor(number / count), floorMod(number, count)),
    near: (day) => civilDate(day).year * count + Math.floor(((civilDate(day).month - 1) * count) / 12),
    name: (number) => [Math.floor(number / count), isNumbered ? padded(floorMod(number, count) + 1, 2) : ''],
    number: (year, suffix): number | string => {
      if (!isNumbered) return suffix === '' ? year : `Nothing follows ${year}${letters}.`;
      const at = ordinal(suffix, count, year);
      return typeof at === 'string' ? at : year * count + at - 1;
    },
  };
}

const monthRun = (year: number, month: number, length: number): Days => ({
  first: toDay(year, month, 1),
  last: toDay(year, month + length, 0),
});

const months = (letters: string, type: string, length: number, firstMonth = 1): PeriodKind =>
  yearly(letters, type, 12 / length, (year, at) => monthRun(year, firstMonth + at * length, length));

const strip = (letters: string, type: string, firstMonth: number): PeriodKind =>
  yearly(letters, type, 1, (year) => monthRun(year, firstMonth, 2));

function lastDays(letters: string, type: string, length: number): PeriodKind {
  const days = (year: number, at: number): Days => {
    const last = toDay(year, (at + 1) * length + 1, 0);
    return { first: last, last };
  };
  return yearly(letters, type, 12 / length, days, true);
}

/** The first half ends on the day `split`. */
export function halfMonths(letters: string, split: number): PeriodKind {
  return yearly(letters, 'HalfMonth', 24, (year, at) => {
    const { first, last } = monthRun(year, (at >> 1) + 1, 1);
    return at % 2 === 0 ? { first, last: first + split - 1 } : { first: first + split, last };
  });
}

function weeks(letters: string, type: string, firstWeekday: number, length: number): PeriodKind {
  const monday = (number: number): number => number * 7 - 3;
  return {
    letters,
    type,
    days: (number) => ({ first: monday(number) + firstWeekday, last: monday(number) + firstWeekday + length - 1 }),
    near: (day) => Math.floor((day + 3) / 7),
    name: (number) => [isoWeekOf(monday(number)).year, padded(isoWeekOf(monday(number)).week, 2)],
    number: (year, suffix): number | string => {
      const week = ordinal(suffix, (isoWeekStart(year + 1, 1) - isoWeekStart(year, 1)) / 7, year);
      return typeof week === 'string' ? week : (isoWeekStart(year, week) + 3) / 7;
    },
  };
}

function singleDays(letters: string, type: string): PeriodKind {
  return {
    letters,
    type,
    days: (day) => ({ first: day, last: day }),
    near: (day) => day,
    name: (day) => [civilDate(day).year, padded(civilDate(day).month, 2) + padded(civilDate(day).day, 2)],
    number: (year, suffix): number | string => {
      const [month, day] = [Number(suffix.slice(0, 2)), Number(suffix.slice(2))];
      const exists = /^\d{4}$/.test(suffix) && month >= 1 && month <= 12 && day >= 1 && day <= daysInMonth(year, month);
      return exists
        ? toDay(year, month, day)
        : `A day is written as its month and its day, such as ${year}${letters}1022.`;
    },
  };
}

export const DAYS = singleDays('D', 'Day');
export const DAYS_AHEAD = singleDays('DA', 'DayAhead');
export const WEEKS = weeks('W', 'Week', 0, 7);
export const MONTH_PERIODS = months('M', 'Month', 1);
export const QUARTERS = months('Q', 'Quarter', 3);
export const SEASONS = months('S', 'Season', 6, 4);
export const YEARS = months('Y', 'Year', 12);

/** The kinds by their letters. The prefix `G` turns any of them into gas periods. */
export const PERIOD_KINDS: ReadonlyMap<string, PeriodKind> = new Map(
  [
    DAYS,
    DAYS_AHEAD,
    WEEKS,
    MONTH_PERIODS,
    QUARTERS,
    SEASONS,
    YEARS,
    weeks('WW', 'WorkingWeek', 0, 5),
    weeks('WKD', 'Weekend', 5, 2),
    halfMonths('HM', 15),
    months('HY', 'HalfYear', 6),
    ...MONTHS.map((name, at) => months(`Y${name.slice(0, 3).toUpperCase()}`, 'Year', 12, at + 1)),
    strip('USW', 'USWinter', 1),
    strip('USP', 'USSpring', 3),
    strip('USS', 'USSummer', 7),
    lastDays('EOM', 'EndOfMonth', 1),
    lastDays('EOQ', 'EndOfQuarter', 3),
    lastDays('EOY', 'EndOfYear', 12),
  ].map((kind) => [kind.letters, kind]),
);

/** `GY` is the gas year, from October, so a calendar year of gas days has letters of its own: `GCY`. */
export const GAS_YEARS: ReadonlyMap<string, PeriodKind> = new Map([
  ['GY', months('Y', 'Year', 12, 10)],
  ['GCY', months('CY', 'Year', 12)],
]);

/** The number of the period that holds a day, for a kind whose periods leave no gaps. */
export function numberHolding(kind: PeriodKind, day: number): number {
  const number = kind.near(day);
  return kind.days(number).first > day ? number - 1 : kind.days(number).last < day ? number + 1 : number;
}
