import type { Program, Tool } from './tools.js';

export interface PeerJob {
  readonly name: string;
  readonly size: number;
  readonly times: number;
  /** odsl's time may be so much of that of the fastest of these. */
  readonly target: readonly [ratio: number, ...peers: Tool[]];
  readonly programs: (size: number) => Partial<Record<Tool, Program>>;
}

const [START, MINUTE] = [Date.UTC(2000, 0), 60_000];

/** A series of `n` points, so many minutes apart, from the point `first` on. Point `i` is `i * factor mod 997`, over 10. */
function seriesIn(tool: Tool, name: string, n: number, { factor = 7919, first = 0, minutes = 1 } = {}): string {
  const start = START + first * minutes * MINUTE;
  const array = `new Float64Array(${n}).map((_, i) => ((i + ${first}) * ${factor} % 997) / 10)`;
  if (tool === 'pandas')
    return `${name} = pd.Series(np.arange(${first}, ${first + n}) * ${factor} % 997 / 10, pd.date_range(pd.Timestamp(${start}, unit="ms"), periods=${n}, freq="${minutes}min", tz="UTC"))`;
  if (tool === 'Polars')
    return `const ${name} = pl.DataFrame([pl.Series("t", new BigInt64Array(${n}).map((_, i) => BigInt(${start} + i * ${minutes * MINUTE}))), pl.Series("${name}", ${array})]).sort("t");`;
  if (tool === 'loop') return `const ${name} = ${array};`;
  if (tool === 'CPython') return `${name} = array.array("d", (i * ${factor} % 997 / 10 for i in range(${n})))`;
  return `${name} = TimeSeries("${new Date(start).toISOString()}", "#PT${minutes}M", mod(${first * factor}, 997) / 10)
    for i = ${first + 1} to ${first + n - 1}
      ${name}.addValue(mod(i * ${factor}, 997) / 10)
    next`;
}

const TOTALS: Record<Tool, string[]> = {
  odsl: ['count(r)', 'sum(r)'],
  pandas: ['r.count()', 'r.sum()'],
  Polars: ['r.length - r.nullCount()', 'r.sum()'],
  loop: ['r.length', 'r.reduce((a, b) => a + b)'],
  CPython: [],
};

/** The programs of some tools, given the work of each. It leaves its result in `r`, which is a column unless `isScalar`. */
const programsOf = (
  setUp: (tool: Tool) => string,
  works: Partial<Record<Tool, string>>,
  isScalar = false,
): Partial<Record<Tool, Program>> =>
  Object.fromEntries(
    (Object.entries(works) as [Tool, string][]).map(([tool, work]) => [
      tool,
      { setUp: setUp(tool), work, result: isScalar ? ['r'] : TOTALS[tool] },
    ]),
  );

const pair = (tool: Tool, n: number, first = 0): string =>
  `${seriesIn(tool, 'a', n)}\n${seriesIn(tool, 'b', n, { factor: 31, first })}`;

const ZONE = 'Europe/Amsterdam';
const ORIGIN = 1_672_531_200_000_000_000n;

/** Tau `i` has the value `i`, and starts at an irregular time within second `i`. */
const tausIn = (n: number): Record<Tool, string> => ({
  odsl: `x = Schedule("x")
    valid = ${ORIGIN}
    for i = 0 to ${n - 1}
      expiry = valid + (1000 + mod((i + 1) * 7919, 997) - mod(i * 7919, 997)) * 1e6
      x.append(i, valid, expiry)
      valid = expiry
    next
    lens = Lens("change", "", "x - x@-5s").addInput("x", x)
    function total(schedule)
      total = 0
      for tau in schedule
        total = total + tau.value
      next
    end`,
  pandas: `i = np.arange(${n})\nx = pd.DataFrame({"t": pd.to_datetime(${ORIGIN} + i * 10**9 + i * 7919 % 997 * 10**6), "x": i.astype(float)})`,
  Polars: `const x = pl.DataFrame([pl.Series("t", new BigInt64Array(${n}).map((_, i) => ${ORIGIN}n + BigInt(i * 1000 + i * 7919 % 997) * 1000000n)), pl.Series("x", new Float64Array(${n}).map((_, i) => i))]).sort("t");`,
  loop: `const t = new Float64Array(${n}).map((_, i) => i * 1000 + i * 7919 % 997), x = t.map((_, i) => i), out = new Float64Array(${n});`,
  CPython: '',
});

export const PEER_JOBS: readonly PeerJob[] = [
  {
    name: '`(a+b)/2*1.1` on 10M points',
    size: 1e7,
    times: 10,
    target: [1, 'pandas', 'Polars'],
    programs: (n) =>
      programsOf(
        (tool) =>
          pair(tool, n) +
          ({ Polars: '\nconst both = a.withColumns(b.getColumn("b"));', loop: `\nconst out = new Float64Array(${n});` }[
            tool as string
          ] ?? ''),
        {
          odsl: 'r = (a + b) / 2 * 1.1',
          pandas: 'r = (a + b) / 2 * 1.1',
          Polars: 'r = both.select(pl.col("a").add(pl.col("b")).div(2).mul(1.1)).getColumn("a");',
          loop: 'for (let i = 0; i < out.length; i++) out[i] = (a[i] + b[i]) / 2 * 1.1; r = out;',
        },
      ),
  },
  {
    name: 'Adding two series of 5M points that overlap by half',
    size: 5e6,
    times: 10,
    target: [0.5, 'pandas', 'Polars'],
    programs: (n) =>
      programsOf(
        (tool) => pair(tool, n, n / 2) + (tool === 'loop' ? `\nconst out = new Float64Array(${n / 2});` : ''),
        {
          odsl: 'r = a + b',
          pandas: 'x, y = a.align(b, join="inner")\nr = x + y',
          Polars: 'r = a.join(b, { on: "t" }).select(pl.col("a").add(pl.col("b"))).getColumn("a");',
          loop: `for (let i = 0; i < out.length; i++) out[i] = a[i + ${n / 2}] + b[i]; r = out;`,
        },
      ),
  },
  {
    name: `Quarter hours to daily means in ${ZONE}, 1M points`,
    size: 1e6,
    times: 20,
    target: [1, 'pandas', 'Polars'],
    programs: (n) =>
      programsOf(
        (tool) =>
          seriesIn(tool, 'a', n, { minutes: 15 }) +
          ({
            odsl: `\na.timezone = "${ZONE}"`,
            pandas: `\na = a.tz_convert("${ZONE}")`,
            Polars: `\nconst zoned = a.withColumns(pl.col("t").cast(pl.Datetime("ms", "${ZONE}"))).sort("t");`,
          }[tool as string] ?? ''),
        {
          odsl: 'r = scale(a, "DAILY", "averaged")',
          pandas: 'r = a.resample("D").mean()',
          Polars:
            'r = zoned.groupByDynamic({ indexColumn: "t", every: "1d", closed: "left" }).agg(pl.col("a").mean()).getColumn("a");',
        },
      ),
  },
  {
    name: '`sma(x, 20)` on 10M points',
    size: 1e7,
    times: 5,
    target: [0.5, 'pandas'],
    programs: (n) =>
      programsOf((tool) => seriesIn(tool, 'a', n) + (tool === 'loop' ? `\nconst out = new Float64Array(${n});` : ''), {
        odsl: 'r = sma(a, 20)',
        pandas: 'r = a.rolling(20).mean()',
        Polars: 'r = a.getColumn("a").rollingMean(20);',
        loop: 'for (let i = 0, sum = 0; i < out.length; i++) out[i] = (sum += a[i] - (i < 20 ? 0 : a[i - 20])) / 20; r = out.subarray(19);',
      }),
  },
  {
    name: '`stdev(x)` on 10M points',
    size: 1e7,
    times: 10,
    target: [0.5, 'pandas'],
    programs: (n) =>
      programsOf(
        (tool) => seriesIn(tool, 'a', n),
        {
          odsl: 'r = stdev(a)',
          pandas: 'r = a.std()',
          Polars: 'r = a.select(pl.col("a").std()).row(0)[0];',
          loop: `let sum = 0, squares = 0; for (let i = 0; i < ${n}; i++) sum += a[i];
          for (let i = 0, mean = sum / ${n}; i < ${n}; i++) squares += (a[i] - mean) * (a[i] - mean); r = Math.sqrt(squares / ${n - 1});`,
        },
        true,
      ),
  },
  {
    name: 'The lens `x - x@-5s` on 1M irregular Taus',
    size: 1e6,
    times: 20,
    target: [1, 'pandas', 'Polars'],
    programs: (n) => ({
      ...programsOf((tool) => tausIn(n)[tool], {
        pandas: 'r = (x.x - pd.merge_asof(pd.DataFrame({"t": x.t - pd.Timedelta("5s")}), x, on="t").x).dropna()',
        Polars:
          'r = x.select(pl.col("t").sub(pl.lit(5e9).cast(pl.Int64)), pl.col("x").alias("now")).joinAsof(x, { on: "t" }).select(pl.col("now").sub(pl.col("x"))).getColumn("now").dropNulls();',
        loop: 'for (let i = 5, past = 0; i < t.length; i++) { while (t[past + 1] <= t[i] - 5000) past++; out[i] = x[i] - x[past]; } r = out.subarray(5);',
      }),
      odsl: { setUp: tausIn(n).odsl, work: 'r = lens.apply()', result: ['r.size', 'total(r)'] },
    }),
  },
  {
    name: 'A scalar loop of 3M rounds',
    size: 3e6,
    times: 3,
    target: [1, 'CPython'],
    programs: (n) =>
      programsOf(
        () => '',
        {
          odsl: `r = 0\nfor i = 1 to ${n}\nif i > 0\nr = r + i * 2 - 1\nend\nnext`,
          CPython: `r = 0\nfor i in range(1, ${n + 1}):\n  if i > 0:\n    r = r + i * 2 - 1`,
        },
        true,
      ),
  },
  {
    name: '3M calls of a function',
    size: 3e6,
    times: 3,
    target: [1, 'CPython'],
    programs: (n) =>
      programsOf(
        (tool) =>
          tool === 'odsl' ? 'function mid(a, b)\nreturn (a + b) / 2\nend' : 'def mid(a, b):\n  return (a + b) / 2',
        {
          odsl: `r = 0\nfor i = 1 to ${n}\nr = r + mid(i, 1)\nnext`,
          CPython: `r = 0\nfor i in range(1, ${n + 1}):\n  r = r + mid(i, 1)`,
        },
        true,
      ),
  },
  ...[
    [
      'by index',
      (n: number): string => `for i = 0 to ${n - 1}\nr = r + a[i].value\nnext`,
      (n: number): string => `for i in range(${n}):\n  r = r + a[i]`,
    ] as const,
    [
      'in a `for` loop',
      (): string => 'for each in a\nr = r + each.value\nnext',
      (): string => 'for each in a:\n  r = r + each',
    ] as const,
  ].map(([way, inOdsl, inPython]): PeerJob => ({
    name: `Reading 3M points ${way}`,
    size: 3e6,
    times: 3,
    target: [1, 'CPython'],
    programs: (n) =>
      programsOf(
        (tool) => (tool === 'odsl' ? '' : 'import array\n') + seriesIn(tool, 'a', n),
        { odsl: `r = 0\n${inOdsl(n)}`, CPython: `r = 0\n${inPython(n)}` },
        true,
      ),
  })),
];
