import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { drawInTerminal, figureOf } from '@odsl/chart';
import type { Chart } from '@odsl/runtime/values';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { timeTicks, valueAxes } from '../../packages/chart/src/axes.js';
import { heatMapOf } from '../../packages/chart/src/heat-map.js';
import { outline, type Line } from '../../packages/chart/src/lines.js';
import { folderWith, odsl } from '../support/command.js';
import { execute } from '../support/execute.js';

function figure(script: string) {
  const charts: Chart[] = [];
  expect(execute(script, { charts }).error).toBeUndefined();
  return figureOf(charts[0]);
}

const STORED = `create_schedule temp
  append temp 20 0 30
  append temp 23 10 20
  create_lens twice "temp * 2"
  create_frame both temp twice
  c = Curve(CurveDate("2024-01-02", "#REOMB")).add("M01", 25)
  save {id: "HUB", SPOT: TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32]), FWD: c}
`;

test('a schedule and a lens are drawn as what is in force', () => {
  const { title, lines } = figure(`${STORED}plot(\${frame:"both"})`);
  expect(title).toBe('temp, twice');
  expect(lines.map(({ starts, ends, values }) => [[...starts], [...ends!], [...values]])).toEqual([
    [
      [0, 10, 20],
      [10, 20, 30],
      [20, 23, 20],
    ],
    [
      [0, 10, 20],
      [10, 20, 30],
      [40, 46, 40],
    ],
  ]);
});

test('dates stand at midnight in the zone of the series beside them, and the marks follow its clocks', () => {
  const drawn = figure(`ts = TimeSeries("2024-10-26T23:00", "HOURLY", [1, 2, 3, 4])
    ts.timezone = "Europe/Paris"
    plot([TimeSeries("2024-10-27", "DAILY", 1), ts])`);
  expect([...drawn.lines[0].starts]).toEqual([Date.UTC(2024, 9, 26, 22)]);
  expect(timeTicks(drawn, drawn.span, 5).map(({ label }) => label)).toEqual([
    '2024-10-27',
    '01:00',
    '02:00',
    '02:00',
    '03:00',
  ]);
});

test('a computed line is named by its expression, and saved data by its id', () => {
  const script = `${STORED}a = \${data:"HUB:SPOT"}\nNL = {SPOT: a + 1}\nDE = {SPOT: a + 2, BASE: a + 3}
    plot(a, a * 2, sma(a, 2), \${data:"HUB:SPOT"}, [a - 1], NL.SPOT, DE.SPOT, DE.BASE)`;
  expect(figure(script).lines.map(({ name }) => name)).toEqual([
    'a',
    'a * 2',
    'sma(a, 2)',
    'HUB:SPOT',
    'a - 1',
    'NL.SPOT',
    'DE.SPOT',
    'BASE',
  ]);
});

test('the average of a period is a step over that period, in the zone of the chart', () => {
  const { lines } = figure(`ts = TimeSeries("2024-10-26T21:00", "HOURLY", [1, 2, 4])
    ts.timezone = "Europe/Paris"
    plot(ts, scale(ts, "DAILY", "averaged"), scale(ts, "DAILY", "end"))`);
  expect(lines.map(({ ends }) => ends !== undefined)).toEqual([false, true, false]);
  expect([...lines[1].starts]).toEqual([Date.UTC(2024, 9, 25, 22), Date.UTC(2024, 9, 26, 22)]);
  expect([...lines[1].ends!]).toEqual([Date.UTC(2024, 9, 26, 22), Date.UTC(2024, 9, 27, 23)]);
});

test('each of the units has an axis, and a line with none is on the first', () => {
  const axesOf = (...all: string[]) => valueAxes(all.map((units) => ({ units }) as Line));
  expect(axesOf('', 'EUR/MWh', 'MW', 'EUR/MWh')).toEqual([
    { title: 'EUR/MWh', lines: [0, 1, 3] },
    { title: 'MW', lines: [2] },
  ]);
  expect(axesOf('')).toEqual([{ title: '', lines: [0] }]);
  expect(axesOf(...'abcde').at(-1)).toEqual({ title: 'd, e', lines: [3, 4] });
});

test('a heat map goes by the local clock: a repeated hour is a mean, and a skipped hour is empty', () => {
  const mapOf = (start: string) => {
    const { lines, zone, span } = figure(`ts = TimeSeries("${start}", "HOURLY", [9, 0, 1, 2, 4, NaN, 6])
      ts.timezone = "Europe/Paris"
      plot(ts)`);
    const { means, columns } = heatMapOf(lines[0], zone, span);
    return [columns, ...means.slice(23, 30)];
  };
  expect(mapOf('2024-10-26T21:00')).toEqual([2, 9, 0, 1, 3, NaN, 6, NaN]);
  expect(mapOf('2024-03-30T22:00')).toEqual([2, 9, 0, 1, NaN, 2, 4, NaN]);
});

test('an outline keeps the lowest and the highest value of each column, in few points', () => {
  const value = fc.oneof(fc.integer({ min: -99, max: 99 }), fc.constant(NaN));
  fc.assert(
    fc.property(fc.array(value, { minLength: 64, maxLength: 64 }), fc.constantFrom(1, 4, 64), (values, columns) => {
      const line = {
        name: '',
        units: '',
        holdsDates: false,
        values: Float64Array.from(values),
        starts: Float64Array.from(values.keys()),
      };
      const strokes = outline(line, { from: 0, to: 64 }, columns);
      const flat = strokes.flat();
      for (let from = 0; from < 64; from += 64 / columns) {
        const all = values.slice(from, from + 64 / columns).filter((each) => !Number.isNaN(each));
        const kept = flat.filter((_, at) => at % 2 === 1 && flat[at - 1] >= from && flat[at - 1] < from + 64 / columns);
        expect([Math.min(...kept), Math.max(...kept)]).toEqual([Math.min(...all), Math.max(...all)]);
        expect(kept.length).toBeLessThanOrEqual(4);
      }
      const runs = values.filter((each, at) => !Number.isNaN(each) && Number.isNaN(values[at - 1] ?? NaN)).length;
      if (columns === 64) expect(strokes).toHaveLength(runs);
    }),
  );
});

test('in a terminal a rising series goes from the bottom left to the top right, with its gap left open', () => {
  const lines = drawInTerminal(
    figure('plot(TimeSeries("2024-01-01", "DAILY", [0, 10, NaN, 30, 40]), "a\u001bb")'),
    60,
    false,
  ).split('\n');
  const rows = lines.slice(1, 15);
  expect(lines[0]).toBe('a\uFFFDb');
  expect(rows[0]).toMatch(/^40 ┤ {50,}[⠀-⣿]+$/);
  expect(rows[13]).toMatch(/^ 0 ┤[⠀-⣿]+$/);
  expect(rows.filter((row) => /[⠀-⣿]/.test(row.slice(20, 44)))).toEqual([]);
  expect(lines[16]).toMatch(/2024-01-01.*2024-01-0[35]/);
  expect(Math.max(...lines.map(({ length }) => length))).toBeLessThanOrEqual(60);
});

test.each([
  ['TimeSeries("DAILY")', 'no values to draw'],
  ['TimeSeries("0001-01-01", "DAILY", 1e308)', '0001-01-01'],
  ['TimeSeries("9999-12-30", "DAILY", [-1.7e308, 1.7e308])', '9999-12-31'],
  ['Schedule("s", [Tau(1, -9223372036854775808, 9223372036854775807)])', 'nanoseconds'],
])('%s can be drawn', (value, part) => expect(drawInTerminal(figure(`plot(${value})`), 80, false)).toContain(part));

test.each([
  ['plot([1, 2])', 2006, 'make a TimeSeries'],
  ['plot("HUB:SPOT")', 2007, 'plot(${data:'],
  ['plot(TimeSeries("2024-01-01", "DAILY", "a"))', 9004, 'the string "a"'],
  ['plot(TimeSeries("2024-01-01", IntradayCalendar(1s), 1).add("2024-03-01", 2))', 6003, '5 million'],
  ['print SmartTimeSeries(TimeSeries("DAILY"), "plot(BASE)").build()', 3011, 'cannot reach outside'],
])('%s is refused', (script, code, text) =>
  expect(execute(script).error).toMatchObject({ code, text: expect.stringContaining(text) }),
);

test('--plot gathers the charts as they were, even if the script then fails', () => {
  const cwd = folderWith();
  const run = (input: string, path: string) => odsl(['run', '-', '--plot', path], { cwd, input });
  expect(
    run('ts = TimeSeries("2024-01-01", "DAILY", 1)\nplot(ts)\nts[0].value = 2\nplot(ts)\nthrow "x"', 'a.html'),
  ).toMatchObject({ status: 1, stdout: '' });
  const columns = [
    ...readFileSync(join(cwd, 'a.html'), 'utf8').matchAll(/"values":\{"type":"Float64Array","base64":"(.*?)"/g),
  ];
  expect(columns.map(([, text]) => Buffer.from(text, 'base64').readDoubleLE())).toEqual([1, 2]);
  expect(run('print 1', 'b.html').stderr).toContain('Nothing was plotted');
  expect(run('print 1', 'a.odsl')).toMatchObject({ status: 2, stdout: '' });
  expect(run('print 1', 'none/a.html')).toMatchObject({ status: 2, stdout: '' });
  expect(existsSync(join(cwd, 'b.html'))).toBe(false);
});

test('odsl plot draws what is saved', () => {
  const cwd = folderWith();
  odsl(['run', '-'], { cwd, input: STORED });
  const plot = (...args: string[]) => odsl(['plot', ...args], { cwd });
  expect(plot('HUB:SPOT', 'HUB:FWD').stdout).toMatch(/^HUB:SPOT, HUB:FWD:2024-01-02\n/);
  expect(plot('HUB:SPOT', '--range', 'last(2)').stdout).not.toContain('2024-01-04');
  expect(plot('twice').stdout).toMatch(/^twice\n46 ┤/);
  expect(plot('HUB')).toMatchObject({ status: 1, stderr: expect.stringContaining('such as HUB:FWD') });
  expect(plot('twice', '--env', 'test').stderr).toContain('It is in production');
  expect(plot('twice', '--range', 'soon').status).toBe(2);
});
