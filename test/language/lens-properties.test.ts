import fc from 'fast-check';
import { expect, test } from 'vitest';
import { execute } from '../support/execute.js';
import { cluster, newStore } from '../support/stores.js';

// The model works on small whole times, one at a time. The script moves them to where floats could not tell them apart.
const ORIGIN = 1672531200000000000n - (1672531200000000000n % 2n ** 32n) - 40n;

type Piece = { valid: number; expiry: number; value: number };
type Tau = Piece & { recorded: number };
type Context = { vt: number; et: number; read: (name: string, lag: number, span: number) => number | null };
type Formula = { text: string; names: string[]; run: (context: Context) => number | null };

function piecesOf(taus: Tau[]): Piece[] {
  const owners = new Array<Tau | undefined>(taus.reduce((end, { expiry }) => Math.max(end, expiry), 0)).fill(undefined);
  for (const tau of taus) owners.fill(tau, tau.valid, tau.expiry);
  const pieces: Piece[] = [];
  owners.forEach((owner, time) => {
    if (!owner) return;
    if (owner === owners[time - 1]) pieces.at(-1)!.expiry++;
    else pieces.push({ valid: time, expiry: time + 1, value: owner.value });
  });
  return pieces;
}

function apply({ names, run }: Formula, timelines: Record<string, Piece[]>): Piece[] {
  const cuts = [
    ...new Set(names.flatMap((name) => timelines[name].flatMap(({ valid, expiry }) => [valid, expiry]))),
  ].sort((a, b) => a - b);
  const positions: Record<string, number[]> = Object.fromEntries(names.map((name) => [name, []]));
  for (const name of names) {
    timelines[name].forEach(({ valid, expiry }, at) => {
      for (let time = valid; time < expiry; time++) positions[name][time] = at;
    });
  }
  return cuts.slice(1).flatMap((et, at) => {
    const vt = cuts[at];
    const value = run({
      vt,
      et,
      read: (name, lag, span) => timelines[name][positions[name][vt - span] - lag]?.value ?? null,
    });
    return value === null ? [] : [{ valid: vt, expiry: et, value }];
  });
}

const OPERATORS = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '/': (a, b) => (b === 0 ? null : a / b),
  '>': (a, b) => Number(a > b),
};

function formulas(names: string[], scale: number) {
  const input = fc
    .tuple(
      fc.constantFrom(...names),
      fc.constantFrom('', '', 'lag', 'span'),
      fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: scale })),
    )
    .map(([name, offset, by]): Formula => ({
      text: name + { '': '', lag: `[-${by}]`, span: `@-${by}ns` }[offset],
      names: [name],
      run: ({ read }) => read(name, offset === 'lag' ? by : 0, offset === 'span' ? by : 0),
    }));
  const other = fc.constantFrom<Formula>(
    { text: '2', names: [], run: () => 2 },
    { text: 'null', names: [], run: () => null },
    { text: '(et - vt)', names: [], run: ({ vt, et }) => et - vt },
    { text: `(vt - ${ORIGIN})`, names: [], run: ({ vt }) => vt },
  );
  const combine = (left: fc.Arbitrary<Formula>, right: fc.Arbitrary<Formula>) =>
    fc
      .tuple(fc.constantFrom(...Object.keys(OPERATORS), 'coalesce', 'coalesce', 'if'), left, right)
      .map(([operator, a, b]): Formula => ({
        text:
          { coalesce: `coalesce(${a.text}, ${b.text})`, if: `if(${a.text} > 3, ${b.text}, null)` }[operator] ??
          `(${a.text} ${operator} ${b.text})`,
        names: [...a.names, ...b.names],
        run: (context) => {
          const [x, y] = [a.run(context), b.run(context)];
          if (operator === 'coalesce') return x ?? y;
          if (operator === 'if') return x !== null && x > 3 ? y : null;
          return x === null || y === null ? null : OPERATORS[operator](x, y);
        },
      }));
  const pair = combine(input, fc.oneof(input, other));
  return fc.oneof(input, pair, combine(pair, fc.oneof(pair, other)));
}

/** Runs of Taus that are appended together. At the larger scale they fill many blocks. */
const batches = (scale: number) =>
  fc.array(
    fc.record({
      name: fc.constantFrom('a', 'b'),
      start: fc.nat(scale),
      count: fc.oneof(fc.constant(1), fc.integer({ min: 1, max: scale / 2 })),
      step: fc.constantFrom(0, 1, 2, 3, -1),
      length: fc.oneof(fc.integer({ min: 1, max: 3 }), fc.integer({ min: 1, max: scale }), fc.constant(Infinity)),
      value: fc.nat(5),
    }),
    { minLength: 1, maxLength: 7 },
  );

test.each([
  { scale: 30, share: 2 },
  { scale: 3000, share: 0.5 },
])('queries agree with a point-by-point evaluator, over $scale times', ({ scale, share }) => {
  const horizon = 3 * scale;
  const lenses = fc.tuple(
    formulas(['a', 'b'], scale),
    formulas(['a', 'b', 'l0', 'l0'], scale),
    formulas(['a', 'l0', 'l1', 'l1'], scale),
  );
  const queries = fc.array(
    fc.tuple(fc.nat(horizon), fc.oneof(fc.nat(3), fc.nat(scale)), fc.option(fc.nat(7), { freq: 2 })),
    { minLength: 3, maxLength: 3 },
  );
  const nanos = (time: number) => ORIGIN + BigInt(time);

  const property = fc.property(batches(scale), lenses, queries, (batches, lenses, queries) => {
    const store = newStore();
    const run = (script: string, now = 0) => {
      const { output, error } = execute(script, { store, now });
      expect(error).toBeUndefined();
      return output;
    };
    run(
      `create_schedule a\ncreate_schedule b\n${lenses.map(({ text }, at) => `create_lens l${at} '${text}'`).join('\n')}`,
    );
    const taus: Record<string, Tau[]> = { a: [], b: [] };
    batches.forEach(({ name, start, count, step, length, value }, recorded) => {
      const first = step < 0 ? start + count : start;
      for (let i = 0; i < count; i++) {
        const valid = first + i * step;
        taus[name].push({ valid, expiry: Math.min(horizon, valid + length), value: value + i, recorded });
      }
      run(
        `s = Schedule("${name}")
        for i = 0 to ${count - 1}
          valid = ${first} + i * ${step}
          s.append(${value} + i, ${ORIGIN} + valid, ${ORIGIN} + min(${horizon}, valid + ${length}))
        next
        save s`,
        recorded,
      );
    });

    for (const [from, length, asOf] of [[0, horizon, null] as const, ...queries]) {
      const known = (name: string) => taus[name].filter(({ recorded }) => recorded <= (asOf ?? Infinity));
      const timelines = { a: piecesOf(known('a')), b: piecesOf(known('b')) };
      lenses.forEach((lens, at) => (timelines[`l${at}`] = apply(lens, timelines)));
      const suffix = asOf === null ? '' : ` as_of ${asOf * 1e6}`;
      for (const [name, pieces] of Object.entries(timelines)) {
        const listed = name in taus ? known(name).toSorted((x, y) => x.valid - y.valid) : pieces;
        const lines = listed
          .filter(({ valid, expiry }) => valid <= from + length && expiry > from)
          .map(({ valid, value }) => `(${nanos(valid)}, ${value})`);
        const value = String(pieces.find(({ valid, expiry }) => valid <= from && from < expiry)?.value ?? null);
        expect(
          run(`range ${name} ${nanos(from)} ${nanos(from + length)}${suffix}\nat ${name} ${nanos(from)}${suffix}`),
        ).toBe([...lines, value].join('\n'));
        if (asOf !== null) continue;
        const copy = name in taus ? `\${schedule:"${name}"}` : `\${lens:"${name}"}.apply()`;
        expect(run(`range (${copy}) ${nanos(from)} ${nanos(from + length)}\nat (${copy}) ${nanos(from)}`)).toBe(
          [...lines, value].join('\n'),
        );
      }
    }
    store.close();
  });
  fc.assert(property, { numRuns: (fc.readConfigureGlobal().numRuns! * share) / (cluster ? 10 : 2) });
});

test('a lens over a long series gives any slice of its full result, as it was known at any time', () => {
  const store = newStore();
  const size = 40_000;
  execute(
    `ts = TimeSeries("1970-01-01", "#PT1S", 0)
    for i = 1 to ${size - 1}
      ts.addValue(i * i)
    next
    save {id: "P", REGULAR: ts, SPARSE: scale(ts, "SPARSE")}`,
    { store, now: 1 },
  );
  execute(
    'save {id: "P", REGULAR: TimeSeries("1970-01-01", "#PT1S", 5), SPARSE: TimeSeries("1970-01-01", "SPARSE", 5)}',
    { store, now: 2 },
  );
  const edges = fc.tuple(fc.nat(38), fc.nat(2)).map(([block, by]) => block * 1024 + by);
  const property = fc.property(
    fc.constantFrom('REGULAR', 'SPARSE'),
    edges,
    fc.oneof(fc.nat(3), fc.nat(size)),
    fc.oneof(fc.nat(3), fc.nat(size)),
    fc.boolean(),
    (name, from, length, lag, isPast) => {
      const script = `l = Lens("l", "", "x + 1000 * (x[-${lag}] - x@-${lag}s) + x[-${lag}]").addInput("x", "P:${name}")
      range l ${from * 1e9} ${(from + length) * 1e9}${isPast ? ' as_of 1000000' : ''}`;
      const valueAt = (second: number) => (second === 0 && !isPast ? 5 : second ** 2);
      const seconds = Array.from({ length: length + 1 }, (_, at) => from + at).filter(
        (each) => each >= lag && each < size,
      );
      const lines = seconds.map((each) => `(${each * 1e9}, ${valueAt(each) + valueAt(each - lag)})`);
      expect(execute(script, { store })).toEqual({ output: lines.join('\n'), error: undefined });
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! / 4 });
});
