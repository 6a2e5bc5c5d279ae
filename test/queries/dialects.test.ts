import { expect, test } from 'vitest';
import { odsl } from '../support/command.js';
import { execute } from '../support/execute.js';
import { aggregated } from '../support/pipelines.js';
import { startServer } from '../support/server.js';

// One condition, in each place where conditions are written. docs/pipelines.md gives the reasons for the differences.

const PLACES = ['script', 'filter', 'lens', 'pipeline', 'rest'] as const;
type Outcome = boolean | 'error' | 'has no such thing';

interface Row {
  /** The value of `x`, and the condition on it. */
  given: [x: string, condition: string];
  holds: boolean;
  but?: Partial<Record<(typeof PLACES)[number], Outcome>>;
}

const NUMBERS_ONLY = { lens: 'has no such thing' } as const;
const FIELDS_ONLY = { rest: 'has no such thing' } as const;

const TABLE: Row[] = [
  { given: ['10', 'x > 9'], holds: true },
  { given: ['-0.5', 'x >= -0.5 and x < 0'], holds: true },
  { given: ['3', 'not (x == 3) or x != 3'], holds: false },
  { given: ['null', 'x < 5'], holds: false, but: { script: 'error' } },
  { given: ['null', 'x == null'], holds: true, but: { lens: false } },
  { given: ['null', 'x != 5'], holds: true, but: { lens: false } },
  { given: ['"10"', 'x > 9'], holds: false, but: { script: 'error', ...NUMBERS_ONLY } },
  { given: ['"ttf"', 'x == "TTF"'], holds: false, but: NUMBERS_ONLY },
  { given: ['"10"', 'x < "9"'], holds: true, but: NUMBERS_ONLY },
  { given: ['90m', 'x < 2h'], holds: true, but: NUMBERS_ONLY },
  { given: ['60m', 'x == 1h'], holds: true, but: NUMBERS_ONLY },
  { given: ['Date("2024-03-31T00:30:00+01:00")', 'x < 2024-03-31'], holds: true, but: NUMBERS_ONLY },
  { given: ['Date("2024-03-31T12:00:00")', 'x <= 2024-03-31'], holds: false, but: { rest: true, ...NUMBERS_ONLY } },
  { given: ['0', 'x'], holds: true, but: { lens: false, pipeline: false, ...FIELDS_ONLY } },
  { given: ['2.51', 'round(x, 0) == 3'], holds: true, but: FIELDS_ONLY },
  { given: ['2.5', 'round(x, 0) == 3'], holds: true, but: { pipeline: false, ...FIELDS_ONLY } },
  { given: ['-7', 'abs(x) ^ 2 - x * 3 == 70'], holds: true, but: FIELDS_ONLY },
  {
    given: ['Date("2024-01-02")', 'x - Date(2024-01-01) == 1D'],
    holds: true,
    but: { ...NUMBERS_ONLY, ...FIELDS_ONLY },
  },
  { given: ['0', '1 / x > 0'], holds: false, but: { pipeline: 'error', ...FIELDS_ONLY } },
];

const outcomeOf = ({ output, error }: ReturnType<typeof execute>, whenTrue: string): Outcome =>
  error ? 'error' : output === whenTrue;

test('scripts, filters, lenses, pipelines and REST conditions agree, but where they differ on purpose', async () => {
  const { store, get } = await startServer();
  const saves = TABLE.map(({ given: [x] }, at) => `R${at} = {x: ${x}, row: ${at}}\nsave \${object:R${at}}\n`);
  expect(odsl(['run', '-'], { input: saves.join(''), env: { ODSL_STORE: store } }).stderr).toBe('');

  for (const [at, { given, holds, but }] of TABLE.entries()) {
    const [x, inUrl] = given;
    const condition = inUrl.replace(/\d{4}-\d\d-\d\d/, '"$&"');
    const input = x === 'null' ? 'append x 1 5 6' : `append x ${x} 0 1`;
    const ask = {
      script: () => outcomeOf(execute(`x = ${x}\nif ${condition}\nprint "yes"\nend`), 'yes'),
      filter: () => outcomeOf(execute(`all = [{x: ${x}}]\nfound = find all where ${condition}\nprint found.size`), '1'),
      lens: () =>
        outcomeOf(
          execute(`create_schedule x\n${input}\nappend x 1 -2 -1\ncreate_lens l 'if(${condition}, 1, 0)'\nat l 0`),
          '1',
        ),
      pipeline: () => {
        const results = aggregated(`[{x: ${x}}]`, `project v=cond(${condition}, "yes", "no")`);
        return Array.isArray(results) ? results[0].v === 'yes' : 'error';
      },
      rest: async () => {
        const { status, body } = await get(`object/v1/private?row=${at}&_filter=${encodeURIComponent(inUrl)}`);
        return status === 200 ? body.length === 1 : 'error';
      },
    };
    for (const place of PLACES) {
      const expected = but?.[place] ?? holds;
      if (expected !== 'has no such thing')
        expect.soft(await ask[place](), `${condition} where x is ${x}, in a ${place}`).toBe(expected);
    }
  }
});
