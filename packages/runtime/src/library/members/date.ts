import {
  DAILY,
  DAY,
  daysInMonth,
  formatDate,
  HOUR,
  isoWeekOf,
  MINUTE,
  Moment,
  monthName,
  padded,
  SECOND,
  toDay,
  toNanos,
  weekdayName,
  weekdayOf,
  Zone,
  type RegularCalendar,
} from '@odsl/model';
import {
  extension,
  signature,
  type Members,
  type MethodDeclaration,
  type PropertyDeclaration,
} from '../../declarations/declaration.js';
import { date, duration, receiver, regularCalendar, whole, zone } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { ADDED_IN_UTC } from '../../traps/added-in-utc.js';
import { wholeNumber } from '../../values/instant.js';
import type { Value } from '../../values/value.js';

const DATE_LINE = 'date = Date("2024-03-15T14:45:20")\n';
const self = receiver(date);

function datePart(
  name: string,
  type: 'Number' | 'String',
  summary: string,
  output: string,
  get: (moment: Moment) => Value,
): PropertyDeclaration<Moment> {
  return {
    name,
    type,
    summary,
    example: [`${DATE_LINE}print date.${name}`, output],
    get,
  };
}

/**
 * The intraday period code of a time. Periods count from the start of the local day, so a 25-hour day has an hour 25.
 */
function intradayTenor(moment: Moment, letters: string, length: number): string {
  const number = Math.floor((moment.time - moment.onDay(moment.day).time) / length) + 1;
  return `${formatDate(moment, "yyyy'D'MMdd")}-${letters}${padded(number, 2)}`;
}

/** Converts a calendar's time to a Date in the time zone of `from`, the date that the search started at. */
function dateOn(calendar: RegularCalendar, time: number, from: Moment): Moment {
  if (!calendar.holdsDates) return new Moment(time, from.zone);
  // A gas day stays a plain date, since its local midnight may lie in the day before.
  return calendar.zone ? new Moment(time) : from.onDay(time / DAY);
}

export const stepped = (from: Moment, calendar: RegularCalendar, count: number): Moment =>
  count === 0
    ? new Moment(from.time, from.zone)
    : dateOn(calendar, calendar.step(calendar.timeInForce(from), count), from);

/** The start of a day, as a time of a calendar. The calendar's own zone, if it has one, overrides that of `from`. */
function dayStart(calendar: RegularCalendar, day: number, from: Moment): number {
  return calendar.holdsDates ? day * DAY : (calendar.zone ?? from.zone ?? Zone.UTC).firstInstantFrom(day * DAY);
}

function dayOfMonth(from: Moment, number: number, calendar: RegularCalendar): Moment {
  const { year, month } = from.civil;
  const length = daysInMonth(year, month);
  if (number < 1 || number > length) {
    throw problem('badValue', `${monthName(month)} ${year} has no day ${number}`, `Its days run from 1 to ${length}.`);
  }
  return dateOn(
    calendar,
    calendar.timeAt(calendar.ceilIndex(dayStart(calendar, toDay(year, month, number), from))),
    from,
  );
}

function endOfMonth(from: Moment, calendar: RegularCalendar): Moment {
  const { year, month } = from.civil;
  return dateOn(
    calendar,
    calendar.timeAt(calendar.floorIndex(dayStart(calendar, toDay(year, month + 1, 1), from) - 1)),
    from,
  );
}

const ON_CALENDAR = regularCalendar('calendar', 'The calendar that the result lies on.');

/** Declares a method that finds a day on a calendar, which defaults to the daily one. */
function dayFinder(
  name: string,
  summary: string,
  output: string,
  find: (from: Moment, calendar: RegularCalendar) => Moment,
): MethodDeclaration {
  return {
    name,
    summary,
    example: [`print Date("2024-06-14").${name}("BUSINESS")`, output],
    signatures: [signature([self], 'Date', (from) => find(from, DAILY)), signature([self, ON_CALENDAR], 'Date', find)],
  };
}

const DAY_OF_MONTH = whole('day', 'The day of the month, from 1.');
const OTHER = date('other', 'The date to compare it with.');

export const DATE: Members<'Date'> = {
  kind: 'Date',
  summary:
    'An instant, to the millisecond. Its parts are read in UTC, unless it came from `inTimezone` or `localValues`.',
  properties: [
    datePart('year', 'Number', 'The year.', '2024', ({ civil }) => civil.year),
    datePart('quarter', 'Number', 'The quarter, 1 to 4.', '1', ({ civil }) => Math.ceil(civil.month / 3)),
    datePart('month', 'Number', 'The month, 1 to 12.', '3', ({ civil }) => civil.month),
    datePart('monthName', 'String', 'The name of the month.', 'March', ({ civil }) => monthName(civil.month)),
    datePart('week', 'Number', 'The ISO week.', '11', ({ day }) => isoWeekOf(day).week),
    datePart('iSOYear', 'Number', 'The year that the ISO week belongs to.', '2024', ({ day }) => isoWeekOf(day).year),
    datePart(
      'weekOfMonth',
      'Number',
      'The week of the month, from Monday. The week that holds the 1st is 1.',
      '3',
      ({ day, civil }) => Math.ceil((civil.day + weekdayOf(day - civil.day + 1)) / 7),
    ),
    datePart('day', 'Number', 'The day of the month.', '15', ({ civil }) => civil.day),
    datePart('dow', 'String', 'The name of the day of the week.', 'Friday', ({ day }) => weekdayName(day)),
    datePart('hour', 'Number', 'The hour, 0 to 23.', '14', ({ civil }) => civil.hour),
    datePart('minute', 'Number', 'The minute.', '45', ({ civil }) => civil.minute),
    datePart('second', 'Number', 'The second.', '20', ({ civil }) => civil.second),
    datePart('millis', 'Number', 'Milliseconds since 1970.', '1710513920000', ({ time }) => time),
    extension(
      datePart(
        'nanos',
        'Number',
        'Nanoseconds since 1970, as a schedule counts them.',
        '1710513920000000000',
        ({ time }) => wholeNumber(toNanos(time)),
      ),
    ),
    datePart('timezone', 'String', 'The zone that it is read in.', 'UTC', (moment) => (moment.zone ?? Zone.UTC).name),
    datePart('hourlyTenor', 'String', 'The period code of its hour.', '2024D0315-H15', (moment) =>
      intradayTenor(moment, 'H', HOUR),
    ),
    datePart('halfHourlyTenor', 'String', 'The period code of its half hour.', '2024D0315-HH30', (moment) =>
      intradayTenor(moment, 'HH', 30 * MINUTE),
    ),
    datePart('quarterHourlyTenor', 'String', 'The period code of its quarter hour.', '2024D0315-QH60', (moment) =>
      intradayTenor(moment, 'QH', 15 * MINUTE),
    ),
  ],
  methods: [
    dayFinder('next', 'The next day, or the next point of a calendar.', '2024-06-17', (from, calendar) =>
      stepped(from, calendar, 1),
    ),
    dayFinder('previous', 'The day before, or the point before on a calendar.', '2024-06-13', (from, calendar) =>
      stepped(from, calendar, -1),
    ),
    dayFinder('startOfMonth', "The month's first day, or its first on a calendar.", '2024-06-03', (from, calendar) =>
      dayOfMonth(from, 1, calendar),
    ),
    dayFinder('endOfMonth', "The month's last day, or its last on a calendar.", '2024-06-28', endOfMonth),
    {
      name: 'dayOfMonth',
      summary:
        'A day of the same month. If a calendar does not have it, the next one that it has, even in the month after.',
      example: ['print Date("2024-06-14").dayOfMonth(8, "BUSINESS")', '2024-06-10'],
      signatures: [
        signature([self, DAY_OF_MONTH], 'Date', (from, day) => dayOfMonth(from, day, DAILY)),
        signature([self, DAY_OF_MONTH, ON_CALENDAR], 'Date', dayOfMonth),
      ],
    },
    {
      name: 'getMillis',
      summary: 'Its milliseconds since 1970.',
      example: ['print Date("1970-01-02").getMillis()', '86400000'],
      signatures: [signature([self], 'Number', ({ time }) => time)],
    },
    {
      name: 'startOfDay',
      summary: 'The first instant of its day.',
      example: [`${DATE_LINE}print date.startOfDay()`, '2024-03-15'],
      signatures: [signature([self], 'Date', (from) => from.onDay(from.day))],
    },
    {
      name: 'endOfDay',
      summary: 'The last second of its day.',
      example: [`${DATE_LINE}print date.endOfDay()`, '2024-03-15T23:59:59'],
      signatures: [
        signature(
          [self],
          'Date',
          (from) => new Moment((from.zone ?? Zone.UTC).firstInstantFrom((from.day + 1) * DAY) - SECOND, from.zone),
        ),
      ],
    },
    {
      name: 'isHoliday',
      summary: 'Whether a calendar has no point on its day.',
      example: ['print Date("2024-03-29").isHoliday("#HENG")', 'true'],
      signatures: [
        signature(
          [self, regularCalendar('calendar', 'The calendar that may be closed.')],
          'Boolean',
          (from, calendar) => {
            const [start, end] = [from.day, from.day + 1].map((day) =>
              calendar.ceilIndex(dayStart(calendar, day, from)),
            );
            return start === end;
          },
        ),
      ],
    },
    {
      name: 'isAfter',
      summary: 'Whether it is later than another date.',
      example: [`${DATE_LINE}print date.isAfter("2024-03-15")`, 'true'],
      signatures: [signature([self, OTHER], 'Boolean', (from, other) => from.time > other.time)],
    },
    {
      name: 'isBefore',
      summary: 'Whether it is earlier than another date.',
      example: [`${DATE_LINE}print date.isBefore("2024-03-15")`, 'false'],
      signatures: [signature([self, OTHER], 'Boolean', (from, other) => from.time < other.time)],
    },
    {
      name: 'plus',
      summary: 'The date a duration later, as with `+`.',
      example: ['print Date("2024-01-31").plus(1M)', '2024-02-29'],
      signatures: [
        signature([self, duration('duration', 'The duration to add.')], 'Date', (from, span) => from.plus(span), {
          traps: [ADDED_IN_UTC],
        }),
      ],
    },
    {
      name: 'inTimezone',
      summary: 'The same instant, read in a time zone.',
      example: [`${DATE_LINE}print date.inTimezone("Asia/Kolkata")`, '2024-03-15T20:15:20+05:30'],
      signatures: [
        signature(
          [self, zone('timezone', 'The time zone, such as `"Europe/Paris"`.')],
          'Date',
          ({ time }, clock) => new Moment(time, clock === Zone.UTC ? undefined : clock),
        ),
      ],
    },
  ],
};
