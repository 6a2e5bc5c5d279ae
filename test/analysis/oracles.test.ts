import { countryCalendar, DAY, formatWall, UNIT_NAMES } from '@odsl/model';
import Holidays from 'date-holidays';
import { expect, test } from 'vitest';
import oracles from '../fixtures/oracles.json' with { type: 'json' };
import { execute } from '../support/execute.js';
import { expectClose, numbersFrom } from '../support/numbers.js';

// test/fixtures/make-oracles.py writes the expected values.

/** Closings that the exchange announced after the release of QuantLib that made the fixture. */
const LATER_CLOSINGS: Record<string, string[]> = { '#NYSE': ['2025-01-09'] };

test.each(Object.entries(oracles.calendars))(
  '%s has the days that QuantLib gives',
  (name, { firstYear, lastYear, closed }) => {
    const { output } = execute(`days = Calendar("${name}")
for day in BusinessCalendar().getDates("${firstYear}", "${lastYear}")
    if not days.includes(day)
        print day
    end
next`);
    expect(output.split('\n')).toEqual([...new Set([...closed.split(' '), ...(LATER_CLOSINGS[name] ?? [])])].sort());
  },
);

test('every pair of units converts as Pint gives, as a quantity and as a price', () => {
  const { density, heatRate, megawattHours } = oracles.units;
  const sizes = Object.entries(megawattHours);
  expect(Object.keys(megawattHours)).toEqual(expect.arrayContaining([...UNIT_NAMES]));
  const actual = numbersFrom(`x = TimeSeries("2025-01-01", "DAILY", 3)
x.density = ${density}
x.heatRate = ${heatRate}
names = ${JSON.stringify(Object.keys(megawattHours))}
for from in names
    for to in names
        x.units = lower(from)
        x.currency = null
        print log(x.convert(null, to)[0].value)
        x.currency = "EUR"
        print log(x.convert("", to)[0].value)
    next
next`);
  expectClose(
    actual,
    sizes.flatMap(([, from]) => sizes.flatMap(([, to]) => [(3 * from) / to, (3 * to) / from].map(Math.log))),
    1e-13,
  );
});

const PANDAS_DATA = `p = TimeSeries("2024-10-25T00:00[Europe/Berlin]", "HOURLY", ${JSON.stringify(oracles.pandas.p)})
p.timezone = "Europe/Berlin"
q = TimeSeries(p.start, "HOURLY", ${JSON.stringify(oracles.pandas.q)})
function byHour(statistic)
    return TimeSeries("2000-01-01", "DAILY", elementValues(groupBy(p, "hour", statistic), "value"))
end
`;

test.each(Object.entries(oracles.pandas.results))('%s is what pandas gives', (expression, expected) => {
  const actual = numbersFrom(
    `${PANDAS_DATA}print ${expression.startsWith('[') ? expression : `(${expression}).observations`}`,
  );
  // Near 1e9, floats lie 1.2e-7 apart. A deviation must be far more exact than that.
  expectClose(
    actual,
    expected.map((value) => value ?? NaN),
    expression.includes('1e9') ? 5e-7 : expression.includes('cov') ? 1e-6 : 2e-9,
  );
});

test.each([['DE', 'BY'], ['US'], ['GB', 'SCT'], ['GR'], ['RU'], ['TR'], ['JP'], ['IS'], ['AU', 'SA']])(
  'the rules for %s close the days on which the library has a holiday at 01:00 and at 13:00',
  (country, region?: string) => {
    const library = new Holidays({ country, state: region }, { types: ['public'], timezone: 'UTC' });
    const calendar = countryCalendar(country, region);
    for (const year of [1971, 1990, 2017, 2022, 2025, 2075]) {
      const holidays = [year - 1, year, year + 1].flatMap((each) => library.getHolidays(each));
      const days = Array.from({ length: 365 }, (_, at) => Date.UTC(year, 0, at + 1));
      const isClosed = (day: number) =>
        new Date(day).getUTCDay() % 6 === 0 ||
        holidays.some(({ start, end }) => +start <= day + DAY / 24 && +end > day + (13 * DAY) / 24);
      expect(days.filter((day) => calendar.includes(day) === isClosed(day)).map((day) => formatWall(day))).toEqual([]);
    }
  },
);
