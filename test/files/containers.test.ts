import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { CFB, utils, write } from '@e965/xlsx';
import { expect, test } from 'vitest';
import { folderWith, ODSL } from '../support/command.js';
import { imported } from '../support/importing.js';
import { FORMATS, lines, zipOf } from '../support/tables.js';

const TABLE = [
  ['date', 'price'],
  ['2024-03-11', 1.5],
  ['2024-03-12', 2],
];
const [CSV, ROWS] = [FORMATS.csv(TABLE), ['2024-03-11,1.5', '2024-03-12,2']];
const LARGE = Buffer.alloc(257_000_000, '1');

function container(name: string) {
  const file = CFB.utils.cfb_new();
  CFB.utils.cfb_add(file, name, Buffer.alloc(5000, 1));
  return new Uint8Array(CFB.write(file, { type: 'buffer' }));
}

const patched = (bytes: Uint8Array, change: (copy: Buffer) => unknown) => {
  const copy = Buffer.from(bytes);
  change(copy);
  return copy;
};
const directoryOf = (zip: Buffer) => zip.indexOf('PK\x01\x02', 0, 'latin1');
const cut = (bytes: Uint8Array) => bytes.subarray(0, Math.floor(bytes.length * 0.8));

test.each<[string, () => Uint8Array | string, RegExp]>([
  ['a gzip bomb', () => gzipSync(LARGE, { level: 1 }), /unpacks to more than 256 MB/],
  [
    'a ZIP that states a size past the limit',
    () => patched(zipOf({ a: CSV }), (zip) => zip.writeUInt32LE(3e8, directoryOf(zip) + 24)),
    /unpacks to more than 256 MB/,
  ],
  [
    'a ZIP that understates its size',
    () => patched(zipOf({ a: CSV.repeat(1000) }), (zip) => zip.writeUInt32LE(500, directoryOf(zip) + 24)),
    /damaged ZIP/,
  ],
  [
    'a ZIP with a wrong checksum',
    () => patched(zipOf({ a: CSV }), (zip) => [14, directoryOf(zip) + 16].map((at) => zip.writeUInt32LE(1, at))),
    /damaged ZIP/,
  ],
  ['a ZIP with a password', () => patched(zipOf({ a: CSV }), (zip) => (zip[directoryOf(zip) + 8] |= 1)), /password/],
  ['a ZIP in a ZIP', () => zipOf({ 'a.zip': zipOf({ a: CSV }) }), /archive inside an archive/],
  ['gzip in gzip', () => gzipSync(gzipSync(CSV)), /archive inside an archive/],
  ['several members', () => zipOf({ 'a.csv': CSV, 'readme.txt': 'Hello' }), /--member "\*\.csv"/],
  ['a cut gzip', () => cut(gzipSync(CSV)), /damaged gzip/],
  ['a cut workbook', () => cut(FORMATS.xlsx(TABLE)), /damaged.*workbook/],
  [
    'a cut Excel 97 workbook',
    () => cut(FORMATS['Excel 97']([...TABLE, ...Array(500).fill(TABLE[1])])),
    /damaged workbook/,
  ],
  ['a cut Parquet file', () => cut(FORMATS.parquet(TABLE)), /damaged Parquet/],
  ['a cut web page', () => FORMATS.html(TABLE).slice(0, -35), /damaged web page/],
  ['a protected workbook', () => container('EncryptedPackage'), /protected by a password/],
  ['a Word document', () => container('WordDocument'), /not a workbook/],
  ['a PDF', () => '%PDF-1.7\n', /PDF document/],
  ['a login page', () => '<!DOCTYPE html><html><body>Sign in</body></html>', /web page with no table/],
])('%s is named as what it is', (_, content, message) => {
  const { status, stderr, cwd } = imported(content());
  expect({ status, stderr }).toEqual({ status: 1, stderr: expect.stringMatching(message) });
  expect(existsSync(join(cwd, '.odsl'))).toBe(false);
});

test('the members that match are one import, and their names are never paths', () => {
  const zip = zipOf({ '../up.csv': CSV, 'in/next.csv': lines('date,price', '2024-03-13,3'), 'readme.txt': 'Hello' });
  const { stdout, rows, cwd } = imported(zip, ['--member', '*.csv']);
  expect(rows()).toEqual([...ROWS, '2024-03-13,3']);
  expect(stdout).toContain('passed over 1 member of data: "readme.txt"');
  expect([readdirSync(cwd).sort(), existsSync(join(cwd, '../up.csv'))]).toEqual([['.odsl', 'data'], false]);
});

test.each(['biff8', 'xlml'] as const)('a date cell of %s is read whatever the zone of the machine', (bookType) => {
  // 45362 is 11 March 2024.
  const sheet = utils.aoa_to_sheet([
    ['time', 'price'],
    ...[0.5, 0.75].map((part) => [{ t: 'n', v: 45362 + part, z: 'yyyy-mm-dd hh:mm' }, part]),
  ]);
  const file = write({ SheetNames: ['A'], Sheets: { A: sheet } }, { type: 'buffer', bookType });
  expect(imported(file).rows()).toEqual(['2024-03-11T12:00:00Z,0.5', '2024-03-11T18:00:00Z,0.75']);
});

test('a cell of a web page that spans rows is in each, and the largest table is read', () => {
  const page =
    '<table><tr><td>Menu</table><table><tr><th>date<th>hub<th>v<tr><td rowspan=2>2024-03-11<td>N<td>1<tr><td>S<td>2</table>';
  expect(imported(page, ['--by', 'hub'], 'A').rows()).toEqual(['2024-03-11,1,2']);
});

test('a list that is not read is named, with the option that reads it', () => {
  const list = (value: number, count: number) =>
    Array.from({ length: count }, (_, at) => ({ date: `2024-03-1${at}`, value }));
  const json = JSON.stringify({ actual: list(1, 3), forecast: list(2, 2) });
  expect(imported(json).stdout).toMatch(/passed over \/forecast \(2 records\)\. --selector \/forecast/);
  expect(imported(json, ['--selector', '/forecast']).rows()).toEqual(['2024-03-10,2', '2024-03-11,2']);
});

test.each(['csv', 'json', 'gzip'] as const)(
  'a long import of %s shows its progress on a terminal, and then clears it',
  (format) => {
    const rows = Array.from({ length: 400_000 }, (_, hour) => [
      new Date(hour * 3.6e6).toISOString(),
      (hour * 7919) % 99_991,
    ]);
    const cwd = folderWith({ data: FORMATS[format]([['time', 'price'], ...rows]) });
    const line = `"${process.execPath}" "${ODSL}" import data --to A:B`;
    const { stdout } = spawnSync('script', ['-qec', line, '/dev/null'], {
      cwd,
      encoding: 'utf8',
      env: { ...process.env, TERM: 'xterm' },
    });
    expect(stdout.replaceAll('\r\x1b[K', '|')).toMatch(/\|Reading data: 5\d%\|.*\|Storing\|Stored A:B: 400,000 values/);
  },
);
