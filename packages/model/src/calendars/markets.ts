import { BUSINESS, HolidayCalendar } from './holiday.js';

const TO_MONDAY = 'on Sunday shift 1 day';
const TO_NEAREST_WEEKDAY = `on Saturday shift -1 day and ${TO_MONDAY}`;

const weekdaysWithout = (code: string, name: string, holidays: readonly string[]): HolidayCalendar =>
  HolidayCalendar.of([...BUSINESS.rules, ...holidays], { code, name });

const closings = (name: string, ...dates: string[]): string[] => dates.map((date) => `on ${date} named '${name}'`);

/** The days on which the euro's payment system settles. It opened in 1999, and had fewer holidays in that year. */
const target = (): HolidayCalendar =>
  weekdaysWithout('#TARGET', 'Euro settlement days', [
    "1st of January named 'New Year's Day'",
    'Good Friday from 2000',
    'Easter Monday from 2000',
    "1st of May named 'Labour Day' from 2000",
    "25th of December named 'Christmas Day'",
    "26th of December named 'Christmas Holiday' from 2000",
    ...closings('Closing day', '1998-12-31', '1999-12-31', '2001-12-31'),
  ]);

const IN_NERC_AND_NYSE = [
  `1st of January named 'New Year's Day' ${TO_MONDAY}`,
  "Last Monday in May named 'Memorial Day'",
  "First Monday in September named 'Labor Day'",
  "Fourth Thursday in November named 'Thanksgiving Day'",
];

const nerc = (): HolidayCalendar =>
  weekdaysWithout('#NERC', 'North American power', [
    ...IN_NERC_AND_NYSE,
    `4th of July named 'Independence Day' ${TO_MONDAY}`,
    `25th of December named 'Christmas Day' ${TO_MONDAY}`,
  ]);

/** The trading days since 1971. Earlier years get the rules of that year. */
const nyse = (): HolidayCalendar =>
  weekdaysWithout('#NYSE', 'New York Stock Exchange', [
    ...IN_NERC_AND_NYSE,
    "Third Monday in January named 'Martin Luther King Jr. Day' from 1998",
    "Third Monday in February named 'Washington's Birthday'",
    'Good Friday',
    `19th of June named 'Juneteenth' from 2022 ${TO_NEAREST_WEEKDAY}`,
    `4th of July named 'Independence Day' ${TO_NEAREST_WEEKDAY}`,
    `25th of December named 'Christmas Day' ${TO_NEAREST_WEEKDAY}`,
    ...closings('Election Day', '1972-11-07', '1976-11-02', '1980-11-04'),
    ...closings(
      'Mourning for a president',
      '1972-12-28',
      '1973-01-25',
      '1994-04-27',
      '2004-06-11',
      '2007-01-02',
      '2018-12-05',
      '2025-01-09',
    ),
    ...closings('Blackout', '1977-07-14'),
    ...closings('Hurricane', '1985-09-27', '2012-10-29', '2012-10-30'),
    ...closings('September 11 attacks', '2001-09-11', '2001-09-12', '2001-09-13', '2001-09-14'),
  ]);

export const MARKET_CALENDARS: ReadonlyMap<string, () => HolidayCalendar> = new Map([
  ['#TARGET', target],
  ['#NERC', nerc],
  ['#NYSE', nyse],
]);
