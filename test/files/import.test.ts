import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { folderWith, succeeded } from '../support/command.js';
import { imported } from '../support/importing.js';
import { odslInProcess } from '../support/in-process.js';
import { lines } from '../support/tables.js';
import { workbook } from '../support/workbook.js';

const CLEAN = lines('date,price', '2024-03-12,1234.5', '2024-03-13,', '2024-03-14,-0.25');
const dated = (a: string, b: string, c: string) => lines('date,price', `${a},1234.5`, `${b},`, `${c},-0.25`);
const SERIAL = 45363;

describe('reads as the clean file does', () => {
  test.each(
    Object.entries({
      clean: CLEAN,
      'a byte-order mark': `\uFEFF${CLEAN}`,
      'UTF-16': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le'),
      'UTF-16, big end first': Buffer.from(`\uFEFF${CLEAN}`, 'utf16le').swap16(),
      'Windows-1252': Buffer.from(CLEAN.replace('price', 'prix \x80 é'), 'latin1'),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'no last line end': CLEAN.trim(),
      tabs: CLEAN.replaceAll(',', '\t'),
      "Excel's separator line": `sep=;\n${CLEAN.replaceAll(',', ';')}`,
      'decimal commas': lines('date;price', '2024-03-12;1.234,5', '2024-03-13;', '2024-03-14;-0,25'),
      'thousands separators': lines('date,price', '2024-03-12,"1,234.50"', '2024-03-13,', '2024-03-14,-0.25'),
      'spaces in thousands': lines('date;price', '2024-03-12;1\u00a0234,5', '2024-03-13;', '2024-03-14;\u22120,25'),
      titles: `Day-ahead prices\nSource: an exchange, 2024\n\n${CLEAN}`,
      'a header after #': `# Prices\n# ${CLEAN}`,
      'no header': CLEAN.slice(11),
      'blank and ragged rows': lines('date,price', '', '2024-03-12,1234.5,,', '2024-03-13', ',', '2024-03-14,-0.25'),
      footers: `${CLEAN}\nTotal,1234.25\nAll rights reserved\n`,
      'header case and spaces': CLEAN.replace('date,price', ' DATE , Price '),
      'newest first': lines('date,price', '2024-03-14,-0.25', '2024-03-13,', '2024-03-12,1234.5'),
      'N/A': CLEAN.replace('13,', '13,N/A'),
      'a dash': CLEAN.replace('13,', '13,-'),
      'a row twice': `${CLEAN}2024-03-14,-0.25\n`,
      'a column of codes': lines('date,id,price', '2024-03-12,007,1234.5', '2024-03-13,008,', '2024-03-14,110,-0.25'),
      "months' names": dated('12 Mar 24', '13 Mar 24', '14 Mar 24'),
      'dotted dates': dated('12.3.2024', '13.3.2024', '14.3.2024'),
      'day first, shown late': dated('12/03/2024', '13/03/2024', '14/03/2024'),
      'month first, shown late': dated('03/12/2024 12:00:00 AM', '03/13/2024 12:00:00 AM', '03/14/2024 12:00:00 AM'),
      '24:00': dated('2024-03-11 24:00', '2024-03-12 24:00', '2024-03-13 24:00'),
      "Excel's serial numbers": dated(`${SERIAL}`, `${SERIAL + 1}`, `${SERIAL + 2}`),
      'no header, and times as numbers': lines('20240312,1234.5', '20240313,', '20240314,-0.25'),
      'JSON pairs': '[[1710201600000, 1234.5], [1710288000000, null], [1710374400000, -0.25]]',
      JSON: '{"rows": [{"date": "2024-03-12", "price": 1234.5}, {"date": "2024-03-13", "price": null}, {"date": "2024-03-14", "price": -0.25}]}',
      'JSON by date': '{"2024-03-12": 1234.5, "2024-03-13": null, "2024-03-14": -0.25}',
      XML: '<r><p date="2024-03-12">1234.5</p><p date="2024-03-13"/><p date="2024-03-14">-0.25</p></r>',
      XLSX: workbook({
        Prices: [
          ['Prices'],
          [],
          ['date', 'price'],
          [{ serial: SERIAL }, 1234.5],
          [{ serial: SERIAL + 1 }],
          [{ serial: SERIAL + 2 }, -0.25],
        ],
      }),
      'XLSX with other names for its parts': workbook(
        { A: [['date', 'price'], ...[1234.5, null, -0.25].map((value, at) => [{ serial: SERIAL + at }, value])] },
        { oddNames: true },
      ),
      'XLSX from 1904': workbook(
        {
          A: [['date', 'price'], ...[1234.5, null, -0.25].map((value, at) => [{ serial: SERIAL - 1462 + at }, value])],
        },
        { from1904: true },
      ),
    }),
  )('%s', (_, content) => {
    const { stderr, stdout, rows } = imported(content);
    expect(stderr).toBe('');
    expect(stdout).toContain('Stored A:B: 2 values and 1 gap on DAILY, from 2024-03-12 to 2024-03-14.');
    expect(rows()).toEqual(['2024-03-12,1234.5', '2024-03-13,', '2024-03-14,-0.25']);
  });
});

describe('stops, names the cause and stores nothing', () => {
  test.each([
    [
      'day or month',
      lines('d,v', '03/04/2024,1', '04/04/2024,2'),
      /data:2.*03\/04\/2024.*--date-format dd\/MM\/yyyy or --date-format MM\/dd\/yyyy/s,
    ],
    ['1,234', lines('d;v', '2024-01-01;1,234', '2024-01-02;2,345'), /data:2.*1\.234 or 1234.*--decimal/s],
    ['two values for a time', `${CLEAN}2024-03-12,7\n`, /data:5.*two values.*data:2.*--duplicates/s],
    ['two columns of numbers', lines('d,bid,ask', '2024-01-01,1,2'), /bid and ask.*--value/s],
    ['a bad number', `${CLEAN}2024-03-15,12x\n`, /data:5.*12x/s],
    ['a bad date', CLEAN.replace('03-13,', '02-30,3'), /data:3.*2024-02-30/s],
    ['an open quote', `${CLEAN}2024-03-15,"1\n`, /data:5.*quote/s],
    ['a bare thousands separator', `${CLEAN}2024-03-15,1,234.5\n`, /data:5.*one number/s],
    ['a zone in a column', lines('t;zone;v', '2024-07-01 01:00;CEST;1'), /CEST.*--timezone/s],
    ['1.234 beside dotted dates', lines('d\tv', '02.01.2024\t41.234'), /--decimal/],
    ['an empty file', '', /empty/],
    ['only a header', 'date,price\n', /no rows|No column/],
    ['a binary file', new Uint8Array([7, 139, 8, 0, 0, 0, 1]), /not a text file/],
    ['a cut workbook', workbook({ A: [['a']] }).subarray(0, 300), /data/],
  ])('%s', (_, content, message) => {
    const { status, stderr, cwd } = imported(content);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
    expect(existsSync(join(cwd, '.odsl'))).toBe(false);
  });

  test('a date off the calendar', () => {
    const { status, stderr } = imported(`${CLEAN}2024-03-16,1\n`, ['--calendar', 'business']);
    expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(/9001.*data:5.*2024-03-16/s) });
  });
});

test.each([
  [lines('d,v', '03/04/2024,1'), ['--date-format', 'MM/dd/yyyy'], '2024-03-04,1'],
  [lines('d;v', '2024-01-01;1,234'), ['--decimal', ','], '2024-01-01,1.234'],
  [lines('d,v', '2024-01-01,1', '2024-01-01,2'), ['--duplicates', 'last'], '2024-01-01,2'],
  [lines('a,b,bid,ask', '2023-01-01,2024-01-01,1,2'), ['--time', '2', '--value', 'ASK'], '2024-01-01,2'],
  [lines('Jan-24,1.5'), ['--date-format', 'MMM-yy'], '2024-01-01,1.5'],
  [lines('d,h,v', '2024-01-13,24,1'), ['--time', 'd+h'], '2024-01-13T23:00:00Z,1'],
  [lines('d,h,v', '2024-01-13,05 - 06,1'), ['--time', 'd+h'], '2024-01-13T05:00:00Z,1'],
  [lines('d,code', '2024-01-01,007'), ['--value', 'code'], '2024-01-01,007'],
  [
    workbook({
      A: [['x']],
      B: [
        ['d', 'v'],
        ['2024-01-01', 3],
      ],
    }),
    ['--sheet', 'b'],
    '2024-01-01,3',
  ],
])('a flag settles it (%#)', (content, flags, row) => {
  expect(imported(content, flags).rows()).toEqual([row]);
});

test.each([
  ['BUSINESS', ['2024-03-14', '2024-03-15', '2024-03-18']],
  ['MONTHLY', ['2024-01-01', '2024-02-01', '2024-04-01']],
  ['HOURLY', ['20/09/2022 15:00', '20/09/2022 16:00', '20/09/2022 17:00']],
  ['SPARSE', ['20/09/2022 15:50', '20/09/2022 15:51', '20/09/2022 19:00']],
])('infers %s and says so', (calendar, times) => {
  expect(imported(lines('t,v', ...times.map((time) => `${time},1`))).stdout).toContain(
    `The calendar ${calendar} was inferred`,
  );
});

describe('local times', () => {
  const zone = ['--timezone', 'Europe/Amsterdam'];
  const autumn = ['01:00,1', '02:00,2', '02:00,3', '03:00,4'].map((row) => `27.10.2024 ${row}`);
  const inUtc = [
    '2024-10-26T23:00:00Z,1',
    '2024-10-27T00:00:00Z,2',
    '2024-10-27T01:00:00Z,3',
    '2024-10-27T02:00:00Z,4',
  ];

  test('row order tells the two of a repeated hour apart, in either direction', () => {
    expect(imported(lines('t,v', ...autumn), zone).rows()).toEqual(inUtc);
    expect(imported(lines('t,v', ...autumn.toReversed()), zone).rows()).toEqual(inUtc);
  });

  test('without a zone, a repeated hour asks for one', () => {
    expect(imported(lines('t,v', ...autumn)).stderr).toContain('--timezone');
  });

  test('a skipped hour may be there only if it is empty', () => {
    const spring = (value: string) =>
      lines('t,v', '2024-03-31 01:00,1', `2024-03-31 02:00,${value}`, '2024-03-31 03:00,2');
    expect(imported(spring('-'), zone).rows()).toEqual(['2024-03-31T00:00:00Z,1', '2024-03-31T01:00:00Z,2']);
    expect(imported(spring('9'), zone)).toMatchObject({ status: 1, stderr: expect.stringContaining('data:3') });
  });
});

test('many columns go into one object, and a later file merges into it', () => {
  const { rows, cwd } = imported(lines('d,hub,bid,ask', '2024-01-01,TTF,1,2'), [], 'GAS');
  odslInProcess(['import', '-', '--to', 'GAS:bid'], { cwd, input: lines('d,v', '2024-01-02,5') });
  expect([rows('GAS:bid'), rows('GAS:ask')]).toEqual([['2024-01-01,1', '2024-01-02,5'], ['2024-01-01,2']]);
});

test('a character that two pieces of a large file share stays whole', () => {
  const days = Array.from({ length: 20_000 }, (_, at) => `${new Date(at * 864e5).toISOString().slice(0, 10)},€é${at}`);
  expect(imported(lines('d,v', ...days), ['--value', 'v']).rows()).toEqual(days);
});

describe.each(['csv', 'json'])('importing an export as %s gives the same data', (format) => {
  const SCRIPT = `
    O = Object()
    O.exact = TimeSeries("2024-03-14", "BUSINESS", [0.1 + 0.2, NaN, 1e-300, 123456789.12345679, 1.234])
    O.exact["2024-03-14"].status = "Failed"
    O.text = TimeSeries("2024-01-01", "DAILY", ["=1+1", "+x", "@a", "007", "a,'b", "N/A", "-", "2024-01-01", " x "])
    O.mixed = TimeSeries("2024-01-01", "DAILY", [1, "2", true])
    O.hours = TimeSeries("2024-10-27T00:00:00", "HOURLY", [1, 2, 3])
    O.curve = Curve(CurveDate("2024-10-15", "#REOMB")).add("M01", 1 / 3).add("2025Q02", 40)
    save O
    create_schedule s
    append s 1 5 9223372036854775807
    append s 2.5 0 1700000000000000001
    append s 3 5 6
    create_lens l 's / 3'`;

  test.each(['O:exact', 'O:text', 'O:mixed', 'O:hours', 'O:curve', 's', 'l'])('%s', (id) => {
    const [cwd, other] = [folderWith(), folderWith()];
    expect(odslInProcess(['run', '-'], { cwd, input: SCRIPT })).toEqual(succeeded(''));
    const input = odslInProcess(['export', id, '--format', format], { cwd }).stdout;
    expect(odslInProcess(['import', '-', '--to', id], { cwd: other, input }).stderr).toBe('');
    const [first, second] = [cwd, other].map((folder) => odslInProcess(['export', id], { cwd: folder }).stdout);
    expect(second).toBe(first);
    const [expected] = Object.entries({
      'O:exact': `2024-03-14,${0.1 + 0.2},FAILED`,
      'O:text': "'=1+1",
      'O:mixed': "'2",
      'O:hours': 'T02:00:00Z,3',
      'O:curve': `${1 / 3}`,
      s: '5,9223372036854775807,1\n0,1700000000000000001,2.5\n5,6,3\n',
      l: `${2.5 / 3}`,
    }).flatMap(([each, text]) => (each === id ? text : []));
    expect(second).toContain(expected);
    expect(second).not.toMatch(/,"?[=+@]/);
  });
});

test('an export takes a range', () => {
  expect(odslInProcess(['export', 'A:B', '--range', 'last(1)'], { cwd: imported(CLEAN).cwd })).toEqual(
    succeeded(lines('time,value', '2024-03-14,-0.25')),
  );
});

test('it names the columns that it chose or passed over', () => {
  const { stdout } = imported(lines('Published,Delivery,Base,Peak', '2024-01-01,2024-01-02,1,5*'), [], 'A');
  expect(stdout).toMatch(/times are those of Published.*passed over Delivery and Peak/s);
});

test('times of day that vary beside the dates belong to them', () => {
  expect(imported(lines('d;h;v', '13.01.2024;23:00-24:00;1', '14.01.2024;00:00-01:00;2')).rows()).toEqual([
    '2024-01-13T23:00:00Z,1',
    '2024-01-14T00:00:00Z,2',
  ]);
});
