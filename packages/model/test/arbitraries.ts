import fc from 'fast-check';
import { BUSINESS, calendarNamed, HolidayCalendar, HOUR, IntradayCalendar, MINUTE, Zone } from '../src/index.js';

/** Zones with half-hour offsets, half-hour changes, changes at or just after midnight, and a skipped day. */
export const ZONES = [
  'UTC',
  'Europe/Amsterdam',
  'America/New_York',
  'Asia/Kolkata',
  'Asia/Kathmandu',
  'Australia/Lord_Howe',
  'Australia/Adelaide',
  'America/Sao_Paulo',
  'America/St_Johns',
  'America/Havana',
  'Pacific/Apia',
];

export const zones = fc.constantFrom(...ZONES).map((name) => Zone.named(name));

/** Days on which the clocks of one of those zones changed. */
const CHANGES = [
  '2024-03-31',
  '2024-10-27',
  '2024-03-10',
  '2024-11-03',
  '2024-04-07',
  '2024-10-06',
  '2017-10-15',
  '2018-02-18',
  '2010-11-07',
  '2010-03-14',
  '2011-12-30',
].map(Date.parse);

export const nearChanges = fc
  .tuple(fc.constantFrom(...CHANGES), fc.integer({ min: -36 * 60, max: 36 * 60 }))
  .map(([day, minutes]) => day + minutes * MINUTE);

export const times = fc.oneof(nearChanges, fc.integer({ min: Date.UTC(1960, 0), max: Date.UTC(2060, 0) }));

export const holidayCalendars = fc.constantFrom(
  BUSINESS,
  HolidayCalendar.from(calendarNamed('#HENG')),
  HolidayCalendar.of(['every Friday', 'Pentecost', '1st of January on Saturday shift -1 day']),
);

export const intradayCalendars = fc
  .record({
    period: fc.constantFrom(1000, 7 * MINUTE, 15 * MINUTE, 30 * MINUTE, HOUR, 2 * HOUR, 5 * HOUR, 12 * HOUR),
    holidays: fc.option(holidayCalendars, { nil: undefined, freq: 2 }),
    excludedHours: fc.subarray([1, 2, 3, 12, 23]),
    zone: zones,
    holidaysInFull: fc.boolean(),
  })
  .map((options) => new IntradayCalendar(options));
