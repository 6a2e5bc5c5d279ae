// The Gregorian calendar as arithmetic. A "day" counts days since 1970-01-01, and a "time" milliseconds since then.
// A "wall" time is what a clock shows, counted as if it stood in UTC.

export const SECOND = 1000;
export const MINUTE = 60 * SECOND;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export const WEEKDAYS = ['Monday', 'Tuesday', 'Wednesday', 'Thursday', 'Friday', 'Saturday', 'Sunday'] as const;

export const MONTHS = [
  'January',
  'February',
  'March',
  'April',
  'May',
  'June',
  'July',
  'August',
  'September',
  'October',
  'November',
  'December',
] as const;

export interface CivilDate {
  readonly year: number;
  /** 1 to 12. */
  readonly month: number;
  readonly day: number;
}

export interface CivilTime extends CivilDate {
  readonly hour: number;
  readonly minute: number;
  readonly second: number;
  readonly millisecond: number;
}

export const floorMod = (value: number, divisor: number): number => value - Math.floor(value / divisor) * divisor;

export const dayOf = (time: number): number => Math.floor(time / DAY);

// Years are counted from March, so that the leap day is a year's last.
const daysBeforeMarch = (year: number): number =>
  365 * year + Math.floor(year / 4) - Math.floor(year / 100) + Math.floor(year / 400) - 719468;

/** A month or a day out of range carries over: month 13 is next January, and day 0 the previous month's last day. */
export function toDay(year: number, month: number, day: number): number {
  const sinceMarch = floorMod(month - 3, 12);
  return daysBeforeMarch(year + Math.floor((month - 3) / 12)) + Math.floor((153 * sinceMarch + 2) / 5) + day - 1;
}

export function civilDate(day: number): CivilDate {
  let year = Math.floor((day + 719468) / 365.2425);
  if (daysBeforeMarch(year + 1) <= day) year++;
  else if (daysBeforeMarch(year) > day) year--;
  const inYear = day - daysBeforeMarch(year);
  const sinceMarch = Math.floor((5 * inYear + 2) / 153);
  return {
    year: sinceMarch < 10 ? year : year + 1,
    month: ((sinceMarch + 2) % 12) + 1,
    day: inYear - Math.floor((153 * sinceMarch + 2) / 5) + 1,
  };
}

export function civilTime(wall: number): CivilTime {
  const { year, month, day } = civilDate(dayOf(wall));
  const inDay = floorMod(wall, DAY);
  return {
    year,
    month,
    day,
    hour: Math.floor(inDay / HOUR),
    minute: Math.floor(inDay / MINUTE) % 60,
    second: Math.floor(inDay / SECOND) % 60,
    millisecond: inDay % SECOND,
  };
}

export const daysInMonth = (year: number, month: number): number => toDay(year, month + 1, 1) - toDay(year, month, 1);

/** 0 is Monday. */
export const weekdayOf = (day: number): number => floorMod(day + 3, 7);

export const weekdayName = (day: number): string => WEEKDAYS[weekdayOf(day)] as string;

export const monthName = (month: number): string => MONTHS[month - 1] as string;

export const weekdayOnOrAfter = (day: number, weekday: number): number => day + floorMod(weekday - weekdayOf(day), 7);

export const weekdayOnOrBefore = (day: number, weekday: number): number => weekdayOnOrAfter(day - 6, weekday);

/** The Monday of an ISO week. */
export const isoWeekStart = (year: number, week: number): number =>
  weekdayOnOrBefore(toDay(year, 1, 4), 0) + 7 * (week - 1);

export function isoWeekOf(day: number): { year: number; week: number } {
  const { year } = civilDate(day - weekdayOf(day) + 3);
  return { year, week: Math.floor((day - isoWeekStart(year, 1)) / 7) + 1 };
}

/** Keeps the time of day and the day of the month, or takes the last day if the new month is too short. */
export function addMonths(wall: number, months: number): number {
  if (months === 0) return wall;
  const { year, month, day } = civilDate(dayOf(wall));
  return toDay(year, month + months, Math.min(day, daysInMonth(year, month + months))) * DAY + floorMod(wall, DAY);
}

export const FIRST_TIME = toDay(1, 1, 1) * DAY;
export const LAST_TIME = toDay(10000, 1, 1) * DAY - 1;
