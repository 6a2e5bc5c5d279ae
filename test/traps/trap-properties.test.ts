import fc from 'fast-check';
import { expect, test } from 'vitest';
import { diagnosticsOf } from '../support/checking.js';
import { executeWithWarnings } from '../support/execute.js';

const one = <Item>(...items: Item[]) => fc.constantFrom(...items);

const SETUP = `hourly = TimeSeries("2025-03-29T00:00Z", "HOURLY", initialiseList(60, 80))
hourly.timezone = "Europe/Berlin"
hourly.currency = "EUR"
hourly.units = "MWH"
quarters = TimeSeries("2025-03-29T00:00Z", "QUARTERHOURLY", [-4, 8, 2, 6, 1])
power = quarters
power.units = "MW"
months = TimeSeries("2025-01-01", "MONTHLY", [90, 30, 60])
months.units = "MWH"
kilo = months
kilo.units = "KWH"
start = Date("2025-03-01T00:00[Europe/Berlin]")
trades = [{lots: 7, hub: "TTF"}]
save {id: "A", H: hourly, lots: 1}
`;

/** Each is a code, a value, and an expression of `x`, which holds that value, that falls into the trap. */
const TRAPS: [code: number, value: string, expression: string][] = [
  [8001, 'hourly', 'x * quarters'],
  [8001, 'quarters', 'filter(x, hourly > 0)'],
  [8002, 'months', 'x - kilo'],
  [8101, 'start', 'x + 1M'],
  [8102, 'hourly', 'x.range("2025-03-29", "2025-03-29")'],
  [8102, '${data:"A:H"}', 'x["2025-03-29T08:00"]'],
  [8103, 'hourly', 'x@-1D'],
  [8104, 'months', 'scale(x, "QUARTERLY", "averaged")'],
  [8105, 'power', 'sum(x)'],
  [8106, 'quarters', 'pct(x)'],
  [
    8107,
    'BusinessCalendar().addRule("25th of December on Sunday shift 1 day")',
    'clone(x).addRule("26th of December")',
  ],
  [8108, 'start', 'format(x, "yyyy-mm-dd")'],
  [8109, '"2024-01-05"', 'x + 1D'],
  [8111, 'trades', '(find x where lot > 5)'],
  [8111, '1', '(find ${object} where lot > x)'],
  [8112, 'months', 'x == 30'],
];

/** Ways to wrap a block that has the value `x`, all of which reach it. `n` keeps the names of nested ones apart. */
const WRAPPERS: ((body: string, n: number) => string)[] = [
  (body, n) => `for i${n} = 1 to 2\n${body}\nnext`,
  (body, n) => `for i${n} = 1 to 20\n${body}\nnext`,
  (body, n) => `for each${n} in [{x: x}]\nx = each${n}.x\n${body}\nnext`,
  (body) => `for o in months\n${body}\nnext`,
  (body) => `if random() >= 0\n${body}\nend`,
  (body) => `if typeOf(x) != "Frame" and x != null\n${body}\nend`,
  (body) => `transaction\n${body}\nend`,
];

test('wherever a trap stands, the checker and the run warn of it once, and each quick fix leaves no warning', () => {
  const property = fc.property(
    one(...TRAPS),
    fc.array(one(...WRAPPERS), { maxLength: 3 }),
    fc.array(one(...WRAPPERS), { maxLength: 2 }),
    fc.boolean(),
    ([code, value, expression], inner, outer, isCalled) => {
      const wrap = (body: string, wrappers: typeof WRAPPERS, first: number) =>
        wrappers.reduce((text, wrapper, at) => wrapper(text, first + at), body);
      const trap = wrap(`_result = ${expression}`, inner, 0);
      const script = `${SETUP}x = ${value}\n${isCalled ? `${wrap('work(x)', outer, 5)}\nfunction work(x)\n${trap}\nend` : trap}`;
      const warningsOf = (text: string) => diagnosticsOf(text).filter(({ severity }) => severity !== 'hint');
      const [found, run] = [warningsOf(script), executeWithWarnings(script)];
      expect(run, script).toMatchObject({ error: undefined, warnings: [{ code }] });
      expect(found, script).toMatchObject([{ code, severity: 'warning', line: run.warnings[0].line }]);
      expect(found[0].fixed, script).not.toEqual([]);
      for (const mended of found[0].fixed)
        expect([executeWithWarnings(mended), warningsOf(mended)], mended).toEqual([{ output: '', warnings: [] }, []]);
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! * 2 });
});
