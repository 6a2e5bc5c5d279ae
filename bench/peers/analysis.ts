import { median, odsl, python, runCommand, scratch, type Command } from '../measure.js';
import { duckdb, polars } from './tools.js';

// An analyst's jobs as whole processes, run once. Each tool loads the data from the file that it reads fastest.

const [POINTS, TRADES] = [5_000_000, 1_000_000];
const [START, MINUTE, ZONE] = [Date.UTC(2015, 0), 60_000, 'Europe/Berlin'];
const [ROUNDS, TOLERANCE] = [3, 1e-7];

const PEERS = ['pandas', 'Polars', 'DuckDB'] as const;

/** For each tool, code that gives one number from the prices `p`, and if the job `hasTrades` from the trades `q`. */
type Job = Readonly<Record<'name' | 'odsl' | (typeof PEERS)[number], string>> & { readonly hasTrades?: true };

const file = (name: string): string => JSON.stringify(scratch(`analysis-${name}`));
const inStore = (script: string): Command => odsl(script, '--store', scratch('analysis-store'));
const inNode = (input: string): Command => ({ program: process.execPath, args: ['-'], input });
const withPolars = (code: string): Command => inNode(`const pl = require(${JSON.stringify(polars())});\n${code}`);
const withDuckDb = (sql: string): Command =>
  inNode(`(async () => {
  const instance = await require(${JSON.stringify(duckdb())}).DuckDBInstance.create(${file('duckdb')});
  const result = await (await instance.connect()).runAndReadAll(${JSON.stringify(sql)});
  console.log(Number(result.getRows()[0]?.[0]));
})();`);

/** A price each minute that looks random, and a trade about every five minutes. */
function prepare(): void {
  const price = (i: string): string => `((${i} * ${i}) % 100003 * 7919 % 100003) / 1000 - 10`;
  const tradeTime = (i: string): string => `${START} + ${i} * ${5 * MINUTE} + ${i} * 7919 % 299993`;
  runCommand(
    inStore(`p = TimeSeries("2015-01-01", "#PT1M", -10)
for i = 1 to ${POINTS - 1}
    p.addValue(mod(mod(i * i, 100003) * 7919, 100003) / 1000 - 10)
next
p.timezone = "${ZONE}"
q = TimeSeries("SPARSE")
start = Date("2015-01-01")
for i = 0 to ${TRADES - 1}
    q.add(start + 5m * i + 1ms * mod(i * 7919, 299993), 1)
next
save {id: "A", P: p, Q: q}`),
  );
  runCommand(
    python(`import numpy as np, pandas as pd
i, j = np.arange(${POINTS}), np.arange(${TRADES})
zoned = lambda millis: pd.to_datetime(millis, unit="ms", utc=True).tz_convert("${ZONE}")
pd.Series(${price('i')}, zoned(${START} + i * ${MINUTE})).to_pickle(${file('p.pickle')})
pd.Series(1.0, zoned(${tradeTime('j')})).to_pickle(${file('q.pickle')})`),
  );
  runCommand(
    withPolars(`const frame = (n, time, value) => pl.DataFrame([
  pl.Series("t", new BigInt64Array(n).map((_, i) => BigInt(time(i)))), pl.Series("v", new Float64Array(n).map((_, i) => value(i))),
]).withColumns(pl.col("t").cast(pl.Datetime("ms", "${ZONE}")));
frame(${POINTS}, (i) => ${START} + i * ${MINUTE}, (i) => ${price('i')}).writeIPC(${file('p.arrow')});
frame(${TRADES}, (i) => ${tradeTime('i')}, () => 1).writeIPC(${file('q.arrow')});`),
  );
  runCommand(
    withDuckDb(`CREATE TABLE p AS SELECT epoch_ms(${START} + i * ${MINUTE}) AT TIME ZONE 'UTC' AS t, ${price('i')} AS v FROM range(${POINTS}) r(i);
CREATE TABLE q AS SELECT epoch_ms(${tradeTime('i')}) AT TIME ZONE 'UTC' AS t FROM range(${TRADES}) r(i); CHECKPOINT`),
  );
}

function commandsFor(job: Job): Command[] {
  const { hasTrades } = job;
  return [
    inStore(`p = \${data:"A:P"}\n${hasTrades ? 'q = ${data:"A:Q"}\n' : ''}print ${job.odsl}`),
    python(
      `import pandas as pd\np = pd.read_pickle(${file('p.pickle')})\n${hasTrades ? `q = pd.read_pickle(${file('q.pickle')})\n` : ''}print(${job.pandas})`,
    ),
    withPolars(
      `const [p, q, v] = [pl.scanIPC(${file('p.arrow')}), pl.scanIPC(${file('q.arrow')}), pl.col("v")];\nconsole.log(${job.Polars}.collectSync().row(0)[0]);`,
    ),
    withDuckDb(job.DuckDB),
  ];
}

/** Each statistic's name in pandas, Polars and DuckDB. Polars counts by summing a mask. */
const STATISTICS = {
  mean: ['mean', 'v.rollingMean', 'avg'],
  sum: ['sum', 'v.rollingSum', 'sum'],
  min: ['min', 'v.rollingMin', 'min'],
  max: ['max', 'v.rollingMax', 'max'],
  median: ['median', 'v.rollingMedian', 'median'],
  stdev: ['std', 'v.rollingStd', 'stddev_samp'],
  var: ['var', 'v.rollingVar', 'var_samp'],
  count: ['count', 'v.isNotNull().cast(pl.Float64).rollingSum', 'count'],
} as const;

const rollingIn = (statistic: string, window: number): string => `sum(rolling(p, ${window}, "${statistic}"))`;

const JOBS: readonly Job[] = [
  {
    name: 'Masks: the mean of the prices within a band',
    odsl: 'mean(filter(p, p > 0 and p < 50))',
    pandas: 'p[(p > 0) & (p < 50)].mean()',
    Polars: 'p.filter(v.gt(0).and(v.lt(50))).select(v.mean())',
    DuckDB: 'SELECT avg(v) FROM p WHERE v > 0 AND v < 50',
  },
  {
    name: '`groupBy` local hour',
    odsl: 'max(elementValues(groupBy(p, "hour", "mean"), "value"))',
    pandas: 'p.groupby(p.index.hour).mean().max()',
    Polars: 'p.withColumns(pl.col("t").dt.hour()).groupBy("t").agg(v.mean()).select(v.max())',
    DuckDB: `SET TimeZone = '${ZONE}'; SELECT max(m) FROM (SELECT avg(v) AS m FROM p GROUP BY hour(t))`,
  },
  {
    name: '`asOf` at 1M irregular times',
    hasTrades: true,
    odsl: 'sum(asOf(p, q))',
    pandas: 'pd.merge_asof(q.to_frame("q"), p.to_frame("v"), left_index=True, right_index=True).v.sum()',
    Polars: 'q.select("t").joinAsof(p, { on: "t" }).select(v.sum())',
    DuckDB: 'SELECT sum(p.v) FROM q ASOF JOIN p ON q.t >= p.t',
  },
  ...Object.entries(STATISTICS).map(([statistic, [inPandas, inPolars, inSql]]): Job => ({
    name: `\`rolling\` ${statistic} of 100`,
    odsl: rollingIn(statistic, 100),
    pandas: `p.rolling(100).${inPandas}().iloc[99:].sum()`,
    Polars: `p.select(${inPolars}({ windowSize: 100, minPeriods: 100, ddof: 1 }).sum())`,
    DuckDB: `SELECT sum(r) FROM (SELECT ${inSql}(v) OVER (ROWS 99 PRECEDING) AS r FROM p OFFSET 99)`,
  })),
];

/** The commands take turns. Gives the median time of each, and throws if `mustAgree` and their answers differ. */
function race(commands: readonly Command[], mustAgree: boolean): number[] {
  const rounds = Array.from({ length: ROUNDS }, () => commands.map(runCommand));
  const answers = rounds.flat().map(({ output }) => Number(output));
  const agrees = (answer: number): boolean => Math.abs(answer / (answers[0] ?? NaN) - 1) <= TOLERANCE;
  if (mustAgree && !answers.every(agrees)) throw new Error(`The answers differ: ${answers.join(' ')}`);
  return commands.map((_, at) => median(rounds.map((round) => round[at]?.milliseconds ?? NaN)));
}

function printRow(name: string, times: readonly number[], ratio: number, target: number): void {
  const cells = [name, ...times.map((time) => `${time.toFixed(0)} ms`), ratio.toFixed(2)];
  console.log(`| ${cells.join(' | ')} | ${target}: ${ratio <= target ? 'met' : 'missed'} |`);
}

export function printAnalysis(wanted: string): void {
  const isWanted = (name: string): boolean => `Analysis: ${name}`.includes(wanted);
  const jobs = JOBS.filter(({ name }) => isWanted(name));
  const statistics = Object.keys(STATISTICS).filter((statistic) => isWanted(`windows, ${statistic}`));
  if (jobs.length + statistics.length === 0) return;
  prepare();
  console.log(
    `\n| Analysis of 5M points | odsl | ${PEERS.join(' | ')} | Ratio | Target |\n|---|${'--:|'.repeat(5)}---|`,
  );
  for (const job of jobs) {
    const [own = NaN, ...peers] = race(commandsFor(job), true);
    printRow(job.name, [own, ...peers], own / Math.min(...peers), 1);
  }
  console.log('\n| Rolling | A window of 10,000 | A window of 10 | Ratio | Target |\n|---|--:|--:|--:|---|');
  for (const statistic of statistics) {
    const commands = [10_000, 10].map((window) => inStore(`p = \${data:"A:P"}\nprint ${rollingIn(statistic, window)}`));
    const [long = NaN, short = NaN] = race(commands, false);
    printRow(statistic, [long, short], long / short, statistic === 'median' ? 3 : 2);
  }
}
