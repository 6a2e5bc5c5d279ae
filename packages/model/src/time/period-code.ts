import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { DAY, daysInMonth, HOUR, isoWeekStart, MINUTE, MONTHS, toDay } from './civil.js';

/** Wall times from `start` up to `end`. */
export interface Period {
  readonly start: number;
  readonly end: number;
}

/** A way to cut a year into numbered periods. */
interface Numbering {
  readonly what: string;
  count(year: number): number;
  period(year: number, number: number): Period;
}

const days = (first: number, count: number): Period => ({ start: first * DAY, end: (first + count) * DAY });

const months = (what: string, length: number, firstMonth = 1): Numbering => ({
  what,
  count: () => 12 / length,
  period: (year, number) => ({
    start: toDay(year, firstMonth + (number - 1) * length, 1) * DAY,
    end: toDay(year, firstMonth + number * length, 1) * DAY,
  }),
});

const weeks = (firstWeekday: number, length: number): Numbering => ({
  what: 'weeks',
  count: (year) => (isoWeekStart(year + 1, 1) - isoWeekStart(year, 1)) / 7,
  period: (year, number) => days(isoWeekStart(year, number) + firstWeekday, length),
});

const NUMBERED: ReadonlyMap<string, Numbering> = new Map([
  ['W', weeks(0, 7)],
  ['WW', weeks(0, 5)],
  ['WKD', weeks(5, 2)],
  ['M', months('months', 1)],
  ['Q', months('quarters', 3)],
  ['S', months('seasons', 6, 4)],
  ['HY', months('half years', 6)],
]);

const YEARS: ReadonlyMap<string, Numbering> = new Map([
  ['Y', months('years', 12)],
  ...MONTHS.map((name, at) => [`Y${name.slice(0, 3).toUpperCase()}`, months('years', 12, at + 1)] as const),
]);

const INTRADAY: Readonly<Record<string, number>> = { H: HOUR, HH: 30 * MINUTE, QH: 15 * MINUTE };

/** The delivery period of an absolute period code such as `2024M10`, or nothing if the text does not look like one. */
export function absolutePeriod(text: string): Period | undefined {
  const [, digits, letters, rest = ''] = /^(\d{4})([A-Z]+)(.*)$/.exec(text) ?? [];
  if (!letters) return undefined;
  const year = Number(digits);
  const refuse = (hint: string): never => {
    throw new OdslError(MODEL_PROBLEMS.badPeriodCode, `${quote(text)} is not a period code`, hint);
  };

  const wholeYear = YEARS.get(letters);
  if (wholeYear && rest === '') return wholeYear.period(year, 1);

  const numbering = NUMBERED.get(letters);
  if (numbering && /^\d+$/.test(rest)) {
    const [number, count] = [Number(rest), numbering.count(year)];
    return number >= 1 && number <= count
      ? numbering.period(year, number)
      : refuse(`${year} has ${count} ${numbering.what}, counted from 1.`);
  }

  const [, month, day, unit = '', slot] = /^(\d\d)(\d\d)(?:-(H|HH|QH)(\d+))?$/.exec(rest) ?? [];
  if ((letters !== 'D' && letters !== 'DA') || !month) {
    return refuse('Codes look like 2024Y, 2024Q02, 2024M10, 2024W07, 2024D1022 or 2024D1022-H01.');
  }
  if (Number(month) < 1 || Number(month) > 12 || Number(day) < 1 || Number(day) > daysInMonth(year, Number(month))) {
    return refuse('A day is written as its month and its day, such as 2024D1022.');
  }
  const whole = days(toDay(year, Number(month), Number(day)), 1);
  const length = INTRADAY[unit];
  if (length === undefined) return whole;
  const end = whole.start + Number(slot) * length;
  return end > whole.start && end <= whole.end
    ? { start: end - length, end }
    : refuse(`A day has ${DAY / length} of these, counted from 1.`);
}
