import fc from 'fast-check';
import { DateTime, IANAZone } from 'luxon';
import { expect, test } from 'vitest';
import {
  addMonths,
  civilTime,
  dayOf,
  Duration,
  FIRST_TIME,
  formatDate,
  isoWeekOf,
  LAST_TIME,
  Moment,
  parseBound,
  parseDate,
  parseWithPattern,
  weekdayOf,
  Zone,
} from '../src/index.js';
import { times, ZONES, zones } from './arbitraries.js';

const anyTime = fc.integer({ min: FIRST_TIME, max: LAST_TIME });

test('civil dates, ISO weeks and month arithmetic agree with Luxon', () => {
  fc.assert(
    fc.property(fc.oneof(anyTime, times), fc.integer({ min: -30, max: 30 }), (time, months) => {
      const luxon = DateTime.fromMillis(time, { zone: 'UTC' });
      expect(civilTime(time)).toEqual(luxon.toObject());
      expect(isoWeekOf(dayOf(time))).toEqual({ year: luxon.weekYear, week: luxon.weekNumber });
      expect(weekdayOf(dayOf(time))).toBe(luxon.weekday - 1);
      if (luxon.year > 110) expect(addMonths(time, months)).toBe(luxon.plus({ months }).toMillis());
    }),
  );
});

test("a zone's table agrees with Luxon, in far years too", () => {
  fc.assert(
    fc.property(fc.constantFrom(...ZONES), fc.oneof(times, anyTime), (name, time) => {
      fc.pre(time > Date.UTC(200, 0));
      const zone = Zone.named(name);
      expect(zone.offsetAt(time)).toBe(Math.round(IANAZone.create(name).offset(time) * 60) * 1000);
      expect(zone.instantsOf(zone.toWall(time))).toContain(time);
    }),
  );
});

test('what is printed reads back as the same instant', () => {
  const patterns = fc.constantFrom(
    "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
    'EEEE d MMMM yyyy h:m:s.SSS a Z',
    'yyyyDDDHHmmssSSSxx',
  );
  fc.assert(
    fc.property(times, zones, patterns, (time, zone, pattern) => {
      const moment = new Moment(time, zone);
      expect(parseDate(moment.toString()).time).toBe(time);
      expect(parseWithPattern(formatDate(moment, pattern), pattern).time).toBe(time);
    }),
  );
});

test('a date plus its distance to another is that other', () => {
  fc.assert(
    fc.property(anyTime, anyTime, (a, b) => {
      const distance = Duration.parse(new Moment(b).since(new Moment(a)).toString());
      expect(new Moment(a).plus(distance).time).toBe(b);
    }),
  );
});

test.each([
  ['2024', '2024-01-01T00:00Z', '2025-01-01T00:00Z'],
  ['2024-02', '2024-02-01T00:00Z', '2024-03-01T00:00Z'],
  ['2024-10-12T11', '2024-10-12T11:00Z', '2024-10-12T12:00Z'],
  ['2024-10-12T11:36:24[Europe/Amsterdam]', '2024-10-12T09:36:24Z', '2024-10-12T09:36:25Z'],
  ['2024-10-27[Europe/Amsterdam]', '2024-10-26T22:00Z', '2024-10-27T23:00Z'],
  ['2024-10-27T02[Europe/Amsterdam]', '2024-10-27T00:00Z', '2024-10-27T01:00Z'],
  ['2024-03-31T02:30[Europe/Amsterdam]', '2024-03-31T01:00Z', '2024-03-31T01:00:00.001Z'],
])('the bound %s', (text, start, end) => {
  expect(parseBound(text)).toMatchObject({ start: Date.parse(start), end: Date.parse(end) });
});
