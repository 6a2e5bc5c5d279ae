import {
  ANNUAL,
  BUSINESS,
  DAILY,
  HolidayCalendar,
  HOUR,
  IntradayCalendar,
  MODEL_PROBLEMS,
  MONTHLY,
  MonthlyCalendar,
  OdslError,
  OffsetDailyCalendar,
  QUARTERLY,
  WEEKDAYS,
  WeeklyCalendar,
  type Calendar,
  type Duration,
  type Zone,
} from '@odsl/model';
import {
  signature,
  type Example,
  type FunctionDeclaration,
  type FunctionGroup,
  type Signature,
} from '../../declarations/declaration.js';
import {
  boolean,
  calendar,
  duration,
  holidays,
  listOf,
  number,
  oneOf,
  orNull,
  text,
  whole,
  wholeFrom,
  zone,
} from '../../declarations/parameters.js';

const weekday = oneOf(WEEKDAYS, 'a day of the week');
const hour = wholeFrom(0, 23);

function standard(name: string, summary: string, value: Calendar, example: Example): FunctionDeclaration {
  return { name, summary, example, signatures: [signature([], 'Calendar', () => value)] };
}

function intraday(
  period: Duration,
  days?: HolidayCalendar,
  excludedHours?: number[],
  clock?: Zone,
  holidaysInFull?: boolean,
): Calendar {
  return new IntradayCalendar({
    period: IntradayCalendar.periodOf(period),
    holidays: days,
    excludedHours,
    zone: clock,
    holidaysInFull,
  });
}

function intradaySignatures(): Signature[] {
  const [period, days, hours] = [duration('period'), holidays('holidays'), orNull(listOf(number))('withoutHours')];
  return [
    signature([period], 'Calendar', (a) => intraday(a)),
    signature([period, days], 'Calendar', (a, b) => intraday(a, b)),
    signature([period, days, hours], 'Calendar', (a, b, c) => intraday(a, b, c)),
    signature([period, days, hours, zone('timezone')], 'Calendar', (a, b, c, d) => intraday(a, b, c, d)),
    signature([period, days, hours, zone('timezone'), boolean('useHolidays')], 'Calendar', intraday),
  ];
}

/** The hours from `start` to `end`, both included. They may run past midnight. */
function block(
  days: HolidayCalendar,
  observed: Calendar | undefined,
  start: number,
  end: number,
  clock?: Zone,
): Calendar {
  if (observed && !(observed instanceof IntradayCalendar)) {
    throw new OdslError(
      MODEL_PROBLEMS.badCalendar,
      `${observed.code} is not an intraday calendar`,
      'Use one such as HALFHOURLY.',
    );
  }
  const isKept = (each: number): boolean =>
    start <= end ? each >= start && each <= end : each >= start || each <= end;
  const excludedHours = Array.from({ length: 24 }, (_, each) => each).filter((each) => !isKept(each));
  return new IntradayCalendar({
    period: observed?.options.period ?? HOUR,
    holidays: days,
    excludedHours,
    zone: clock ?? observed?.zone,
  });
}

export const CALENDARS: FunctionGroup = {
  title: 'Calendars',
  functions: [
    {
      name: 'Calendar',
      summary: 'The calendar of a name, in any case.',
      example: ['print Calendar("#HENG").next("2024-12-24")', '2024-12-27'],
      signatures: [signature([calendar('code')], 'Calendar', (value) => value)],
    },
    standard('DailyCalendar', 'Every day.', DAILY, ['print DailyCalendar().next("2024-02-28")', '2024-02-29']),
    standard('BusinessCalendar', 'Monday to Friday. It takes holiday rules.', BUSINESS, [
      'print BusinessCalendar().next("2024-01-05")',
      '2024-01-08',
    ]),
    standard('HolidayCalendar', 'Every day, until rules close some.', HolidayCalendar.of([]), [
      'print HolidayCalendar().addRule("Every Saturday").next("2024-01-05")',
      '2024-01-07',
    ]),
    {
      name: 'CombinedHolidayCalendar',
      summary: 'The days that are open on both of two holiday calendars. With none given, it starts without rules.',
      example: [
        'french = BusinessCalendar().addRule("14th of July")\nprint CombinedHolidayCalendar(french, "#HENG").next("2025-07-11")',
        '2025-07-15',
      ],
      signatures: [
        signature([], 'Calendar', () => HolidayCalendar.of([])),
        signature([holidays('first'), holidays('second')], 'Calendar', (a, b) =>
          HolidayCalendar.of([...a.rules, ...b.rules]),
        ),
      ],
    },
    {
      name: 'WeeklyCalendar',
      summary: 'One day of each week. On a holiday it rolls to the next working day, or to the one before.',
      example: ['print WeeklyCalendar("Friday", "#HENG", true).next("2024-03-25")', '2024-03-28'],
      signatures: [
        signature([weekday('day')], 'Calendar', (day) => new WeeklyCalendar(WEEKDAYS.indexOf(day))),
        signature(
          [weekday('day'), holidays('holidays'), boolean('rollBackwards')],
          'Calendar',
          (day, days, back) => new WeeklyCalendar(WEEKDAYS.indexOf(day), days, back),
        ),
      ],
    },
    {
      name: 'MonthlyCalendar',
      summary: 'The first day of each month, or of each period of 2, 3, 4, 6 or 12 months from January.',
      example: ['print MonthlyCalendar("HALVES", "Half years", 6).next("2024-01-01")', '2024-07-01'],
      signatures: [
        signature([], 'Calendar', () => MONTHLY),
        signature(
          [text('code'), text('name'), whole('months')],
          'Calendar',
          (code, name, months) => new MonthlyCalendar({ code, name, id: code }, months),
        ),
      ],
    },
    standard('QuarterlyCalendar', 'The first day of each quarter.', QUARTERLY, [
      'print QuarterlyCalendar().next("2024-05-17")',
      '2024-07-01',
    ]),
    standard('AnnualCalendar', 'The first day of each year.', ANNUAL, [
      'print AnnualCalendar().next("2024-05-17")',
      '2025-01-01',
    ]),
    {
      name: 'IntradayCalendar',
      summary:
        'Instants at a step of 1s to 12h from each midnight in its time zone, on working days and outside the hours ' +
        'left out. With `useHolidays`, the other days have all their hours, as off-peak products do.',
      example: [
        'print IntradayCalendar(1h, null, [], "Europe/Berlin").getDates("2024-10-26T22:00", "2024-10-27T22:00").size',
        '25',
      ],
      signatures: intradaySignatures(),
    },
    {
      name: 'BlockCalendar',
      summary:
        'An intraday calendar of the hours from `start` to `end`, both included. Null stands for every day, or for hourly.',
      example: ['print BlockCalendar("BUSINESS", "HALFHOURLY", 8, 19).getDates("2024-01-05", "2024-01-07").size', '24'],
      signatures: [
        signature(
          [holidays('holidays'), orNull(calendar)('observed'), hour('start'), hour('end')],
          'Calendar',
          (a, b, c, d) => block(a, b, c, d),
        ),
        signature(
          [holidays('holidays'), orNull(calendar)('observed'), hour('start'), hour('end'), zone('timezone')],
          'Calendar',
          block,
        ),
      ],
    },
    {
      name: 'HourlyBlockCalendar',
      summary: 'A `BlockCalendar` of whole hours.',
      example: ['print HourlyBlockCalendar(null, 8, 19, "Europe/Paris").next("2024-07-01")', '2024-07-01T06:00:00'],
      signatures: [
        signature([holidays('holidays'), hour('start'), hour('end')], 'Calendar', (days, start, end) =>
          block(days, undefined, start, end),
        ),
        signature(
          [holidays('holidays'), hour('start'), hour('end'), zone('timezone')],
          'Calendar',
          (days, start, end, clock) => block(days, undefined, start, end, clock),
        ),
      ],
    },
    {
      name: 'OffsetDailyCalendar',
      summary:
        'Days that start at a local hour of their own date, or with an offset of -1 of the day before. Each is indexed by its date.',
      example: [
        'hours = TimeSeries("2024-01-02T04:00", "HOURLY", [1, 2, 4])\n' +
          'print scale(hours, OffsetDailyCalendar("Europe/Paris", 0, 6), "summed").values',
        '[\n2024-01-01\t1.0\n2024-01-02\t6.0\n]',
      ],
      signatures: [
        signature(
          [zone('timezone'), whole('dayOffset'), whole('hour')],
          'Calendar',
          (clock, offset, at) => new OffsetDailyCalendar(clock, offset, at),
        ),
      ],
    },
  ],
};
