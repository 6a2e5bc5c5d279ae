import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { DuckDBInstance } from '@duckdb/node-api';
import { expect, test } from 'vitest';
import { folderWith } from '../support/command.js';
import { stored } from '../support/exporting.js';
import { odslInProcess } from '../support/in-process.js';
import { lines } from '../support/tables.js';

// Other programs read our files, and we read theirs.

test('openpyxl reads real dates, numbers and text', () => {
  const { cwd, odsl } = stored();
  const read = (id: string) => {
    odsl(`export ${id} --output out.xlsx`);
    const script =
      'import openpyxl\nfor row in openpyxl.load_workbook("out.xlsx").active: print(*(f"{c.data_type}:{c.value}" for c in row[:2]), sep="|")';
    return execFileSync('/usr/bin/python3', ['-c', script], { cwd, encoding: 'utf8' }).trim().split('\n');
  };
  expect(read('P:hours')).toEqual([
    's:time (Europe/Berlin)|s:value',
    'd:2024-10-27 01:00:00|n:0.30000000000000004',
    'd:2024-10-27 02:00:00|n:None',
    'd:2024-10-27 02:00:00|n:-1e-300',
    'd:2024-10-27 03:00:00|n:4',
  ]);
  expect(read('O:text').slice(1)).toEqual(
    ['=1+1', '2024M11', '_x0041_', '<b>&', '007'].map((text, at) => `d:2024-01-0${at + 1} 00:00:00|s:${text}`),
  );
});

async function duck(sql: string) {
  const instance = await DuckDBInstance.create(':memory:', { autoinstall_known_extensions: 'false' });
  const connection = await instance.connect();
  const rows = (await connection.runAndReadAll(sql)).getRowsJson();
  connection.closeSync();
  instance.closeSync();
  return rows;
}

test('DuckDB reads our Parquet', async () => {
  const { cwd, odsl } = stored();
  odsl('export P:hours --output hours.parquet');
  odsl('export O:curve --output curve.parquet');
  expect(await duck(`SELECT typeof(time), epoch(time), value FROM '${join(cwd, 'hours.parquet')}'`)).toEqual(
    [0.1 + 0.2, null, -1e-300, 4].map((value, at) => [
      'TIMESTAMP WITH TIME ZONE',
      Date.UTC(2024, 9, 26, 23 + at) / 1000,
      value,
    ]),
  );
  expect(
    await duck(`SELECT typeof(ondate), ondate, absolute, value FROM '${join(cwd, 'curve.parquet')}' LIMIT 1`),
  ).toEqual([['DATE', '2024-10-15', '2024M11', 1 / 3]]);
});

test.each([
  ['uncompressed', 'TIMESTAMP', 'DOUBLE'],
  ['snappy', 'TIMESTAMPTZ', 'DECIMAL(9, 2)'],
  ['gzip', 'TIMESTAMP_NS', 'FLOAT'],
  ['zstd', 'TIMESTAMP_MS', 'DECIMAL(30, 2)'],
  ['brotli', 'TIMESTAMP', 'DECIMAL(18, 3)'],
  ['lz4', 'VARCHAR', 'DOUBLE'],
])("we read DuckDB's Parquet: %s, %s, %s", async (compression, time, value) => {
  const cwd = folderWith();
  const instant = time === 'TIMESTAMPTZ' ? 'to_timestamp(i // 2 * 3600)' : `epoch_ms(i // 2 * 3600000)::${time}`;
  await duck(`COPY (SELECT ${instant} AS t, ['N', 'S'][i % 2 + 1] AS hub, CASE WHEN i % 7 <> 3 THEN (i / 4 - 9)::${value} END AS v FROM range(6000) r(i))
    TO '${join(cwd, 'd')}' (FORMAT parquet, COMPRESSION '${compression}', ROW_GROUP_SIZE 2048)`);
  expect(odslInProcess(['import', 'd', '--to', 'A', '--by', 'hub'], { cwd }).stderr).toBe('');
  const cell = (i: number) => (i % 7 === 3 ? '' : i / 4 - 9);
  expect(odslInProcess(['export', 'A'], { cwd }).stdout).toBe(
    lines(
      'time,N,S',
      ...Array.from(
        { length: 3000 },
        (_, hour) => `${new Date(hour * 3.6e6).toISOString().slice(0, 19)}Z,${cell(2 * hour)},${cell(2 * hour + 1)}`,
      ),
    ),
  );
});

test("DuckDB's decimals are read as they were written", async () => {
  const cwd = folderWith();
  await duck(
    `COPY (SELECT DATE '2024-01-01' + i::INTEGER AS d, (i + 0.07)::DECIMAL(9, 2) AS a, (i * 1.001)::DECIMAL(18, 3) AS b FROM range(1, 300) r(i)) TO '${join(cwd, 'd')}' (FORMAT parquet)`,
  );
  odslInProcess(['import', 'd', '--to', 'A'], { cwd });
  const rows = odslInProcess(['export', 'A'], { cwd }).stdout.trim().split('\n').slice(1);
  expect(rows.map((row) => row.slice(11))).toEqual(
    Array.from({ length: 299 }, (_, at) => `${Number(`${at + 1}.07`)},${Number(`${(at + 1) * 1001}e-3`)}`),
  );
});
