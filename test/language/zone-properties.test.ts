import fc from 'fast-check';
import { expect, test } from 'vitest';
import {
  changesOf,
  DAY,
  firstShowing,
  HOUR,
  isoOf,
  isWeekend,
  landingOn,
  MINUTE,
  plusDays,
  plusMonths,
  wallAt,
} from '../support/clock-oracle.js';
import { execute } from '../support/execute.js';

/** They skip or repeat midnight, change by half an hour or by two, lie off the hour, or lie a day apart. */
const ZONES = [
  'Europe/Berlin',
  'Europe/London',
  'America/New_York',
  'Africa/Cairo',
  'America/Santiago',
  'America/Havana',
  'America/Sao_Paulo',
  'Asia/Beirut',
  'Asia/Tehran',
  'Australia/Lord_Howe',
  'Pacific/Chatham',
  'America/St_Johns',
  'Africa/Casablanca',
  'Antarctica/Troll',
  'America/Adak',
];

/** A quarter hour that is usually within a day or two of a change of the clocks. */
const awkward = fc
  .record({
    zone: fc.constantFrom(...ZONES.map((zone) => ({ name: zone, changes: changesOf(zone, 2015, 2026) }))),
    which: fc.nat(),
    quarters: fc.oneof(
      { arbitrary: fc.integer({ min: -130, max: 40 }), weight: 4 },
      fc.integer({ min: 0, max: 17_000 }),
    ),
  })
  .map(({ zone: { name, changes }, which, quarters }) => ({
    zone: name,
    time: changes[which % changes.length] + quarters * 15 * MINUTE,
  }));

const monthCount = fc.integer({ min: 1, max: 14 });

/** The value of each expression. A date is given as its milliseconds. */
function valuesOf(setUp: string, ...expressions: string[]) {
  const { output, error } = execute(
    ['set precision 9', setUp, ...expressions.map((each) => `print ${each}`)].join('\n'),
  );
  expect(error).toBeUndefined();
  return output.split('\n').map((line) => (/^-?[\d.]+$/.test(line) ? Number(line) : line));
}

const local = (zone: string, time: number) => `Date("${isoOf(time)}").inTimezone("${zone}")`;
const dateIn = (zone: string, time: number) => wallAt(zone, time).slice(0, 10);

test('a date with a zone starts at the first instant of its day', () => {
  fc.assert(
    fc.property(awkward, ({ zone, time }) => {
      const day = dateIn(zone, time);
      const forms = [
        `Date("${day}[${zone}]")`,
        `parse("${day}", "yyyy-MM-dd", "${zone}")`,
        `toUTCDate("${day}", "${zone}")`,
        `${local(zone, time)}.startOfDay()`,
      ];
      const start = firstShowing(zone, `${day}T00:00`);
      expect(valuesOf('', ...forms.map((form) => `${form}.millis`))).toEqual(forms.map(() => start));
    }),
  );
});

test("days and months are added, and months are counted, on a date's own clocks", () => {
  fc.assert(
    fc.property(awkward, monthCount, ({ zone, time }, count) => {
      const [start, eve] = [time - count * 30 * DAY, time - DAY];
      const aligned = landingOn(zone, plusMonths(wallAt(zone, time), -count));
      const after = (from: number, months: number) => landingOn(zone, plusMonths(wallAt(zone, from), months));
      const monthsFrom = (from: number) => [...Array(16).keys()].findLast((months) => after(from, months) <= time)!;
      expect(
        valuesOf(
          `end = ${local(zone, time)}`,
          `(${local(zone, eve)} + 1D).millis`,
          `(${local(zone, aligned)} + ${count}M).millis`,
          `(end - ${local(zone, start)}).months`,
          `(end - ${local(zone, aligned)}).months`,
          `(end - ${local(zone, aligned)}).years`,
        ),
      ).toEqual([
        landingOn(zone, plusDays(wallAt(zone, eve), 1)),
        after(aligned, count),
        monthsFrom(start),
        monthsFrom(aligned),
        Math.floor(monthsFrom(aligned) / 12),
      ]);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns! / 2 },
  );
});

test('what the pattern letter z writes reads back', () => {
  fc.assert(
    fc.property(awkward, fc.constantFrom(...Intl.supportedValuesOf('timeZone')), ({ zone, time }, other) => {
      const there = (name: string) => `Date(format(${local(name, time)}, pattern), pattern).millis`;
      expect(valuesOf('pattern = "yyyy-MM-dd HH:mm z"', there(zone), there(other))).toEqual([time, time]);
    }),
  );
});

test("a lag of months is counted on a series' own clocks, and a lag of days is 24 hours", () => {
  fc.assert(
    fc.property(awkward, monthCount, fc.boolean(), ({ zone, time: near }, count, isSourceAwkward) => {
      const time = isSourceAwkward ? landingOn(zone, plusMonths(wallAt(zone, near), count)) : near;
      const source = landingOn(zone, plusMonths(wallAt(zone, time), -count));
      // Each observation holds its own time, with a neighbour on both sides of the right one.
      const times = [source, time - DAY, time].flatMap((each) => [-15 * MINUTE, 0, 15 * MINUTE].map((by) => each + by));
      const setUp = `s = TimeSeries(${JSON.stringify(times.map(isoOf))}, "SPARSE", [${times.join()}])\ns.timezone = "${zone}"`;
      const at = `["${isoOf(time)}"].value`;
      expect(valuesOf(setUp, `(s@-${count}M)${at}`, `(s@-1D)${at}`)).toEqual([source, time - DAY]);
    }),
  );
});

test('on a calendar of dates a text means the date as written, whatever its zone', () => {
  fc.assert(
    fc.property(awkward, ({ zone, time }) => {
      const day = dateIn(zone, time);
      const working = (step: number) =>
        [1, 2, 3].map((count) => plusDays(`${day}T00:00`, count * step)).find((each) => !isWeekend(each))!;
      const [next, previous] = [1, -1].map((step) => working(step).slice(0, 10));
      const noon = `"${day}T12:00[${zone}]"`;
      expect(
        valuesOf(
          `c = BusinessCalendar()\nd = "${day}[${zone}]"\ns = TimeSeries("${plusDays(`${day}T00:00`, -1)}", "DAILY", [1, 2, 3])`,
          ...['c.includes(d)', 'c.next(d)', 'c.previous(d)', 'c.addDays(d, 1)', 'c.addDays(d, 0)', `c.next(${noon})`],
          ...['s[d].value', 's.getLast(d).value', `s.getLast(${noon}).value`, 's.add(d, 9)[1].value'],
          'TimeSeries(d, "DAILY", 1).start',
        ),
      ).toEqual([String(!isWeekend(`${day}T00:00`)), next, previous, next, day, next, 2, 2, 2, 9, day]);
    }),
  );
});

test('a gas day is in force from its own hour', () => {
  const start = fc.record({ offset: fc.constantFrom(-1, 0), hour: fc.constantFrom(0, 2, 5, 6, 23) });
  fc.assert(
    fc.property(awkward, start, ({ zone, time }, { offset, hour }) => {
      const days = [-2, -1, 0, 1, 2].map((count) => plusDays(`${dateIn(zone, time)}T00:00`, count).slice(0, 10));
      const startOf = (day: string) =>
        firstShowing(zone, plusDays(`${day}T${String(hour).padStart(2, '0')}:00`, offset));
      const inForce = days.findLastIndex((day) => startOf(day) <= time);
      expect(
        valuesOf(
          `g = TimeSeries("${days[0]}", OffsetDailyCalendar("${zone}", ${offset}, ${hour}), [0, 1, 2, 3, 4])`,
          `g.getLast("${isoOf(time)}").value`,
          `g.getLast(${local(zone, time)}).value`,
          `g.getLast("${days[2]}[${zone}]").value`,
          `g.calendar.next("${isoOf(time)}")`,
          `${local(zone, time)}.next(g.calendar)`,
        ),
      ).toEqual([inForce, inForce, 2, days[inForce + 1], days[inForce + 1]]);
    }),
  );
});

test('a quarter is bootstrapped by the hours in which its months deliver', () => {
  const delivery = fc.record({ isGas: fc.boolean(), onWeekdays: fc.boolean(), open: fc.nat(2) });
  fc.assert(
    fc.property(awkward, delivery, ({ zone, time }, { isGas, onWeekdays, open }) => {
      const [year, quarter] = [new Date(time).getUTCFullYear(), Math.floor(new Date(time).getUTCMonth() / 3)];
      const months = [1, 2, 3].map((at) => String(quarter * 3 + at).padStart(2, '0'));
      const [clock, hour, gas] = isGas ? ['Europe/Berlin', '06', 'G'] : [zone, '00', ''];
      const hours = months.map((month) => {
        const days = [...Array(31).keys()].map((count) => plusDays(`${year}-${month}-01T${hour}:00`, count));
        return days
          .filter((day) => day.startsWith(`${year}-${month}`) && !(onWeekdays && isWeekend(day)))
          .reduce((sum, day) => sum + (firstShowing(clock, plusDays(day, 1)) - firstShowing(clock, day)) / HOUR, 0);
      });
      const quoted = months.flatMap((month, at) => (at === open ? [] : `.add("${year}${gas}M${month}", 60)`));
      const setUp = [
        `expiry = ExpiryCalendar(BusinessCalendar()${onWeekdays ? ', BusinessCalendar()' : ''})`,
        `quotes = Curve(CurveDate("${year - 1}-06-15", expiry, "${zone}")).add("${year}${gas}Q0${quarter + 1}", 80)${quoted.join('')}`,
      ];
      const price = 60 + (20 * (hours[0] + hours[1] + hours[2])) / hours[open];
      expect(valuesOf(setUp.join('\n'), `bootstrapCurve(quotes)["${year}${gas}M${months[open]}"].value`)).toEqual([
        expect.closeTo(price, 7),
      ]);
    }),
    { numRuns: fc.readConfigureGlobal().numRuns! / 2 },
  );
});
