import { TableView, tablesOf } from '@odsl/explorer';
import type { Arrangement } from '@odsl/explorer/protocol';
import { Interpreter, type Host } from '@odsl/runtime';
import { parse, Source } from '@odsl/syntax';
import fc from 'fast-check';
import { expect, test } from 'vitest';

/** The tables of the variables that a script names in capitals. */
function viewsOf(script: string) {
  const interpreter = new Interpreter({ now: () => 0 } as Host);
  interpreter.run(new Source('a.odsl', script), parse(script).tree);
  const values = interpreter.variables().filter(({ name }) => /^[A-Z]/.test(name));
  return tablesOf(values, interpreter.context).map((table) => new TableView(table));
}

function rowsOf(view: TableView, arrangement: Arrangement = { filters: [] }) {
  view.arrange(arrangement);
  return view.page(0, 100).map((row) => row.map((cell) => [cell].flat()[0]));
}

const AUTUMN = `A = TimeSeries("2024-10-26T23:00", "HOURLY", [10, 2.25, NaN, -4])
A.timezone = "Europe/Paris"
A.currency = "EUR"
A.units = "MWh"
A.add("2024-10-27T02:00Z", -4, ["Failed"])
`;

test('series stand side by side in local time, with even decimals, statuses, and gaps apart from blanks', () => {
  const [hours, days] = viewsOf(
    `${AUTUMN}B = TimeSeries("2024-10-27T02:00", "HOURLY", [1 / 3, 1e-9])\nC = TimeSeries("2024-01-01", "DAILY", 0.1 + 0.2)`,
  );
  expect(hours.info.columns.map(({ heading, note }) => `${heading} ${note}`.trim())).toEqual([
    'time Europe/Paris',
    'A EUR/MWh',
    'A status',
    'B',
  ]);
  expect(rowsOf(hours)).toEqual([
    ['2024-10-27 01:00 +02:00', '10.00', '', ''],
    ['2024-10-27 02:00 +02:00', '2.25', '', ''],
    ['2024-10-27 02:00 +01:00', 'missing', '', ''],
    ['2024-10-27 03:00 +01:00', '-4.00', 'FAILED', '0.333333'],
    ['2024-10-27 04:00 +01:00', '', '', '1.00e-9'],
  ]);
  expect(hours.arrange({ filters: [] }).summaries[1]).toEqual({
    count: '3',
    gaps: '1',
    minimum: '-4.00',
    mean: '2.75',
    maximum: '10.00',
  });
  expect(hours.arrange({ filters: ['', '> 0'] }).summaries[1]).toMatchObject({ count: '2', gaps: '0', mean: '6.13' });
  expect(days.page(0, 9)).toEqual([['2024-01-01', ['0.3', '0.30000000000000004']]]);
});

test.each([
  [['', '> 2.25'], [0]],
  [
    ['', '>=2.25'],
    [0, 1],
  ],
  [
    ['', '-4..2.25'],
    [1, 3],
  ],
  [
    ['', '<> 10'],
    [1, 3],
  ],
  [['', 'missing'], [2]],
  [
    ['', '!= missing'],
    [0, 1, 3],
  ],
  [['2024-10-27'], [0, 1, 2, 3]],
  [['2024-10-26'], []],
  [['< 2024-11'], [0, 1, 2, 3]],
  [['> 2024'], []],
  [['02:00'], [1, 2]],
  [['> 2024-10-27 02:00'], [3]],
  [['1:00..02:00', '< 5'], [1]],
  [['', '', 'fail'], [3]],
  [['', '', '= fail'], []],
])('the filters %j keep the rows %j', (filters, kept) => {
  const [view] = viewsOf(AUTUMN);
  const all = rowsOf(view);
  expect(rowsOf(view, { filters })).toEqual(kept.map((row) => all[row]));
});

test.each([[['', '1,5']], [['', '>']], [['2024-02-30']], [['25:00']], [['27/10/2024']], [['2024-10 02:00']]])(
  'the filters %j are refused, and hide nothing',
  (filters) => {
    const { length, filterErrors } = viewsOf(AUTUMN)[0].arrange({ filters });
    expect([length, filterErrors[filters.length - 1]]).toEqual([
      4,
      expect.stringContaining('is not a filter for this column. Such as'),
    ]);
  },
);

const DATES = '[Date("2024-01-01"), Date("2024-01-15"), null, Date("2024-02-01")]';
const LONG = '[1700000000000000001, 5, 900000000000000000, 1700000000000000002]';
const MIXED = '["a", "=b", 3.5, "12"]';

test.each([
  [DATES, '2024-01-01..2024-01-31', [0, 1]],
  [DATES, '> 2024-01', [3]],
  [DATES, '!= 2024-01', [3]],
  [DATES, 'missing', [2]],
  [LONG, '> 6', [0, 2, 3]],
  [LONG, '> 1700000000000000001', [3]],
  [MIXED, '!= 3.5', [0, 1, 3]],
  [MIXED, '12', [3]],
  [MIXED, '> 3', [2, 3]],
  ['[2.0000001, 3, 1e999]', '2..2', [0]],
  ['[2.0000001, 3, 1e999]', 'Infinity', [2]],
  ['[Tau(1, 1000, 2000), Tau(2, 2000, 3000)]', '>= 2000', [1]],
])('in %s the filter %j keeps the rows %j', (list, filter, kept) => {
  const [view] = viewsOf(`L = ${list}`);
  const all = rowsOf(view);
  expect(rowsOf(view, { filters: [filter] })).toEqual(kept.map((row) => all[row]));
});

test('series that lie far apart have no rows between them', () => {
  const [view] = viewsOf('A = TimeSeries("2024-01-01", "HOURLY", [1, 2])\nB = TimeSeries("2025-01-01", "HOURLY", 3)');
  expect(rowsOf(view).map((row) => row.slice(1))).toEqual([
    ['1', ''],
    ['2', ''],
    ['', '3'],
  ]);
});

test('a sort agrees with a stable sort that puts gaps last', () => {
  const value = fc.oneof(
    fc.integer({ min: -3, max: 3 }),
    fc.integer().map((each) => 1e9 + each / 2 ** 20),
    fc.constant(NaN),
  );
  fc.assert(
    fc.property(fc.array(value, { minLength: 1, maxLength: 40 }), fc.boolean(), (values, isDescending) => {
      const [view] = viewsOf(`L = [${values.map((each, at) => `{at: ${at}, value: ${each}}`)}]`);
      const places = [...values.keys()];
      const filled = places
        .filter((at) => !Number.isNaN(values[at]))
        .sort((a, b) => (values[a] - values[b]) * (isDescending ? -1 : 1));
      const expected = [...filled, ...places.filter((at) => Number.isNaN(values[at]))];
      expect(rowsOf(view, { filters: [], sort: { column: 1, isDescending } }).map(([at]) => Number(at))).toEqual(
        expected,
      );
    }),
  );
});

test('a list of objects has a column for each property, and its times say their zone', () => {
  const [view] = viewsOf(`L = [
    {hub: "hub 10", at: Date("2024-01-01T10:00"), on: Date("2024-01-01")},
    {hub: "hub 2", at: Date("2024-01-02"), on: Date("2024-01-02"), late: Date("2024-07-01T10:00[Europe/Paris]")}]`);
  expect(rowsOf(view, { filters: [], sort: { column: 0, isDescending: false } })).toEqual([
    ['hub 2', '2024-01-02 00:00 UTC', '2024-01-02', '2024-07-01 08:00 UTC'],
    ['hub 10', '2024-01-01 10:00 UTC', '2024-01-01', ''],
  ]);
});

test('many curves stand one below the other, and the hours of a curve are in its zone', () => {
  const [many] = viewsOf(`L = []
    for day = 1 to 13
      L.add(Curve(CurveDate(Date("2024-01-01") + day * 7D, "#REOMB")).add("M01", day))
    next`);
  expect(rowsOf(many)[12]).toEqual(['L[12]', '2024-04-01', '2024M05', 'M01', '13', '2024-05-01', '2024-05-31']);
  const [hours] = viewsOf('C = Curve(CurveDate("2024-03-29", "#REOMB", "Europe/Paris")).add("2024D0331-H02", 5)');
  expect(rowsOf(hours)[0].slice(2)).toEqual(['5', '2024-03-31 01:00 +01:00', '2024-03-31 03:00 +02:00']);
});

test('a schedule keeps its nanoseconds, in its cells, its order and its filters', () => {
  const [view] = viewsOf('t = 1700000000000000000\nS = Schedule("s", [Tau(1, t + 2, t + 9), Tau(2, t + 1, t + 3)])');
  expect(rowsOf(view, { filters: [], sort: { column: 0, isDescending: false } })[0]).toEqual([
    '2023-11-14 22:13:20.000000001 UTC',
    '2023-11-14 22:13:20.000000003 UTC',
    '2',
  ]);
  expect(rowsOf(view, { filters: ['> 1700000000000000001'] }).map((row) => row[2])).toEqual(['1']);
});

test('a copy has local times with their offsets, all digits, and no text that a spreadsheet would run', () => {
  const [view] = viewsOf(`${AUTUMN}A.add("2024-10-27T00:00Z", 1 / 3)`);
  expect(view.copy(1, 2, ',').split('\n')).toEqual([
    'time (Europe/Paris)\ttime offset\tA (EUR/MWh)\tstatus',
    '2024-10-27 02:00:00\tUTC+02:00\t0,3333333333333333\t',
    '2024-10-27 02:00:00\tUTC+01:00\t\t',
    '',
  ]);
  const [texts] = viewsOf('o = {}\no["=1"] = "=2+2"\no.b = \'a\t"b"\n=3\'\nL = [o]');
  expect(texts.copy(0, 1, '.')).toBe(`'=1\tb\n'=2+2\t"a\t""b""\n=3"\n`);
});

test('more rows than a spreadsheet has are not copied', () => {
  const [view] = viewsOf('A = TimeSeries("2024-01-01", "HOURLY", 1)\nA.add("2144-01-01", 2)');
  expect(() => view.copy(0, Infinity, '.')).toThrow('too many to paste');
});
