import { odsl, python, type Comparison, type Job } from './measure.js';

const ROUNDS = 10_000_000;

const appending = (calls: number): Job => ({
  command: odsl(
    `ts = TimeSeries("2024-01-01", "#PT1M", 0)\nfor i = 1 to ${calls}\n  ts.addValue(i)\nnext\nprint sum(ts)`,
  ),
  prints: String((calls * (calls + 1)) / 2),
  less: odsl('print 0'),
});

export const INTERPRETER: readonly Comparison[] = [
  {
    name: '`print "hi"`, beside `node -e 0`',
    subject: { command: odsl('print "hi"'), prints: 'hi' },
    peer: { command: { program: process.execPath, args: ['-e', '0'] }, prints: '' },
    target: 4,
    rounds: 21,
  },
  {
    name: 'A scalar loop of 10M rounds, beside CPython',
    subject: {
      command: odsl(
        `total = 0\nfor i = 1 to ${ROUNDS}\n  if i > 0\n    total = total + i * 2 - 1\n  end\nnext\nprint total`,
      ),
      prints: String(ROUNDS ** 2),
    },
    peer: {
      // Python's variables are quickest inside a function.
      command: python(
        `def main():\n  total = 0\n  for i in range(1, ${ROUNDS + 1}):\n    if i > 0:\n      total = total + i * 2 - 1\n  print(total)\nmain()`,
      ),
      prints: String(ROUNDS ** 2),
    },
    target: 1,
    rounds: 5,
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
