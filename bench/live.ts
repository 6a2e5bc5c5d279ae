import { odsl, runCommand, scratch, type Comparison, type Job } from './measure.js';

const STORE = scratch('live-store');
/** A year of hours that count from 1, so its mean is known. */
const HOURS = 8760;
const SAVE = `spot = TimeSeries("2023-01-01", "HOURLY", 1)\nfor i = 2 to ${HOURS}\nspot.addValue(i)\nnext\nsave {id: "NL", SPOT: spot}`;
const SETUP = ['spot = ${data:"NL:SPOT"}', ...Array.from({ length: 50 }, (_, at) => `factor${at} = ${at} * 1.5`)].join(
  '\n',
);
const STATEMENT = 'print mean(scale(spot, "DAILY", "averaged"))';
const MEAN = ((HOURS + 1) / 2).toFixed(6);

const client = (prints: string, ...args: string[]): Job => ({
  command: {
    program: 'env',
    args: [`ODSL_STORE=${STORE}`, process.execPath, '--import', 'tsx', 'bench/live-client.ts', ...args],
  },
  prints,
  timesItself: true,
});

const pagesOf = (points: number): Job =>
  client(
    `250 of ${points}`,
    'pages',
    `spot = TimeSeries("2020-01-01", IntradayCalendar(1m), 0)\nspot.timezone = "Europe/Berlin"
    for i = 2 to ${points}\nspot.addValue(round(80 + 50 * sin(i), 2))\nnext`,
  );

export const LIVE: readonly Comparison[] = [
  {
    name: 'A statement in the live interpreter, beside a cold run',
    subject: client(MEAN, 'statement', SETUP, STATEMENT),
    peer: { command: odsl(`${SETUP}\n${STATEMENT}`, '--store', STORE), prints: MEAN },
    target: 0.1,
    rounds: 5,
    prepare: () => void runCommand(odsl(SAVE, '--store', STORE)),
  },
  {
    name: 'A page of a live table of 5M points, beside 5,000',
    subject: pagesOf(5_000_000),
    peer: pagesOf(5000),
    target: 2,
    rounds: 3,
  },
];
