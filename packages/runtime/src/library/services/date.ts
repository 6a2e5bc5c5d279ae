import {
  choose,
  civilDate,
  DAILY,
  DAY,
  dayOf,
  Moment,
  parseDate,
  toDay,
  weekdayOf,
  weekdayOnOrAfter,
  WEEKDAYS,
  type RegularCalendar,
} from '@odsl/model';
import { regularCalendar, take, text } from '../../declarations/parameters.js';
import type { Service } from './services.js';

const KEYS = [
  'now',
  'today',
  'yesterday',
  'tomorrow',
  ...WEEKDAYS,
  'startofweek',
  'endofweek',
  'startofmonth',
  'endofmonth',
  'startofyear',
  'endofyear',
] as const;

/** The first day of the week, month or year that contains a day, and the first day of the next. */
function periodAround(day: number, unit: string): [number, number] {
  const { year, month } = civilDate(day);
  if (unit === 'week') return [day - weekdayOf(day), day - weekdayOf(day) + 7];
  return unit === 'month'
    ? [toDay(year, month, 1), toDay(year, month + 1, 1)]
    : [toDay(year, 1, 1), toDay(year + 1, 1, 1)];
}

function dateOf(key: string, calendar: RegularCalendar, now: number): Moment {
  if (/^\s*\d/.test(key)) return parseDate(key);
  const word = choose(key || 'today', KEYS, 'a date');
  const today = dayOf(now);
  const [, side, unit] = /^(start|end)of(\w+)$/.exec(word) ?? [];
  if (unit) {
    const [first, next] = periodAround(today, unit);
    return new Moment(
      calendar.timeAt(side === 'start' ? calendar.ceilIndex(first * DAY) : calendar.ceilIndex(next * DAY) - 1),
    );
  }
  switch (word) {
    case 'now':
      return new Moment(now);
    case 'today':
      return new Moment(calendar.timeAt(calendar.floorIndex(today * DAY)));
    case 'yesterday':
      return new Moment(calendar.step(today * DAY, -1));
    case 'tomorrow':
      return new Moment(calendar.timeAt(calendar.ceilIndex((today + 1) * DAY)));
    default:
      return Moment.ofDay(
        weekdayOnOrAfter(
          today,
          WEEKDAYS.findIndex((name) => name === word),
        ),
      );
  }
}

export const DATE_SERVICE: Service = {
  name: 'date',
  gives: 'Date',
  isComputed: true,
  summary:
    'A date: `now`, `today`, `yesterday`, `tomorrow`, a weekday (today or the next such day), `startofweek`, `endofmonth`, `startofyear` and the like, an ISO date or a period ' +
    'code. With a calendar before a `/`, `today` is its last day up to today, `yesterday` its last before today, ' +
    'and `tomorrow` its first after today.',
  example: ['print ${date:"BUSINESS/yesterday"}.isHoliday("BUSINESS")', 'false'],
  read: ({ source, id = '' }, context) => {
    if (id instanceof Moment) return id;
    const [, name, key = ''] = /^(?:([^/[]*)\/)?(.*)$/s.exec(take(text, id, context)) ?? [];
    const named = name ? take(regularCalendar, name, context) : DAILY;
    return dateOf(key, source === undefined ? named : take(regularCalendar, source, context), context.host.now());
  },
};
