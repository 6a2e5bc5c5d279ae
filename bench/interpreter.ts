import { odsl, python, runCommand, scratch, type Command, type Comparison, type Job } from './measure.js';

const appending = (calls: number): Job => ({
  command: odsl(
    `ts = TimeSeries("2024-01-01", "#PT1M", 0)\nfor i = 1 to ${calls}\n  ts.addValue(i)\nnext\nprint sum(ts)`,
  ),
  prints: String((calls * (calls + 1)) / 2),
  less: odsl('print 0'),
});

const STORE = ['--store', scratch('year.db')];
const PICKLE = JSON.stringify(scratch('year.pickle'));

/** The hours of 2023, each at its number. pandas reads them from a pickle, which is its quickest format. */
function saveYear(): void {
  runCommand(
    odsl(
      'X = TimeSeries("2023-01-01", "HOURLY", 0)\nfor i = 1 to 8759\nX.addValue(i)\nnext\nsave {id: "A", X: X}',
      ...STORE,
    ),
  );
  runCommand(
    python(
      `import pandas as pd\npd.Series(range(8760), pd.date_range("2023", periods=8760, freq="H"), float).to_pickle(${PICKLE})`,
    ),
  );
}

const hourOf = (month: number): number => (Date.UTC(2023, month) - Date.UTC(2023, 0)) / 3_600_000;
const MONTHLY_MEANS = Array.from({ length: 12 }, (_, month) =>
  ((hourOf(month) + hourOf(month + 1) - 1) / 2).toFixed(6),
).join('\n');

const [POINTS, COPIES] = [5_000_000, 10];

const holding = (count: number): Command =>
  odsl(`x = fill(TimeSeries("2000-01-01", "#PT1M", 1).add(Date("2000-01-01") + ${POINTS - 1} * 1m, 1), "forward")
    all = []
    for i = 1 to ${count}
      all.add(x + i)
    next
    print sum(all[0])`);

const holdingArrays = (count: number): Command => ({
  program: process.execPath,
  args: [
    '-p',
    `Array.from({ length: ${count} }, () => new Float64Array(${POINTS}).fill(2))[0].reduce((a, b) => a + b)`,
  ],
});

export const INTERPRETER: readonly Comparison[] = [
  {
    name: 'A whole job: start, read a stored year of hours, scale it to months and print, beside pandas',
    subject: {
      command: odsl('for month in scale(${data:"A:X"}, "MONTHLY", "averaged")\nprint month.value\nnext', ...STORE),
      prints: MONTHLY_MEANS,
    },
    peer: {
      get command(): Command {
        return python(
          `import pandas as pd\nfor mean in pd.read_pickle(${PICKLE}).resample("MS").mean(): print("%.6f" % mean)`,
        );
      },
      prints: MONTHLY_MEANS,
    },
    prepare: saveYear,
    target: 0.5,
    rounds: 11,
  },
  {
    name: '`print "hi"`, beside `node -e 0`',
    subject: { command: odsl('print "hi"'), prints: 'hi' },
    peer: { command: { program: process.execPath, args: ['-e', '0'] }, prints: '' },
    target: 3,
    rounds: 21,
  },
  {
    name: 'Memory of ten more series of 5M points, beside arrays of 8 bytes a point',
    subject: { command: holding(2 * COPIES), less: holding(COPIES), prints: String(2 * POINTS), isWeighed: true },
    peer: {
      command: holdingArrays(2 * COPIES),
      less: holdingArrays(COPIES),
      prints: String(2 * POINTS),
      isWeighed: true,
    },
    target: 9 / 8,
    rounds: 3,
  },
  {
    name: '1M calls of `addValue`, beside 100,000',
    subject: appending(1e6),
    peer: appending(1e5),
    target: 12,
    rounds: 7,
  },
  { name: '10M calls of `addValue`, beside 1M', subject: appending(1e7), peer: appending(1e6), target: 12, rounds: 3 },
];
