import { gzipSync } from 'node:zlib';
import { utils, write } from '@e965/xlsx';
import { strToU8, zipSync } from 'fflate';
import { parquetWriteBuffer } from 'hyparquet-writer';

// One table in each format that an import reads. Null is an empty cell.

export type Table = (string | number | null)[][];

export const lines = (...rows: string[]) => rows.map((row) => `${row}\n`).join('');

const separated = (table: Table, separator: string, mark = '.') =>
  lines(
    ...table.map((row) =>
      row.map((cell) => (typeof cell === 'number' ? `${cell}`.replace('.', mark) : (cell ?? ''))).join(separator),
    ),
  );

const sheet = (bookType: 'xlsx' | 'biff8' | 'xlml') => (table: Table) =>
  new Uint8Array(write({ SheetNames: ['A'], Sheets: { A: utils.aoa_to_sheet(table) } }, { type: 'buffer', bookType }));

export const zipOf = (members: Record<string, string | Uint8Array>) =>
  zipSync(
    Object.fromEntries(
      Object.entries(members).map(([name, each]) => [name, typeof each === 'string' ? strToU8(each) : each]),
    ),
  );

/** These can hold titles and notes too. */
export const GRID_FORMATS = {
  csv: (table: Table) => separated(table, ','),
  'csv with decimal commas': (table: Table) => separated(table, ';', ','),
  tabs: (table: Table) => Buffer.from(`\uFEFF${separated(table, '\t').replaceAll('\n', '\r\n')}`, 'utf16le'),
  gzip: (table: Table) => gzipSync(separated(table, ',')),
  zip: (table: Table) => zipOf({ 'in/prices.csv': separated(table, ',') }),
  xlsx: sheet('xlsx'),
  'Excel 97': sheet('biff8'),
  "Excel's XML": sheet('xlml'),
  html: (table: Table) =>
    `<html><body><table>${table.map((row) => `<tr>${row.map((cell) => `<td>${cell ?? ''}</td>`).join('')}</tr>`).join('\n')}</table></body></html>`,
};

/** These need a header of plain names, and one type in each column. */
export const RECORD_FORMATS = {
  json: ([names, ...rows]: Table) =>
    JSON.stringify({ data: rows.map((row) => Object.fromEntries(names.map((name, at) => [name, row[at]]))) }),
  xml: ([names, ...rows]: Table) =>
    `<data>${rows.map((row) => `<row>${names.map((name, at) => `<${name}>${row[at] ?? ''}</${name}>`).join('')}</row>`).join('\n')}</data>`,
  parquet: ([names, ...rows]: Table) =>
    new Uint8Array(
      parquetWriteBuffer({
        columnData: names.map((name, at) => ({
          name: `${name}`,
          data: rows.map((row) => row[at]),
          type: rows.some((row) => typeof row[at] === 'string') ? 'STRING' : 'DOUBLE',
        })),
      }),
    ),
};

export const FORMATS = { ...GRID_FORMATS, ...RECORD_FORMATS };
