import {
  checkDateRange,
  DAY,
  Duration,
  formatWall,
  IntradayCalendar,
  MODEL_PROBLEMS,
  Moment,
  OdslError,
  weekdayOf,
  Zone,
  type Calendar,
  type GivenDate,
  type HolidayCalendar,
  type IntradayOptions,
  type RegularCalendar,
} from '@odsl/model';
import { signature, type Members } from '../../declarations/declaration.js';
import {
  boolean,
  bound,
  calendar,
  count,
  givenDate,
  holidays,
  receiver,
  regularCalendar,
  take,
  text,
  whole,
  wholeFrom,
  withExtensions,
  zone,
} from '../../declarations/parameters.js';
import { SHIFTED_HOLIDAYS } from '../../traps/shifted-holidays.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { stepped } from './date.js';

const self = receiver(regularCalendar);
const ENGLAND = 'Calendar("#HENG")';

function datesOf(of: RegularCalendar, first: number, length: number): ListValue {
  if (length > 0) checkDateRange(of.timeAt(first + length - 1));
  return ListValue.viewing({ length, at: (index) => new Moment(of.timeAt(first + index)) });
}

function refuse(message: string, hint: string): never {
  throw new OdslError(MODEL_PROBLEMS.badCalendar, message, hint);
}

function withIntradayOptions(old: Calendar, change: Partial<IntradayOptions>): Calendar {
  if (!(old instanceof IntradayCalendar))
    refuse(`${old.code} is not an intraday calendar`, 'Make one with IntradayCalendar.');
  return new IntradayCalendar({ ...old.options, ...change }).labelled({ name: old.name, id: old.id });
}

/** Converts a date given as a string to the date or instant that it means on a calendar. */
const momentOn = (of: Calendar, given: GivenDate): Moment =>
  given instanceof Moment ? given : new Moment(of.timeInForce(given));

function addDays(of: RegularCalendar, given: GivenDate, count: number): Moment {
  const from = momentOn(of, given);
  if (of.nominalLength === DAY) return stepped(from, of, count);
  const [span, days] = [Duration.ofDays(count), of instanceof IntradayCalendar ? of.options.holidays : undefined];
  const local = new Moment(from.time, of.zone ?? from.zone);
  return new Moment(local.plus(days ? span.onCalendar(days) : span).time, from.zone);
}

const holidayRule = withExtensions(text, (rule) =>
  /^\s*(open\s+)?on\s|^\s*\d+\s+days?\s|orthodox|substitute next|in part \d/i.test(rule),
);

function nextClosedDay(of: HolidayCalendar, given: GivenDate): Moment {
  const from = momentOn(of, given);
  if (of.rules.length === 0) refuse('The calendar has no non-working days', 'Add a rule first.');
  let day = from.day + 1;
  while (of.isOpen(day)) day = Moment.ofDay(day + 1).day;
  return from.onDay(day);
}

function lastOpenDayOfWeek(of: HolidayCalendar, given: GivenDate): Moment {
  const from = momentOn(of, given);
  const monday = from.day - weekdayOf(from.day);
  for (let day = monday + 6; day >= monday; day--) if (of.isOpen(day)) return from.onDay(day);
  return refuse(
    `The week of ${formatWall(from.wall)} has no working day`,
    'previous(date) finds one in an earlier week.',
  );
}

const FROM_DATE = givenDate('date', 'The date to count from.');
const START = bound('start', 'The first date, or a date rule such as `"T-1M"`.');

export const CALENDAR: Members<'Calendar'> = {
  kind: 'Calendar',
  summary: 'The times at which a series may have observations. Wherever a calendar is taken, its name will do.',
  properties: [
    {
      name: 'code',
      type: 'String',
      summary:
        'Its short name. A calendar that has been given rules is `HOLIDAY`, until this is set. Setting it also sets the name that it is saved under.',
      example: ['print Calendar("business").code', 'BUSINESS'],
      get: ({ code }) => code,
      set: (owner, value, context) =>
        owner.labelled({ code: take(text, value, context), id: take(text, value, context) }),
    },
    {
      name: 'name',
      type: 'String',
      summary: 'Its name for people.',
      example: [`print ${ENGLAND}.name`, 'England and Wales'],
      get: ({ name }) => name,
      set: (owner, value, context) => owner.labelled({ name: take(text, value, context) }),
    },
    {
      name: 'timezone',
      type: 'String',
      summary: 'The zone whose clocks place its points. It can be set on an intraday calendar.',
      example: [
        'hours = IntradayCalendar(1h)\nhours.timezone = "Asia/Kolkata"\nprint hours.next("2024-01-01")',
        '2024-01-01T00:30:00',
      ],
      get: (owner) => (owner.zone ?? Zone.UTC).name,
      set: (owner, value, context) => withIntradayOptions(owner, { zone: take(zone, value, context) }),
    },
    {
      name: 'rules',
      type: 'List<String>',
      summary: 'Its holiday rules.',
      example: ['print BusinessCalendar().rules', '[\nEvery Saturday\nEvery Sunday\n]'],
      get: ({ definition }) =>
        ListValue.of([
          ...('rules' in definition ? definition.rules : ('holidays' in definition && definition.holidays) || []),
        ]),
    },
  ],
  methods: [
    {
      name: 'includes',
      summary: 'Whether a date is one of its points.',
      example: [`print ${ENGLAND}.includes("2023-05-08")`, 'false'],
      signatures: [
        signature([receiver(calendar), givenDate('date', 'The date to test.')], 'Boolean', (owner, at) =>
          owner.includes(owner.timeOf(at)),
        ),
      ],
    },
    {
      name: 'next',
      summary: 'Its first point after a date.',
      example: [`print ${ENGLAND}.next("2024-03-28")`, '2024-04-02'],
      signatures: [signature([self, FROM_DATE], 'Date', (owner, from) => stepped(momentOn(owner, from), owner, 1))],
    },
    {
      name: 'previous',
      summary: 'Its last point before a date.',
      example: [`print ${ENGLAND}.previous("2024-04-02")`, '2024-03-28'],
      signatures: [signature([self, FROM_DATE], 'Date', (owner, from) => stepped(momentOn(owner, from), owner, -1))],
    },
    {
      name: 'addDays',
      summary: 'The date so many days later, or earlier if negative. If it has holidays, only working days count.',
      example: ['print BusinessCalendar().addDays("2024-01-04", 2)', '2024-01-08'],
      signatures: [signature([self, FROM_DATE, whole('days', 'The number of days.')], 'Date', addDays)],
    },
    {
      name: 'getDates',
      summary: 'Its points from one date to another, both included. As text, a date stands for its whole period.',
      example: ['print BusinessCalendar().getDates("2024-02", "2024-02").size', '21'],
      signatures: [
        signature([self, START, bound('end', 'The last date, or a date rule.')], 'List<Date>', (owner, from, to) => {
          const { start, end } = owner.periodBetween(from, to);
          const first = owner.ceilIndex(start);
          return datesOf(owner, first, Math.max(0, owner.ceilIndex(end) - first));
        }),
      ],
    },
    {
      name: 'getDatesFrom',
      summary: 'Its first point from a date on, and so many more.',
      example: ['print BusinessCalendar().getDatesFrom("2024-01-05", 1)', '[\n  "2024-01-05",\n  "2024-01-08"\n]'],
      signatures: [
        signature(
          [self, START, count('number', 'The number of points after the first.')],
          'List<Date>',
          (owner, from, more) => datesOf(owner, owner.ceilIndex(owner.periodBetween(from, from).start), more + 1),
        ),
      ],
    },
    {
      name: 'addRule',
      summary: 'Closes the days of a holiday rule. Series that were made before keep the calendar as it was.',
      example: ['print BusinessCalendar().addRule("first Monday in May").next("2024-05-03")', '2024-05-07'],
      changes: true,
      signatures: [
        signature(
          [receiver(holidays), holidayRule('rule', 'A holiday rule, such as `"first Monday in May"`.')],
          'Calendar',
          (owner, rule, call) => call.about(1, () => owner.withRules([rule])),
          { traps: [SHIFTED_HOLIDAYS] },
        ),
      ],
    },
    {
      name: 'setUseHolidays',
      summary: 'On an intraday calendar: whether non-working days have all their hours, instead of none.',
      example: [
        'print IntradayCalendar(1h, "BUSINESS", [8]).setUseHolidays(true).includes("2024-01-06T08:00")',
        'true',
      ],
      changes: true,
      signatures: [
        signature(
          [self, boolean('use', 'Whether non-working days have all their hours.')],
          'Calendar',
          (owner, holidaysInFull) => withIntradayOptions(owner, { holidaysInFull }),
        ),
      ],
    },
    {
      name: 'getNextWorkingDay',
      summary: 'On a holiday calendar: the first working day after a date.',
      example: ['print BusinessCalendar().getNextWorkingDay("2024-01-05")', '2024-01-08'],
      signatures: [
        signature([receiver(holidays), FROM_DATE], 'Date', (owner, from) => stepped(momentOn(owner, from), owner, 1)),
      ],
    },
    {
      name: 'getNextNonWorkingDay',
      summary: 'On a holiday calendar: the first closed day after a date.',
      example: [`print ${ENGLAND}.getNextNonWorkingDay("2024-03-25")`, '2024-03-29'],
      signatures: [signature([receiver(holidays), FROM_DATE], 'Date', nextClosedDay)],
    },
    {
      name: 'getLastWorkingDay',
      summary: "On a holiday calendar: the last working day of a date's week, which runs from Monday to Sunday.",
      example: [`print ${ENGLAND}.getLastWorkingDay("2024-03-25")`, '2024-03-28'],
      signatures: [
        signature([receiver(holidays), givenDate('date', 'Any day of the week.')], 'Date', lastOpenDayOfWeek),
      ],
    },
    {
      name: 'getHolidaysForYear',
      summary:
        'On a holiday calendar: the `name` and `date` of each holiday, without the days that are closed every week.',
      example: [`print ${ENGLAND}.getHolidaysForYear(2024)[1].name`, 'Good Friday'],
      signatures: [
        signature(
          [receiver(holidays), wholeFrom(1, 9999)('year', 'The year, such as 2024.')],
          'List<Object>',
          (owner, year) =>
            ListValue.of(
              owner
                .holidaysOf(year)
                .map(({ name, day }) => ObjectValue.of(Object.entries({ name, date: Moment.ofDay(day) }))),
            ),
        ),
      ],
    },
  ],
};
