import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { diagnosticsOf, expectDiagnosticsAsCommented } from '../support/checking.js';
import { folderWith, odsl } from '../support/command.js';
import { workbook } from '../support/workbook.js';

const days = (count: number) =>
  Array.from({ length: count }, (_, at) => new Date(Date.UTC(2024, 0, 1 + at)).toISOString().slice(0, 10));
const csv = (count: number, end = '\n') =>
  `Trade date;Größe${end}${days(count)
    .map((day) => `${day};1,5${end}`)
    .join('')}`;
const records = (count: number) => days(count).map((tradeDate) => ({ tradeDate, größe: 1.5, note: 'a "]} b' }));
const xml = (count: number) =>
  `<?xml version="1.0"?><a><!-- <b> --><b>${days(count)
    .map((day) => `<row tradeDate="${day}" größe="1.5"/>`)
    .join('')}</b></a>`;

const FILES: [name: string, reader: string, content: (count: number) => string | Uint8Array][] = [
  ['CSV', '${csv:"f"}', csv],
  ['CSV from Excel', '${csv:"f"}', (count) => `\uFEFF${csv(count, '\r\n')}`],
  ['CSV in Windows-1252', '${csv:"f"}', (count) => Buffer.from(csv(count), 'latin1')],
  ['CSV in UTF-16', '${csv:"f"}', (count) => Buffer.from(`\uFEFF${csv(count, '\r\n')}`, 'utf16le')],
  [
    'XLSX',
    '${xls:"f", "sheet=b"}',
    (count) => workbook({ a: [['x']], b: [['Trade date', 'Größe'], ...days(count).map((day) => [day, 1.5])] }),
  ],
  ['JSON', '${json:"f"}.data.rows', (count) => JSON.stringify({ data: { rows: records(count) } })],
  [
    'JSON Lines',
    '${json:"f"}',
    (count) =>
      records(count)
        .map((each) => JSON.stringify(each))
        .join('\n'),
  ],
  ['XML', '${xml:"f"}.b.row', xml],
];

describe.each(FILES)('the head of %s', (_, reader, content) => {
  test.each([10, 6000])('of %i rows gives the columns, their types and their first dates', (count) => {
    expectDiagnosticsAsCommented(
      `for row in ${reader}
    print row.tradeDates //! warning 2003 \`tradeDates\` Did you mean tradeDate
    print upper(row.größe) //! warning 2006 \`row.größe\`
    TimeSeries("BUSINESS").add(row.tradeDate, row.größe) //! warning 9001 \`row.tradeDate\` 2024-01-06
    TimeSeries("DAILY").add(row["tradeDate"], row.größe * 2)
next`,
      { data: { f: content(count) } },
    );
  });
});

test('a column like no other is reported, unless later records may have it or the script adds it', () => {
  const found = (reader: string, f: string, first = '') =>
    diagnosticsOf(`for row in ${reader}\n${first}\nprint row.volume\nnext`, { data: { f } }).map(({ text }) => text);
  expect(found('${csv:"f"}', csv(6000))).toEqual([
    'The table has no column named volume, so this is null. It has tradeDate and Größe.',
  ]);
  expect(found('${json:"f"}', JSON.stringify(records(10)))).toHaveLength(1);
  expect(found('${json:"f"}', JSON.stringify([...records(6000), { volume: 1 }]))).toEqual([]);
  expect(found('${csv:"f"}', csv(10), 'row.volume = 1')).toEqual([]);
});

test('a missing or faulty file is a warning, and a URL or a pipe is never opened', () => {
  const script = [
    '${csv:"price.csv"}',
    '${json:"prices.csv"}',
    '${csv:"http://127.0.0.1:9/a.csv"}',
    '${csv:"pipe"}',
    '${file:"prices.csv"}',
  ];
  const cwd = folderWith({ 'a.odsl': script.map((each) => `print ${each}`).join('\n'), 'prices.csv': csv(3) });
  execFileSync('mkfifo', [join(cwd, 'pipe')]);
  const { status, stdout } = odsl(['check', 'a.odsl', '--format', 'json'], { cwd });
  expect([status, JSON.parse(stdout)]).toMatchObject([
    0,
    [
      { line: 1, severity: 'warning', code: 4030, message: expect.stringContaining('Did you mean prices.csv?') },
      { line: 2, severity: 'warning', code: 4031 },
    ],
  ]);
});

test('what a call causes in an imported function is at its line, with the call, and is listed once', () => {
  const library = 'function total(rows)\n  for row in rows\n    print row.lot * 2\n  next\nend';
  const caller = 'import ${script:"lib"}\ntotal(${csv:"t.csv"})';
  const cwd = folderWith({
    'lib.odsl': library,
    'a.odsl': caller,
    'b.odsl': caller,
    'c.odsl': `${caller} // odsl-ignore 2003`,
    't.csv': 'day,lots\n2024-01-04,5\n',
  });
  expect(odsl(['check', '.'], { cwd }).stdout).toMatch(
    /^lib.odsl:3:15: warning: \[2003\][^[]*in total, called from a.odsl:2:1\n\nNo errors, 1 warning/,
  );
  expect(JSON.parse(odsl(['check', 'a.odsl', '--format', 'json'], { cwd }).stdout)).toMatchObject([
    { file: 'lib.odsl', line: 3, related: [{ file: 'a.odsl', line: 2, column: 1 }] },
  ]);
  expect(odsl(['check', 'c.odsl'], { cwd }).stdout).toBe('No errors in 1 file.\n');
});

test('dates that stay text, in a form that a series does not take, are warned of', () => {
  const script =
    'for row in ${json:"f"}\n  TimeSeries("DAILY").add(row.day, 1) //! warning 3001 `row.day` 13/01/2024\nnext';
  expectDiagnosticsAsCommented(script, { data: { f: '[{"day": "13/01/2024"}]' } });
});
