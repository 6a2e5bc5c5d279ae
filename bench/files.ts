import { writeFileSync } from 'node:fs';
import { command, python, scratch, type Comparison, type Job } from './measure.js';

const ROWS = 1_000_000;
const [NARROW, WIDE] = [scratch('narrow.csv'), scratch('wide.csv')];
const timeOf = (row: number): string => new Date(Date.UTC(2000, 0) + row * 900_000).toISOString().slice(0, 19);

/** The wide file has the same two columns, and is ten times as large. */
function prepare(): void {
  const rows = Array.from(
    { length: ROWS },
    (_, row) => `${timeOf(row).replace('T', ' ')},${((row * 7919) % 99_991) / 100}`,
  );
  writeFileSync(NARROW, `time,price\n${rows.join('\n')}\n`);
  writeFileSync(WIDE, `time,price,note\n${rows.map((row) => `${row},${'a note '.repeat(35)}\n`).join('')}`);
}

let stores = 0;

/** Each run has a new store on the disk. */
const importing = (file: string): Job => ({
  get command(): Job['command'] {
    return command(
      'import',
      file,
      '--to',
      'A:B',
      '--calendar',
      'QUARTERHOURLY',
      '--timezone',
      'UTC',
      '--store',
      scratch(`import${stores++}.db`),
    );
  },
  prints: `Stored A:B: 1,000,000 values on QUARTERHOURLY, from ${timeOf(0)}Z to ${timeOf(ROWS - 1)}Z.`,
});

const weighed = (file: string): Job => Object.assign(importing(file), { isWeighed: true as const });

const READ_CSV = `import pandas
frame = pandas.read_csv(${JSON.stringify(NARROW)}, parse_dates=["time"])
print(len(frame), frame.time.iloc[-1].isoformat())`;

export const FILES: readonly Comparison[] = [
  {
    name: '`odsl import` of 1M rows, beside `read_csv`',
    subject: importing(NARROW),
    peer: {
      get command(): Job['command'] {
        return python(READ_CSV);
      },
      prints: `${ROWS} ${timeOf(ROWS - 1)}`,
    },
    target: 2,
  },
  {
    name: 'Memory of that import from a file ten times as large',
    subject: weighed(WIDE),
    peer: weighed(NARROW),
    target: 1.2,
  },
].map((each) => ({ ...each, prepare, rounds: 5 }));
