import { closeSync, openSync, writeFileSync, writeSync } from 'node:fs';
import { command, scratch, type Comparison, type Job } from './measure.js';

const [KEYS, HOURS] = [500, 10_000];
const LONG = scratch('long.csv');

const timeOf = (hour: number): string => new Date(Date.UTC(2000, 0) + hour * 3_600_000).toISOString().slice(0, 19);
const priceOf = (row: number): number => ((row * 7919) % 99_991) / 100;
const keyOf = (key: number): string => `node${String(key).padStart(3, '0')}`;
const summaryOf = (id: string, hours: number): string =>
  `Stored ${id}: ${hours.toLocaleString('en')} values on HOURLY, from ${timeOf(0)}Z to ${timeOf(hours - 1)}Z.`;
const INFERRED = 'The calendar HOURLY was inferred. --calendar chooses another.';

function writeLong(): void {
  const file = openSync(LONG, 'w');
  writeSync(file, 'time,node,price\n');
  for (let hour = 0; hour < HOURS; hour++) {
    const time = timeOf(hour).replace('T', ' ');
    writeSync(
      file,
      Array.from({ length: KEYS }, (_, key) => `${time},${keyOf(key)},${priceOf(hour * KEYS + key)}\n`).join(''),
    );
  }
  closeSync(file);
}

let stores = 0;

/** Each run has a new store on the disk. */
const importing = (args: readonly string[], prints: readonly string[]): Job => ({
  get command(): Job['command'] {
    return command('import', ...args, '--timezone', 'UTC', '--store', scratch(`long${stores++}`));
  },
  prints: [...prints, INFERRED].join('\n'),
});

/** DuckDB too makes a new database on the disk, and has closed it by the end. */
const DUCKDB = `import { DuckDBInstance } from '@duckdb/node-api';
const [database, file] = process.argv.slice(1);
const instance = await DuckDBInstance.create(database);
const connection = await instance.connect();
await connection.run('CREATE TABLE prices AS FROM read_csv($1)', [file]);
const [[count, last]] = (await connection.runAndReadAll('SELECT count(*), max(time) FROM prices')).getRows();
connection.closeSync();
instance.closeSync();
console.log(count + ' ' + last);`;

/** The number of records that fill a little less than the 256 MB that JSON and XML may have. */
const FORMATS = {
  JSON: {
    most: 3_900_000,
    open: '[',
    record: (time: string, price: number, at: number): string =>
      `${at > 0 ? ',' : ''}\n  {"time": "${time}", "settlementPrice": ${price}}`,
    close: ']',
  },
  XML: {
    most: 3_100_000,
    open: '<prices>',
    record: (time: string, price: number): string =>
      `\n<p><time>${time}</time><settlementPrice>${price}</settlementPrice></p>`,
    close: '</prices>',
  },
};

function growth(name: keyof typeof FORMATS): Comparison {
  const { most, open, record, close } = FORMATS[name];
  const pathOf = (count: number): string => scratch(`${count}.${name.toLowerCase()}`);
  const jobOf = (count: number): Job => importing([pathOf(count), '--to', 'A:B'], [summaryOf('A:B', count)]);
  return {
    name: `Import of ${name} at its limit, beside a tenth as much`,
    subject: jobOf(most),
    peer: jobOf(most / 10),
    target: 12,
    rounds: 3,
    prepare: (): void => {
      for (const length of [most, most / 10])
        writeFileSync(
          pathOf(length),
          open + Array.from({ length }, (_, at) => record(timeOf(at), priceOf(at), at)).join('') + close,
        );
    },
  };
}

export const IMPORTING: readonly Comparison[] = [
  {
    name: 'Import of a long CSV of 5M rows and 500 keys, beside DuckDB',
    subject: importing(
      [LONG, '--to', 'A', '--by', 'node'],
      Array.from({ length: KEYS }, (_, key) => summaryOf(`A:${keyOf(key)}`, HOURS)),
    ),
    peer: {
      get command(): Job['command'] {
        return {
          program: process.execPath,
          args: ['--input-type=module', '-e', DUCKDB, scratch(`long${stores++}.duckdb`), LONG],
        };
      },
      prints: `${KEYS * HOURS} ${timeOf(HOURS - 1).replace('T', ' ')}`,
    },
    target: 2,
    rounds: 5,
    prepare: writeLong,
  },
  growth('JSON'),
  growth('XML'),
];
