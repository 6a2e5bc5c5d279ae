import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import { easterSunday } from '../src/calendars/easter.js';
import {
  asRegular,
  calendarNamed,
  DAY,
  HolidayCalendar,
  HOUR,
  IntradayCalendar,
  MINUTE,
  MonthlyCalendar,
  OdslError,
  OffsetDailyCalendar,
  WeeklyCalendar,
} from '../src/index.js';
import { holidayCalendars, intradayCalendars, nearChanges, times, zones } from './arbitraries.js';

const calendars = fc.oneof(
  fc
    .constantFrom('DAILY', 'WEEKLY', 'MONTHLY', 'QUARTERLY', 'ANNUAL', 'HOURLY')
    .map((name) => asRegular(calendarNamed(name))),
  holidayCalendars,
  fc.tuple(fc.nat(6), holidayCalendars, fc.boolean()).map((args) => new WeeklyCalendar(...args)),
  fc.constantFrom(2, 4, 6).map((months) => new MonthlyCalendar({ code: '', name: '' }, months)),
  fc.tuple(zones, fc.constantFrom(-1, 0), fc.nat(23)).map((args) => new OffsetDailyCalendar(...args)),
  { arbitrary: intradayCalendars, weight: 5 },
);

test("a calendar's index and time are inverses", () => {
  fc.assert(
    fc.property(calendars, times, (calendar, time) => {
      const floor = calendar.floorIndex(time);
      expect(calendar.timeAt(floor)).toBeLessThanOrEqual(time);
      expect(calendar.timeAt(floor + 1)).toBeGreaterThan(time);
      expect(calendar.includes(time)).toBe(calendar.timeAt(floor) === time);
      for (let index = floor - 30; index <= floor + 30; index++) {
        const [point, next] = [calendar.timeAt(index), calendar.timeAt(index + 1)];
        expect([calendar.indexOf(point), calendar.floorIndex(next - 1)]).toEqual([index, index]);
        expect(calendar.endAt(index) > point && calendar.endAt(index) <= next).toBe(true);
      }
    }),
  );
});

test('an intraday calendar has the points that Luxon reads off the clock', () => {
  const steps = fc.constantFrom(15, 30, 60);
  fc.assert(
    fc.property(zones, nearChanges, steps, fc.subarray([0, 2, 23]), (zone, near, step, excludedHours) => {
      // There the clocks went back at 00:01, and the calendar leaves out the midnight that lasted a minute.
      fc.pre(zone.name !== 'America/St_Johns');
      const holidays = HolidayCalendar.of(['every Saturday']);
      const calendar = new IntradayCalendar({ period: step * MINUTE, zone, excludedHours, holidays });
      const start = Math.floor(near / HOUR) * HOUR - 12 * HOUR;
      const quarters = Array.from({ length: 96 }, (_, at) => start + at * 15 * MINUTE);
      const expected = quarters.filter((time) => {
        const { hour, minute, weekday } = DateTime.fromMillis(time, { zone: zone.name });
        return minute % step === 0 && !excludedHours.includes(hour) && weekday !== 6;
      });
      const first = calendar.ceilIndex(start);
      const length = calendar.ceilIndex(start + DAY) - first;
      expect(Array.from({ length }, (_, at) => calendar.timeAt(first + at))).toEqual(expected);
    }),
  );
});

test('Easter agrees with the anonymous Gregorian algorithm in every year', () => {
  for (let year = 1583; year <= 9999; year++) {
    const [a, b, c] = [year % 19, Math.floor(year / 100), year % 100];
    const h = (19 * a + b - Math.floor(b / 4) - Math.floor((b - Math.floor((b + 8) / 25) + 1) / 3) + 15) % 30;
    const l = (32 + 2 * (b % 4) + 2 * Math.floor(c / 4) - h - (c % 4)) % 7;
    const fromMarch = h + l - 7 * Math.floor((a + 11 * h + 22 * l) / 451) + 22;
    expect(easterSunday(year) * DAY).toBe(Date.UTC(year, 2, fromMarch));
  }
});

test('any words are a holiday rule or a clear error', () => {
  const words =
    `every last first 1st 0 31 -1 2020 99999999999999999999 of in May Monday Good Friday named 'x' ' on shift
    day days and from to starting repeating years constructor`.split(/\s+/);
  fc.assert(
    fc.property(
      fc.constantFrom('', 'Good Friday', '1 May'),
      fc.array(fc.constantFrom(...words), { maxLength: 7 }),
      (start, rest) => {
        try {
          expect(HolidayCalendar.of([[start, ...rest].join(' ')]).isOpen(0)).toBeTypeOf('boolean');
        } catch (error) {
          expect(error).toBeInstanceOf(OdslError);
        }
      },
    ),
  );
});
