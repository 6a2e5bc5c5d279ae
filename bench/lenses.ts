import { odsl, python, runCommand, scratch, type Command, type Comparison, type Job } from './measure.js';

const ORIGIN = 1_672_531_200_000_000_000n;
const STORE = ['--store', scratch('lenses.db')];

/** The schedules. Tau `i` has the value `i`, and starts at an irregular time within second `i`. */
const SIZES = { large: 10_000_000, million: 1_000_000, small: 1000 } as const;
type Size = keyof typeof SIZES;

const startOf = (i: number): number => i * 1e9 + ((i * 7919) % 997) * 1e6;
/** The same in ODSL, less the origin, and exact for any size. */
const START = (i: string): string => `(${i}) * 1000 + mod((${i}) * 7919, 997)`;

const building = (name: string, size: number): string => `${name} = Schedule("${name}")
  valid = ${ORIGIN}
  for i = 0 to ${size - 1}
    expiry = valid + (${START('i + 1')} - (${START('i')})) * 1e6
    ${name}.append(i, valid, expiry)
    valid = expiry
  next`;

function prepare(): void {
  for (const [name, size] of Object.entries(SIZES)) {
    const lens = `create_lens ${name}_change 'x - x@-5s'\nadd_input ${name}_change x ${name}`;
    runCommand(odsl(`${building(name, size)}\nsave ${name}\n${lens}`, ...STORE));
  }
  const levels = `for i = 1 to 30
      below = i == 1 ? "small" : "d" + (i - 1)
      create_lens ("a" + i) (below + " * 2")
      create_lens ("b" + i) ("0 - " + below)
      create_lens ("d" + i) ("a" + i + " + b" + i)
    next
    for i = 1 to 90
      create_lens ("c" + i) ((i == 1 ? "small" : "c" + (i - 1)) + " * 1")
    next`;
  runCommand(odsl(levels, ...STORE));
}

/** Times some statements by the script's own clock, after a first run of them that is not timed. */
function timed(setUp: string, statements: string, times: number, prints: string): Job {
  const script = `${setUp}
    for round = 0 to ${times}
      if round == 1
        started = TimeStamp()
      end
      ${statements}
    next
    print TimeStamp().millis - started.millis`;
  return { command: odsl(script, ...STORE), prints, timesItself: true };
}

const QUERIES = 2000;

/** Asks at the last nanosecond of seconds that are spread over the whole schedule. */
function asking(size: Size, suffix: string): Job {
  const stride = (SIZES[size] - 10) / QUERIES;
  const seconds = Array.from({ length: QUERIES + 1 }, (_, round) => 10 + Math.floor(round * stride * 0.999));
  const query = `at ${size}${suffix} ((Date("2023-01-01") + (11 + floor(round * ${stride} * 0.999)) * 1s).nanos - 1)`;
  return timed('', query, QUERIES, seconds.map((i) => (suffix ? changeAt(i) : i)).join('\n'));
}

/** `x - x@-5s` at Tau `i`, from the fifth on. */
const changeAt = (i: number): number => (startOf(i - 5) <= startOf(i) - 5e9 ? 5 : 6);

const REPEATS = 20;
const LAST = SIZES.million - 1;
const CHANGES = `${SIZES.million - 5} ${changeAt(LAST)}`;
const RESULT =
  'result = lens.apply()\nif round == 0\nprint result.size + " " + result.taus[result.size - 1].value\nend';

/** Each round loads the two columns from NumPy's own files. */
function merging(): Job {
  const script = `import time, numpy as np, pandas as pd
i = np.arange(${SIZES.million})
x = pd.DataFrame({"t": pd.to_datetime(${ORIGIN} + i * 10**9 + i * 7919 % 997 * 10**6), "x": i.astype(float)})
files = {name: ${JSON.stringify(scratch('column-'))} + name + ".npy" for name in x}
for name, file in files.items(): np.save(file, x[name].values)
for round in range(${REPEATS + 1}):
  if round == 1: started = time.perf_counter()
  x = pd.DataFrame({name: np.load(file) for name, file in files.items()})
  past = pd.merge_asof(pd.DataFrame({"t": x.t - pd.Timedelta("5s")}), x, on="t")
  result = (x.x - past.x).dropna()
print(len(result), int(result.iloc[-1]))
print((time.perf_counter() - started) * 1000)`;
  return {
    get command(): Command {
      return python(script);
    },
    prints: CHANGES,
    timesItself: true,
  };
}

const appending = (size: Size): Job =>
  timed(
    `later = TimeStamp().nanos + ${10n ** 18n}`,
    `append ${size} 1 (later + round) (later + round + 1)\nif round == 0\nprint "done"\nend`,
    500,
    'done',
  );

const descending = (lens: string): Job =>
  timed('', `at ${lens} (${ORIGIN} + 100999999999)`, 100, Array(101).fill(100).join('\n'));

export const LENSES: readonly Comparison[] = [
  {
    name: '2,000 `at` on a schedule of 10M Taus, beside 1,000',
    subject: asking('large', ''),
    peer: asking('small', ''),
    target: 2,
  },
  {
    name: '2,000 `at` on a lens of 10M Taus, beside 1,000',
    subject: asking('large', '_change'),
    peer: asking('small', '_change'),
    target: 2,
  },
  {
    name: '20 times `x - x@-5s` on 1M Taus read from the store, beside `merge_asof` from files',
    subject: timed('lens = ${lens:"million_change"}', RESULT, REPEATS, CHANGES),
    peer: merging(),
    target: 1,
  },
  {
    name: '100 `at` on a diamond of lenses 30 deep, beside a chain of as many',
    subject: descending('d30'),
    peer: descending('c90'),
    target: 2,
  },
  { name: '500 appends to 10M Taus, beside 1,000', subject: appending('large'), peer: appending('small'), target: 2 },
].map((each) => ({ ...each, prepare, rounds: 5 }));
