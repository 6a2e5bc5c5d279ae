import fc from 'fast-check';
import { expect, test } from 'vitest';
import { changesOf, DAY, firstShowing, HOUR, isoOf, MINUTE, plusDays, wallAt } from '../support/clock-oracle.js';
import { folderWith } from '../support/command.js';
import { flagsIn } from '../support/importing.js';
import { odslInProcess } from '../support/in-process.js';
import { FORMATS, GRID_FORMATS, type Table } from '../support/tables.js';

// Known series are written as publishers write them, and must come back exactly.

const ZONES = ['Europe/Berlin', 'Europe/London', 'America/New_York', 'Australia/Sydney'];
const CHANGES = Object.fromEntries(ZONES.map((zone) => [zone, changesOf(zone, 2021, 2025)]));
const MONTHS = 'Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec'.split(' ');

const SPELLINGS = {
  iso: (y: string, m: string, d: string) => `${y}-${m}-${d}`,
  dotted: (y: string, m: string, d: string) => `${d}.${m}.${y}`,
  named: (y: string, m: string, d: string) => `${Number(d)} ${MONTHS[Number(m) - 1]} ${y}`,
  slashed: (y: string, m: string, d: string) => `${y}/${m}/${d}`,
};

const keyOf = <Table extends object>(table: Table) => fc.constantFrom(...(Object.keys(table) as (keyof Table)[]));

/** Three local days, with a change of the clocks among them, and values with gaps for each key. */
const markets = fc
  .record({
    zone: fc.constantFrom(...ZONES),
    change: fc.nat(9),
    minutes: fc.constantFrom(60, 30, 15),
    keys: fc.constantFrom(['North', 'South'], ['DE-LU', 'NO 1', 'FR']),
    spelling: keyOf(SPELLINGS),
    seed: fc.integer({ min: 1, max: 9999 }),
    gap: fc.constantFrom(null, -9999),
  })
  .map(({ zone, change, minutes, keys, spelling, seed, gap }) => {
    const step = minutes * MINUTE;
    const around = [-2, -1, 0, 1].map((days) => isoOf(CHANGES[zone][change] + days * DAY));
    const middle = around.find((wall) => firstShowing(zone, plusDays(wall, 1)) - firstShowing(zone, wall) !== DAY)!;
    const [start, end] = [-1, 2].map((days) => firstShowing(zone, plusDays(middle, days)));
    const count = (end - start) / step;
    const spell = (wall: string) => SPELLINGS[spelling](...(wall.slice(0, 10).split('-') as [string, string, string]));
    const midnights = new Map(
      [-1, 0, 1].map((days) => plusDays(middle, days)).map((wall) => [wall.slice(0, 10), firstShowing(zone, wall)]),
    );
    const points = Array.from({ length: count }, (_, at) => {
      const [time, wall] = [start + at * step, wallAt(zone, start + at * step)];
      // Gaps stay out of the night and the day's last hour, which show how the periods are numbered.
      const isGap = (key: number) => (at * 7 + key + seed) % 11 === 0 && wall.slice(11) > '05' && wall.slice(11) < '22';
      const values = keys.map((_, key) => (isGap(key) ? null : (((at * seed + key * 977) % 4001) - 500) / 100));
      const [period, hour] = [(time - midnights.get(wall.slice(0, 10))!) / step + 1, Number(wall.slice(11, 13))];
      return {
        time,
        wall,
        values,
        date: spell(wall),
        period,
        onClock: (hour * 60 + Number(wall.slice(14))) / minutes + 1,
        cells: values.map((value) => value ?? gap),
      };
    });
    const local = (time: number) => `${spell(wallAt(zone, time))} ${wallAt(zone, time).slice(11)}`;
    return { zone, step, keys, points, local, gap, dates: [...new Set(points.map(({ date }) => date))] };
  });

type Market = typeof markets extends fc.Arbitrary<infer Each> ? Each : never;
type Point = Market['points'][number];

const long = ({ keys, points }: Market, header: string[], time: (point: Point) => Table[number]): Table => [
  [...header, 'hub', 'price'],
  ...points.flatMap((point) => keys.map((key, at) => [...time(point), key, point.cells[at]])),
];

/** Each layout gives its tables, one for each file, and the flags that read them. */
const LAYOUTS: Record<string, (market: Market) => { tables: Table[]; flags: string; isGrid?: true }> = {
  wide: ({ keys, points, local }) => ({
    tables: [[['time', ...keys], ...points.map(({ time, cells }) => [local(time), ...cells])]],
    flags: '',
    isGrid: true,
  }),
  long: (market) => ({ tables: [long(market, ['time'], ({ time }) => [market.local(time)])], flags: '--by hub' }),
  'long, newest first': (market) => ({
    tables: [long({ ...market, points: market.points.toReversed() }, ['time'], ({ time }) => [market.local(time)])],
    flags: '--by hub',
  }),
  'long, in UTC': (market) => ({
    tables: [long(market, ['time'], ({ time }) => [`${isoOf(time)}Z`])],
    flags: '--by hub',
  }),
  'date and time': (market) => ({
    tables: [long(market, ['date', 'from'], ({ date, wall }) => [date, wall.slice(11)])],
    flags: '--by hub',
  }),
  'numbered periods': (market) => ({
    tables: [long(market, ['date', 'period'], ({ date, period }) => [date, period])],
    flags: '--by hub --period period',
  }),
  'periods numbered by the clock': (market) => ({
    tables: [long(market, ['date', 'hour'], ({ date, onClock }) => [date, onClock])],
    flags: '--by hub --time date+hour',
  }),
  'a date that needs a pattern': (market) => ({
    tables: [
      long(market, ['day', 'hour'], ({ wall, period }) => [Number(wall.slice(0, 10).replaceAll('-', '')), period]),
    ],
    flags: '--by hub --time day+hour --date-format yyyyMMdd',
  }),
  'times that end their periods': (market) => ({
    tables: [long(market, ['intervalEnd'], ({ time }) => [market.local(time + market.step)])],
    flags: '--by hub --time-is end',
  }),
  // Excel 97 has 256 columns, so a long table goes on in a second file.
  'dates across': ({ keys, points, local }) => ({
    tables: [points.slice(0, 250), points.slice(250)]
      .filter(({ length }) => length > 0)
      .map((some) => [
        ['hub', ...some.map(({ time }) => local(time))],
        ...keys.map((key, at) => [key, ...some.map(({ cells }) => cells[at])]),
      ]),
    flags: '--transpose',
    isGrid: true,
  }),
  'periods across': ({ keys, points, dates, step }) => ({
    tables: [
      [
        ['date', 'hub', ...Array.from({ length: (25 * HOUR) / step }, (_, at) => `H${at + 1}`)],
        ...dates.flatMap((date) =>
          keys.map((key, at) => [
            date,
            key,
            ...points.filter((point) => point.date === date).map(({ cells }) => cells[at]),
          ]),
        ),
      ],
    ],
    flags: '--periods-across --by hub',
    isGrid: true,
  }),
  'a file for each day, with its date in the title': (market) => ({
    tables: market.dates.map((date) => [
      [`Auction of ${date}`],
      [],
      ...long({ ...market, points: market.points.filter((point) => point.date === date) }, ['hour'], ({ period }) => [
        period,
      ]),
    ]),
    flags: '--date title --period hour --by hub',
    isGrid: true,
  }),
};

const cases = fc
  .record({ market: markets, layout: keyOf(LAYOUTS), format: keyOf(FORMATS) })
  .map(({ market, layout, format }) => {
    const { tables, flags, isGrid } = LAYOUTS[layout](market);
    const write = FORMATS[isGrid && !(format in GRID_FORMATS) ? 'csv' : format];
    const files = Object.fromEntries(tables.map((table, at) => [`file${at}`, write(table)]));
    const about = `${layout}, ${format}, ${market.zone}, ${market.step / MINUTE} minutes from ${market.points[0].date}`;
    return { market, files, flags: flags.split(' ').filter(Boolean), [fc.toStringMethod]: () => about };
  });

function expectStored({ keys, points }: Market, cwd: string) {
  const stored = odslInProcess(['export', ...keys.map((key) => `A:${key}`)], { cwd });
  expect(stored.stdout.trim().split('\n').slice(1)).toEqual(
    points.map(({ time, values }) => `${isoOf(time)}:00Z,${values.map((value) => value ?? '').join()}`),
  );
  expect(odslInProcess(['export', 'A'], { cwd }).stdout.split('\n', 1)[0].split(',').slice(1).sort()).toEqual(
    keys.toSorted(),
  );
}

const RUNS = { numRuns: Math.ceil(fc.readConfigureGlobal().numRuns! * 0.75) };

test('series come back exactly from each layout, format, zone and spelling', () => {
  fc.assert(
    fc.property(cases, ({ market, files, flags }) => {
      const cwd = folderWith(files);
      const marker = market.gap === null ? [] : [`--missing=${market.gap}`];
      expect(
        odslInProcess(['import', ...Object.keys(files), '--to', 'A', '--timezone', market.zone, ...flags, ...marker], {
          cwd,
        }).stderr,
      ).toBe('');
      expectStored(market, cwd);
    }),
    RUNS,
  );
});

/** The notes that doubt the result, as against those that only name a choice. */
const DOUBTS = /were read as UTC|seem to end|lies far|look like periods|varies/;

test('following the hints ends in the right data', () => {
  fc.assert(
    fc.property(cases, ({ market, files }) => {
      const [cwd, command, said] = [folderWith(files), ['import', ...Object.keys(files), '--to', 'A'], [] as string[]];
      for (;;) {
        const { stdout, stderr } = odslInProcess([...command, '--dry-run'], { cwd });
        const hint = stderr.split('\n')[1] ?? stdout.split('\n').find((note) => DOUBTS.test(note));
        if (hint === undefined) break;
        said.push(stderr || hint);
        expect(said.length, said.join('\n')).toBeLessThan(8);
        // Only the user knows the zone.
        command.push(...flagsIn(hint).flatMap((word) => (word === '--timezone' ? [word, market.zone] : word)));
      }
      expect(command).not.toContain('--duplicates');
      odslInProcess(command, { cwd });
      expectStored(market, cwd);
    }),
    RUNS,
  );
});

test("ENTSO-E's positions come back exactly, with and without the repeats of a value", () => {
  fc.assert(
    fc.property(markets, fc.constantFrom('A01', 'A03'), (given, curveType) => {
      const points = given.points.map((point, at) => ({
        ...point,
        values: given.keys.map((_, key) => Math.floor((at + key) / 3) + 0.5),
      }));
      const period = (date: string, key: number) => {
        const own = points.filter((point) => point.date === date);
        const listed = own.filter(({ values }, at) => curveType === 'A01' || values[key] !== own[at - 1]?.values[key]);
        return `<Period><timeInterval><start>${isoOf(own[0].time)}Z</start><end>${isoOf(own.at(-1)!.time + given.step)}Z</end></timeInterval><resolution>PT${given.step / MINUTE}M</resolution>
          ${listed.map(({ period: position, values }) => `<Point><position>${position}</position><quantity>${values[key]}</quantity></Point>`).join('')}</Period>`;
      };
      const series = given.keys.map(
        (name, key) =>
          `<TimeSeries><mRID>${key + 1}</mRID><curveType>${curveType}</curveType><Type><psrType>${name}</psrType></Type>${given.dates.map((date) => period(date, key)).join('')}</TimeSeries>`,
      );
      const cwd = folderWith({ 'a.xml': `<Document>${series.join('')}</Document>` });
      const { stderr } = odslInProcess(['import', 'a.xml', '--to', 'A'], { cwd });
      odslInProcess(['import', 'a.xml', '--to', 'A', ...flagsIn(stderr)], { cwd });
      expectStored({ ...given, points }, cwd);
    }),
    { numRuns: 15 },
  );
});

const pad = (number: number) => String(number).padStart(2, '0');

/** For each way to write a contract: its text and its code, from a year and a month. */
const CONTRACTS = [
  (y: number, m: number) => [`${MONTHS[m - 1]}-${y - 2000}`, `${y}M${pad(m)}`],
  (y: number, m: number) => [`TTF Month ${MONTHS[m - 1].toUpperCase()}${y - 2000}`, `${y}M${pad(m)}`],
  (y: number, m: number) => [`${y}${pad(m)}`, `${y}M${pad(m)}`],
  (y: number, m: number) => [`${'FGHJKMNQUVXZ'[m - 1]}${y - 2000}`, `${y}M${pad(m)}`],
  (y: number, m: number) => [`${y}M${pad(m)}`, `${y}M${pad(m)}`],
  (y: number, m: number) => [`Q${Math.ceil(m / 3)}-${y - 2000}`, `${y}Q${pad(Math.ceil(m / 3))}`],
  (y: number, m: number) => [`${m < 7 ? 'Sum' : 'Win'}-${y - 2000}`, `${y}S0${m < 7 ? 1 : 2}`],
  (y: number) => [`Cal-${y - 2000}`, `${y}Y`],
];

test("curves come back exactly from each of the market's spellings, by following the hints", () => {
  const contract = fc
    .tuple(fc.constantFrom(...CONTRACTS), fc.integer({ min: 2025, max: 2032 }), fc.integer({ min: 1, max: 12 }))
    .map(([write, y, m]) => write(y, m));
  fc.assert(
    fc.property(
      fc.uniqueArray(contract, { minLength: 3, maxLength: 8, selector: ([, code]) => code }),
      keyOf(FORMATS),
      (contracts, format) => {
        const rows = ['2024-10-14', '2024-10-15'].flatMap((day, shift) =>
          contracts.map(([text, code], at) => ({ day, text, code, price: 30.25 + at + shift / 2 })),
        );
        const cwd = folderWith({
          data: FORMATS[format]([
            ['date', 'contract', 'price'],
            ...rows.map(({ day, text, price }) => [day, text, price]),
          ]),
        });
        const command = ['import', 'data', '--to', 'G:C'];
        expect(odslInProcess([...command, ...flagsIn(odslInProcess(command, { cwd }).stderr)], { cwd }).stderr).toBe(
          '',
        );
        const stored = odslInProcess(['export', 'G:C'], { cwd })
          .stdout.trim()
          .split('\n')
          .slice(1)
          .map((line) => line.split(','));
        expect(stored.map(([day, , price, code]) => `${day} ${code} ${price}`).sort()).toEqual(
          rows.map(({ day, code, price }) => `${day} ${code} ${price}`).sort(),
        );
      },
    ),
    { numRuns: 40 },
  );
});
