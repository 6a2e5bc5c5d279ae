import { odsl, runCommand, scratch, type Comparison, type Job } from './measure.js';

/** Each store holds two series of minutes from 2000 on, and their difference. January has 44,640 minutes. */
const SIZES = { large: 10_000_000, month: 44_640, small: 1000 } as const;
type Size = keyof typeof SIZES;

const fileOf = (size: Size): string => scratch(`${size}.db`);

function prepare(): void {
  for (const [size, points] of Object.entries(SIZES)) {
    const script = `X = TimeSeries("2000-01-01", "#PT1M", 3)
      for i = 2 to ${points}
        X.addValue(3)
      next
      A = {X: X, Y: X - 1, GROWING: X, CORRECTED: X, SPREAD: SmartTimeSeries("A:X", "BASE - OTHER")}
      A.SPREAD.OTHER = ref("data", "A:Y")
      save A`;
    runCommand(odsl(script, '--store', fileOf(size as Size)));
  }
}

/** A statement run many times, less the cost of starting and opening the store. It may add to `total`. */
function repeating(size: Size, statement: string, times: number, total: number): Job {
  const script = (rounds: number): string =>
    `total = 0\nnewest = \${data:"A:GROWING"} for last(1)\nfor i = 1 to ${rounds}\n${statement}\nnext\nprint total`;
  return {
    command: odsl(script(times), '--store', fileOf(size)),
    less: odsl(script(0), '--store', fileOf(size)),
    prints: String(total),
  };
}

const reading = (size: Size): Job => repeating(size, 'total = total + sum(${data:"A:X"} for last(10))', 2000, 60_000);

const SAVE_NEXT = 'save {id: "A", GROWING: TimeSeries(newest.end + i * 1m, "#PT1M", i)}';
const saving = (size: Size): Job => repeating(size, `${SAVE_NEXT}\ntotal = i`, 500, 500);

const CORRECT = 'save {id: "A", CORRECTED: TimeSeries("2000-01-01T08:00", "#PT1M", random())}';
const correcting = (size: Size): Job => ({
  ...repeating(size, `${CORRECT}\ntotal = i`, 100, 100),
  grows: fileOf(size),
});

const spreading = (size: Size): Job =>
  repeating(size, 'total = total + sum(${data:"A:SPREAD"} for "2000-01")', 200, 200 * SIZES.month);

export const STORE: readonly Comparison[] = [
  { name: '2,000 reads `for last(10)` of 10M points, beside 1,000', subject: reading('large'), peer: reading('small') },
  { name: '500 one-point saves to 10M points, beside 1,000', subject: saving('large'), peer: saving('small') },
  {
    name: 'History of 100 corrections to 10M points, beside 1,000',
    subject: correcting('large'),
    peer: correcting('small'),
  },
  {
    name: '200 reads of a month of `BASE - OTHER` on 10M points, beside that month alone',
    subject: spreading('large'),
    peer: spreading('month'),
  },
].map((each) => ({ ...each, prepare, target: 2, rounds: 5 }));
