import fc from 'fast-check';
import { DateTime } from 'luxon';
import { expect, test } from 'vitest';
import {
  asRegular,
  calendarNamed,
  DISTRIBUTIONS,
  HOUR,
  IntradayCalendar,
  MINUTE,
  OffsetDailyCalendar,
  scale,
  Series,
  type RegularCalendar,
  type Zone,
} from '../src/index.js';
import { nearChanges, zones } from './arbitraries.js';

const named = (...names: string[]) => fc.constantFrom(...names).map((name) => asRegular(calendarNamed(name)));

const gapless = (zone: Zone) =>
  fc.oneof(
    named('QUARTERHOURLY', 'HALFHOURLY', 'HOURLY', 'DAILY', 'WEEKLY', 'MONTHLY'),
    fc.constantFrom(30 * MINUTE, HOUR, 4 * HOUR).map((period) => new IntradayCalendar({ period, zone })),
    fc
      .tuple(fc.constantFrom(-1, 0), fc.constantFrom(2, 6, 23))
      .map(([days, hour]) => new OffsetDailyCalendar(zone, days, hour)),
  );

const values = fc.array(fc.oneof({ arbitrary: fc.integer({ min: -99, max: 99 }), weight: 9 }, fc.constant(NaN)), {
  minLength: 1,
  maxLength: 120,
  size: 'max',
});

function seriesOf(calendar: RegularCalendar, zone: Zone, near: number, numbers: number[]) {
  const series = Series.empty(calendar, { zone });
  series.write(calendar.timeAt(calendar.floorIndex(near)), numbers);
  return series;
}

const total = (numbers: Iterable<number>) => [...numbers].reduce((sum, value) => sum + (value || 0), 0);

test('scaling by summed keeps the total, up or down, across clock changes and in half-hour zones', () => {
  const settings = zones.chain((zone) => fc.tuple(fc.constant(zone), gapless(zone), gapless(zone)));
  fc.assert(
    fc.property(
      settings,
      nearChanges,
      values,
      fc.constantFrom(...DISTRIBUTIONS),
      ([zone, from, to], near, all, distribution) => {
        // Samoa skipped 30 December 2011, so a value of that date has no hours to be spread over.
        fc.pre(zone.name !== 'Pacific/Apia' || !from.holdsDates || to.holdsDates);
        const numbers = all.slice(0, Math.ceil((2000 * to.nominalLength) / from.nominalLength));
        const scaled = scale(seriesOf(from, zone, near, numbers), to, {
          observed: 'summed',
          distribution,
          missing: 'ignore',
        });
        expect(total(scaled.numbers())).toBeCloseTo(total(numbers), 7);
      },
    ),
  );
});

test('each day gets the observations that Luxon dates to it', () => {
  fc.assert(
    fc.property(zones, named('HALFHOURLY', 'HOURLY'), nearChanges, values, (zone, calendar, near, numbers) => {
      // There the clocks went back at 00:01, so the same date came twice.
      fc.pre(zone.name !== 'America/St_Johns');
      const series = seriesOf(calendar, zone, near, numbers);
      const expected = new Map<number, number>();
      numbers.forEach((value, at) => {
        const date = Date.parse(DateTime.fromMillis(series.axis.timeAt(at), { zone: zone.name }).toISODate()!);
        if (!Number.isNaN(value)) expected.set(date, (expected.get(date) ?? 0) + value);
      });
      const days = scale(series, calendarNamed('DAILY'), {
        observed: 'summed',
        distribution: 'constant',
        missing: 'ignore',
      });
      const found = Array.from(days.numbers(), (value, at) => [days.axis.timeAt(at), value] as const);
      expect(new Map(found.filter(([, value]) => !Number.isNaN(value)))).toEqual(expected);
    }),
  );
});
