import {
  asOf,
  calendarNamed,
  Duration,
  groupBy,
  IntradayCalendar,
  lagByClock,
  rolling,
  Series,
  STATISTIC_NAMES,
  timePart,
  Zone,
  type MissingPolicy,
} from '@odsl/model';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  changesOf,
  DAY,
  firstShowing,
  HOUR,
  landingOn,
  MINUTE,
  plusDays,
  plusMonths,
  wallAt,
} from '../support/clock-oracle.js';
import { expectClose } from '../support/numbers.js';

// Windows and groups beside naive loops, which get their clocks from Intl.

function naive(statistic: string, given: number[], policy: MissingPolicy) {
  const values = given.flatMap((value) =>
    !Number.isNaN(value) || policy === 'use' ? value : policy === 'ignore' ? [] : policy,
  );
  const { length } = values;
  if (statistic === 'count') return length;
  if (length === 0 || values.includes(NaN)) return NaN;
  const sorted = values.toSorted((a, b) => a - b);
  const total = (all: number[]) => all.reduce((a, b) => a + b);
  const distances = values.map((value) => value - sorted[length >> 1]);
  const centre = total(distances) / length;
  const variance = length < 2 ? NaN : total(distances.map((each) => (each - centre) ** 2)) / (length - 1);
  const median = (sorted[(length - 1) >> 1] + sorted[length >> 1]) / 2;
  const results = {
    sum: total(values),
    mean: total(values) / length,
    min: sorted[0],
    max: sorted.at(-1),
    median,
    var: variance,
  };
  return { ...results, stdev: Math.sqrt(variance) }[statistic]!;
}

const cents = fc.integer({ min: 0, max: 300 }).map((each) => each / 100);
const valuesOf = (minLength: number, maxLength: number) =>
  fc
    .constantFrom(0, 1e9)
    .chain((level) =>
      fc.array(
        fc.oneof(
          { weight: 20, arbitrary: cents.map((each) => level + each) },
          { weight: 5, arbitrary: fc.constant(NaN) },
          fc.constant(1e15),
        ),
        { minLength, maxLength, size: 'max' },
      ),
    );
const statistics = fc.constantFrom(...STATISTIC_NAMES);
const policies = fc.constantFrom<MissingPolicy>('ignore', 'ignore', 'use', 2);

function seriesOf(values: number[], start = 0, calendar = calendarNamed('DAILY'), zone = Zone.UTC) {
  const series = Series.empty(calendar, { zone });
  series.write(start, values);
  return series;
}

const ZONES = ['Europe/Berlin', 'America/Santiago', 'Australia/Lord_Howe'];
const starts = ZONES.flatMap((zone) =>
  changesOf(zone, 2024, 2024).map((change) => ({ zone, start: change - 3 * DAY })),
);
/** Half hours from shortly before a change of the clocks, on a calendar with or without the zone. */
const halfHours = fc
  .tuple(fc.constantFrom(...starts), valuesOf(150, 260), fc.boolean())
  .map(([{ zone, start }, values, isZoned]) => {
    const calendar = new IntradayCalendar({ period: 30 * MINUTE, zone: isZoned ? Zone.named(zone) : undefined });
    const times = values.map((_, at) => start + at * 30 * MINUTE);
    return { zone, values, times, series: seriesOf(values, start, calendar, Zone.named(zone)) };
  });
const FEW = { numRuns: 40 };

test('a window of n observations', () => {
  fc.assert(
    fc.property(
      valuesOf(0, 60),
      fc.integer({ min: 1, max: 25 }),
      statistics,
      policies,
      (values, n, statistic, policy) => {
        const expected = values.map((_, at) =>
          at < n - 1 ? NaN : naive(statistic, values.slice(at - n + 1, at + 1), policy),
        );
        expectClose(rolling(seriesOf(values), n, statistic, policy).numbers(), expected);
      },
    ),
    { numRuns: 1000 },
  );
});

test.each(STATISTIC_NAMES)('a rolling %s across batches, long gaps and trends', (statistic) => {
  const noise = fc.sample(fc.noBias(cents), 30_000);
  const values = noise.map((each, at) => {
    if (at >= 9000 && at < 12_000) return NaN;
    // Two levels far apart, within which values differ by less than single precision can tell.
    return at < 20_000 ? each + at / 50 : (at % 3 === 0 ? 1e9 : 0) + each / 1000;
  });
  for (const n of [2, 33, 2500]) {
    const actual = rolling(seriesOf(values), n, statistic, 'ignore').numbers();
    const probes = values.flatMap((_, at) => (at >= n && (at % 331 === 0 || Math.abs((at % 4096) - 1) <= 1) ? at : []));
    expectClose(
      probes.map((at) => actual[at]),
      probes.map((at) => naive(statistic, values.slice(at - n + 1, at + 1), 'ignore')),
      1e-9,
    );
  }
});

test('a moving deviation of equal values is exactly 0, also after a spike', () => {
  const levels = fc.constantFrom(0.1, 1e9 + 0.01, -1 / 3);
  fc.assert(
    fc.property(
      levels,
      fc.constantFrom(1e15, Infinity, 7),
      fc.integer({ min: 2, max: 9 }),
      fc.nat(12),
      (level, spike, n, before) => {
        const series = seriesOf([...Array(before).fill(level), spike, ...Array(30).fill(level)]);
        for (const window of [n, Duration.ofDays(n)])
          expect(
            new Set(
              rolling(series, window, 'stdev', 'ignore')
                .numbers()
                .subarray(before + n),
            ),
          ).toEqual(new Set([0]));
      },
    ),
  );
});

test('an infinite value stays within its windows', () => {
  const series = seriesOf([1, Infinity, 2, -Infinity, 3, 5]);
  for (const statistic of ['sum', 'min', 'max', 'median'] as const)
    expectClose(
      rolling(series, 2, statistic, 'ignore').numbers().subarray(1),
      [
        [1, Infinity],
        [Infinity, 2],
        [2, -Infinity],
        [-Infinity, 3],
        [3, 5],
      ].map((pair) => naive(statistic, pair, 'ignore')),
    );
});

test('a window of a duration follows the local clock for days, and not for hours', () => {
  fc.assert(
    fc.property(halfHours, policies, ({ zone, values, times, series }, policy) => {
      const limits = {
        '1D': times.map((time) => landingOn(zone, plusDays(wallAt(zone, time), -1))),
        '24h': times.map((time) => time - DAY),
        '90m': times.map((time) => time - 1.5 * HOUR),
      };
      for (const [span, limit] of Object.entries(limits)) {
        const windows = times.map((_, at) => values.filter((_, each) => each <= at && times[each] > limit[at]));
        for (const statistic of STATISTIC_NAMES)
          expectClose(
            rolling(series, Duration.parse(span), statistic, policy).numbers(),
            windows.map((each) => naive(statistic, each, policy)),
          );
      }
    }),
    { numRuns: 15 },
  );
});

test.each(STATISTIC_NAMES)("a %s over a month, whose start goes back at a short month's end", (statistic) => {
  const values = fc.sample(fc.noBias(cents), 4 * 45);
  const times = values.map((_, at) => Date.UTC(2025, 1, 20) + at * 6 * HOUR);
  const limits = times.map((time) => Date.parse(`${plusMonths(wallAt('UTC', time), -1)}Z`));
  const actual = rolling(seriesOf(values, times[0], calendarNamed('#PT6H')), Duration.parse('1M'), statistic, 'ignore');
  expectClose(
    actual.numbers(),
    limits.map((limit, at) =>
      naive(
        statistic,
        values.filter((_, each) => each <= at && times[each] > limit),
        'ignore',
      ),
    ),
  );
});

test('parts of local times, and groups by them', () => {
  const parts = { minute: [14, 16], hour: [11, 13], day: [8, 10], month: [5, 7], year: [0, 4] } as const;
  fc.assert(
    fc.property(
      halfHours,
      fc.constantFrom(...(Object.keys(parts) as (keyof typeof parts)[])),
      statistics,
      policies,
      ({ zone, values, times, series }, part, statistic, policy) => {
        const keys = times.map((time) => Number(wallAt(zone, time).slice(...parts[part])));
        expect([...timePart(series, part).numbers()]).toEqual(keys);
        const distinct = [...new Set(keys)].sort((a, b) => a - b);
        const expected = distinct
          .map((key) => values.filter((_, at) => keys[at] === key))
          .map((group) =>
            statistic === 'sum' && policy === 'ignore' && group.every(Number.isNaN)
              ? 0
              : naive(statistic, group, policy),
          );
        for (const groups of [
          groupBy(series, part, statistic, policy),
          groupBy(series, timePart(series, part), statistic, policy),
        ]) {
          expect(groups.map(({ key }) => key)).toEqual(distinct);
          expectClose(
            groups.map(({ value }) => value),
            expected,
            1e-9,
          );
        }
      },
    ),
    { numRuns: 100 },
  );
});

test('lag takes the first point with the same clock time', () => {
  fc.assert(
    fc.property(halfHours, fc.constantFrom('1D', '24h'), ({ zone, values, times, series }, span) => {
      const walls = times.map((time) => wallAt(zone, time));
      expectClose(
        lagByClock(series, Duration.parse(span)).numbers(),
        walls.map((wall) => values[walls.indexOf(plusDays(wall, -1))] ?? NaN),
      );
      expectClose(
        lagByClock(series, Duration.parse('1h')).numbers(),
        values.map((_, at) => values[at - 2] ?? NaN),
      );
    }),
    FEW,
  );
});

test('asOf takes the latest value, and a date from its local midnight', () => {
  fc.assert(
    fc.property(halfHours, valuesOf(8, 8), ({ zone, values, times, series }, daily) => {
      const midnights = daily.map((_, at) => firstShowing(zone, plusDays(wallAt('UTC', times[0]), at)));
      const latest = (all: number[], at: number[], time: number, age = Infinity) =>
        all.findLast((value, each) => !Number.isNaN(value) && at[each] <= time && time - at[each] <= age) ?? NaN;
      const days = seriesOf(daily, times[0]);
      expectClose(
        asOf(days, series).numbers(),
        times.map((time) => latest(daily, midnights, time)),
      );
      expectClose(
        asOf(series, days, Duration.parse('30m')).numbers(),
        midnights.map((time) => latest(values, times, time, 30 * MINUTE)),
      );
    }),
    FEW,
  );
});

test('times are right across the blocks in which a long series is read', () => {
  const calendar = new IntradayCalendar({ period: 15 * MINUTE, zone: Zone.named('Europe/Berlin') });
  const values = Array.from({ length: 20_000 }, (_, at) => at);
  const series = seriesOf(values, Date.UTC(2024, 0), calendar);
  expect([...series.axis.times()]).toEqual(values.map((at) => Date.UTC(2024, 0) + at * 15 * MINUTE));
  expectClose(
    rolling(series, Duration.parse('1h'), 'min', 'ignore').numbers(),
    values.map((at) => Math.max(0, at - 3)),
  );
  expectClose(
    asOf(series, seriesOf(Array(15_000).fill(0), Date.UTC(2024, 0), calendarNamed('#PT20M'))).numbers(),
    values.slice(0, 15_000).map((at) => Math.floor((at * 4) / 3)),
  );
});
