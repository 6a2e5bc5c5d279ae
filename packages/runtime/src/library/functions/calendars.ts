import {
  ANNUAL,
  BUSINESS,
  countryCalendar,
  countryCode,
  DAILY,
  HolidayCalendar,
  HOUR,
  IntradayCalendar,
  MODEL_PROBLEMS,
  MONTHLY,
  MonthlyCalendar,
  OdslError,
  OffsetDailyCalendar,
  PERIOD_END_LENGTHS,
  PeriodEndCalendar,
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
  refine,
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

const WORKING_DAYS = holidays('holidays', 'The holiday calendar whose working days it has, or null for every day.');
const TIMEZONE = zone('timezone', 'The time zone whose clocks it follows, such as `"Europe/Berlin"`.');

function intradaySignatures(): Signature[] {
  const [period, days, hours] = [
    duration('period', 'The step between points, from `1s` to `12h`.'),
    WORKING_DAYS,
    orNull(listOf(number))('withoutHours', 'The hours of the day to leave out, from 0 to 23.'),
  ];
  return [
    signature([period], 'Calendar', (a) => intraday(a)),
    signature([period, days], 'Calendar', (a, b) => intraday(a, b)),
    signature([period, days, hours], 'Calendar', (a, b, c) => intraday(a, b, c)),
    signature([period, days, hours, TIMEZONE], 'Calendar', (a, b, c, d) => intraday(a, b, c, d)),
    signature(
      [
        period,
        days,
        hours,
        TIMEZONE,
        boolean('useHolidays', 'Whether non-working days have all their hours, instead of none.'),
      ],
      'Calendar',
      intraday,
    ),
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

const COUNTRY = refine(
  text,
  'String',
  countryCode,
)('country', 'The two-letter ISO 3166 code of a country, such as `"DE"`.');
const PERIOD = oneOf(PERIOD_END_LENGTHS, 'a length of period')('period', 'The periods whose ends it has.');
const DAY = weekday('day', 'The day of the week.');
const STEP = orNull(calendar)('observed', 'The intraday calendar whose step it takes, or null for hours.');
const FIRST_HOUR = hour('start', 'The first hour of the block, from 0 to 23.');
const LAST_HOUR = hour('end', 'The last hour of the block. If it is less than `start`, the block runs past midnight.');

export const CALENDARS: FunctionGroup = {
  title: 'Calendars',
  functions: [
    {
      name: 'Calendar',
      summary: 'The calendar of a name, in any case.',
      example: ['print Calendar("#HENG").next("2024-12-24")', '2024-12-27'],
      signatures: [
        signature([calendar('code', 'The name of a built-in or a saved calendar.')], 'Calendar', (value) => value),
      ],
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
        signature(
          [holidays('first', 'A holiday calendar.'), holidays('second', 'Another holiday calendar.')],
          'Calendar',
          (a, b) => HolidayCalendar.combining([a, b]),
        ),
      ],
    },
    {
      name: 'CountryCalendar',
      isExtension: true,
      summary:
        'Monday to Friday, without the public holidays of a country, or of one of its regions. Holidays that only some regions have need the region.',
      example: ['print CountryCalendar("DE", "BY").next("2025-01-03")', '2025-01-07'],
      signatures: [
        signature([COUNTRY], 'Calendar', (country) => countryCalendar(country)),
        signature(
          [COUNTRY, text('region', 'The code of a state or region, such as `"BY"` for Bavaria.')],
          'Calendar',
          (country, region, call) => call.about(1, () => countryCalendar(country, region)),
        ),
      ],
    },
    {
      name: 'PeriodEndCalendar',
      isExtension: true,
      summary:
        'The last working day of each week, month, quarter or year. A point ends its period, so `scale` gathers the days after the point before, as pandas does for `BM`.',
      example: ['print PeriodEndCalendar("MONTHLY", "#HENG").next("2024-03-01")', '2024-03-28'],
      signatures: [
        signature([PERIOD], 'Calendar', (length) => new PeriodEndCalendar(length, BUSINESS)),
        signature([PERIOD, WORKING_DAYS], 'Calendar', (length, days) => new PeriodEndCalendar(length, days)),
      ],
    },
    {
      name: 'WeeklyCalendar',
      summary: 'One day of each week. On a holiday it rolls to the next working day, or to the one before.',
      example: ['print WeeklyCalendar("Friday", "#HENG", true).next("2024-03-25")', '2024-03-28'],
      signatures: [
        signature([DAY], 'Calendar', (day) => new WeeklyCalendar(WEEKDAYS.indexOf(day))),
        signature(
          [
            DAY,
            holidays('holidays', 'The holiday calendar whose closed days it rolls away from.'),
            boolean('rollBackwards', 'Whether a holiday moves it to the working day before, instead of the one after.'),
          ],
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
          [
            text('code', 'Its short name, which it is also saved under.'),
            text('name', 'Its name for people.'),
            whole('months', 'The length of each period, in months.'),
          ],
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
        signature([WORKING_DAYS, STEP, FIRST_HOUR, LAST_HOUR], 'Calendar', (a, b, c, d) => block(a, b, c, d)),
        signature([WORKING_DAYS, STEP, FIRST_HOUR, LAST_HOUR, TIMEZONE], 'Calendar', block),
      ],
    },
    {
      name: 'HourlyBlockCalendar',
      summary: 'A `BlockCalendar` of whole hours.',
      example: ['print HourlyBlockCalendar(null, 8, 19, "Europe/Paris").next("2024-07-01")', '2024-07-01T06:00:00'],
      signatures: [
        signature([WORKING_DAYS, FIRST_HOUR, LAST_HOUR], 'Calendar', (days, start, end) =>
          block(days, undefined, start, end),
        ),
        signature([WORKING_DAYS, FIRST_HOUR, LAST_HOUR, TIMEZONE], 'Calendar', (days, start, end, clock) =>
          block(days, undefined, start, end, clock),
        ),
      ],
    },
    {
      name: 'OffsetDailyCalendar',
      summary:
        'Days that start at a local hour: on their own date, or on the day before or after it with an offset of -1 or 1. Each is indexed by its date.',
      example: [
        'hours = TimeSeries("2024-01-02T04:00", "HOURLY", [1, 2, 4])\n' +
          'print scale(hours, OffsetDailyCalendar("Europe/Paris", 0, 6), "summed").values',
        '[\n2024-01-01\t1.0\n2024-01-02\t6.0\n]',
      ],
      signatures: [
        signature(
          [
            TIMEZONE,
            whole('dayOffset', '0 if a day starts on its own date, -1 if on the day before, or 1 if on the day after.'),
            whole('hour', 'The local hour at which each day starts.'),
          ],
          'Calendar',
          (clock, offset, at) => new OffsetDailyCalendar(clock, offset, at),
        ),
      ],
    },
  ],
};
