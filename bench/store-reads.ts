import { copyFileSync } from 'node:fs';
import { DatabaseSync } from '@photostructure/sqlite';
import { TABLES } from '../packages/store/src/schema.js';
import { odsl, runCommand, scratch, type Comparison, type Job } from './measure.js';

// Reads that must cost what they return, the cost of checksums, and memory over many reads.

const fileOf = (name: string): string => scratch(`reads-${name}.db`);

/** The script that fills a store. `scale` is 10 for the full size, or 1 for a tenth. */
const fill = (scale: number): string => `curves = []
  for day in Calendar("BUSINESS").getDates("2010-01-01", "2024-01-01")
    if curves.size < ${250 * scale}
      curve = Curve(CurveDate(day, "#REOMB"))
      for month = 1 to 24
        curve.add((month < 10 ? "M0" : "M") + month, 2)
      next
      curves.add(curve)
    end
  next
  events = []
  for i = 1 to ${10_000 * scale}
    events.add(Event(Date("2020-01-01") + i * 1m))
  next
  save [{id: "A", FWD: curves}, {id: "B", name: "TTF", TRADES: events}]`;

const CHECKED = `X = scale(TimeSeries("2000", "ANNUAL", [1, 1, 1, 1, 1, 1, 1, 1, 1, 1]), "#PT1M")
  events = []
  for i = 1 to 50000
    events.add(Event(Date("2020-01-01") + i * 1m))
  next
  save [{id: "A", X: X, E: events}, {id: "B", n: 1}]
  s = Schedule("s")
  for i = 0 to 99999
    s.append(1, i, i + 1)
  next
  save s`;

/** The same rows as a store of format 1, which has no checksums, and which the same build reads without any checks. */
function copyAsFormat1(from: string, to: string): void {
  copyFileSync(from, to);
  const database = new DatabaseSync(to);
  for (const { name, added = {}, key, indexes = {} } of TABLES) {
    const columns = (list: string): string =>
      list
        .split(', ')
        .filter((each) => !(each in added) || each === 'name')
        .join()
        .replace('name', 'id');
    const kept = database.prepare(`SELECT name FROM pragma_table_info('${name}')`).all() as { name: string }[];
    const old = kept.flatMap((each) => (each.name in added || each.name === 'checksum' ? [] : each.name));
    database.exec(`CREATE TABLE old AS SELECT ${old.join()} FROM ${name};
      DROP TABLE ${name}; DROP TABLE ${name}_checksums; ALTER TABLE old RENAME TO ${name};
      CREATE UNIQUE INDEX ${name}_key ON ${name} (${columns(['environment', 'id', ...key].join(', '))})`);
    for (const [suffix, on] of Object.entries(indexes))
      database.exec(`CREATE INDEX ${name}_${suffix} ON ${name} (environment, ${columns(on)})`);
  }
  database.exec('UPDATE store_format SET version = 1; VACUUM; PRAGMA wal_checkpoint(TRUNCATE)');
  database.close();
}

function prepare(): void {
  for (const [name, script] of Object.entries({ full: fill(10), tenth: fill(1), checked: CHECKED }))
    runCommand(odsl(script, '--store', fileOf(name)));
  copyAsFormat1(fileOf('checked'), fileOf('unchecked'));
}

/** A whole process that adds up an expression some times. */
function adding(store: string, expression: string, times: number, each: number): Job {
  const script = `total = 0\nfor i = 1 to ${times}\ntotal = total + ${expression}\nnext\nprint total`;
  return { command: odsl(script, '--store', fileOf(store)), prints: String(times * each) };
}

const besideATenth = (name: string, expression: string, each: number): Comparison[] =>
  [1, 500].map((times) => ({
    name: `${name}, ${times === 1 ? 'once' : `${times} times`}, beside a tenth of the data`,
    subject: adding('full', expression, times, each),
    peer: adding('tenth', expression, times, each),
    target: 2,
    rounds: 5,
  }));

const withChecksums = (name: string, expression: string, times: number, each: number): Comparison => ({
  name: `${name} with checksums, beside format 1`,
  subject: adding('checked', expression, times, each),
  peer: adding('unchecked', expression, times, each),
  target: 1.1,
  rounds: 11,
});

function savingUnique(count: number): Job {
  const script = `T = type\nk as String()\nconstraint one unique(k)\nend\nsave T
    for i = 1 to ${count}\nsave {id: "o" + i, _type: "T", k: "k" + i}\nnext\nprint i`;
  return { command: odsl(script, '--store', ':memory:'), prints: String(count) };
}

/** V8 lets its young generation grow over the first 100,000 reads or so, which is why the peer does that many. */
const reading = (times: number): Job => ({
  ...adding('checked', '${object:"B"}.n + sum(${data:"A:X"} for last(1))', times / 2, 2),
  isWeighed: true,
});

/** The ten years from 2000 have 3,653 days. */
const MINUTES = 3653 * 1440;

export const STORE_READS: readonly Comparison[] = [
  ...besideATenth('The last 5 points of a tenor over 2,500 curves', 'sum(${data:"A:FWD:M01"} for last(5))', 10),
  ...besideATenth("An object's name beside 100,000 events", 'length(${object:"B"}.name)', 3),
  {
    name: '500 saves under a `unique` constraint, beside 50',
    subject: savingUnique(500),
    peer: savingUnique(50),
    target: 2,
    rounds: 5,
  },
  withChecksums('A read of 5M points', 'sum(${data:"A:X"})', 1, MINUTES),
  withChecksums('A read of 50,000 events', '${event:"A:E"}.size', 1, 50_000),
  withChecksums('10,000 reads `for last(10)`', 'sum(${data:"A:X"} for last(10))', 10_000, 10),
  withChecksums('10,000 reads of an object', '${object:"B"}.n', 10_000, 1),
  {
    name: 'Peak memory over 200,000 reads, beside 100,000',
    subject: reading(200_000),
    peer: reading(100_000),
    target: 1.1,
    rounds: 3,
  },
].map((each) => ({ ...each, prepare }));
