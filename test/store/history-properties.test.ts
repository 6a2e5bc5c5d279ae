import { createContext } from '@odsl/runtime';
import { restore } from '@odsl/runtime/data';
import { purgeStore, verifyStore } from '@odsl/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { execute, testHost } from '../support/execute.js';
import { cluster, newStore } from '../support/stores.js';

// The model is what a script printed of the store after each step. A restore must make it print the same again.

const SHOW = `function show(name, value)
  if typeOf(value) == "TimeSeries"
    print name + " " + value.start + " " + value.size + " " + sum(value) + " " + value[value.size - 1]
  elseif value != null
    print name + " " + replace(json(value), "\n", "")
  end
end
on error ignore
A = \${object:"A"}
for name in keys(A)
  show(name, A[name])
next
show("tagged", \${data:"A:X":T})
for day in \${data:"A:C"}
  show("curve", \${data:"A:C:" + format(day, "yyyy-MM-dd")}[0].value)
next
show("schedule", \${schedule:"s"}.taus)
show("lens", \${lens:"l"}.expression)`;

const small = fc.nat(3);
const series = fc
  .tuple(fc.constantFrom(0, 1, 1020, 1024, 1030, 2100), fc.constantFrom(1, 2, 1100), small)
  .map(
    ([from, length, value]) =>
      `scale(TimeSeries("2000", "ANNUAL", ${value}), "HOURLY").range(Date("2000-01-01") + ${from} * 1h, Date("2000-01-01") + ${from + length - 1} * 1h)`,
  );
const event = fc.tuple(small, small).map(([day, value]) => `event(${day}, ${value})`);
const curve = fc
  .tuple(small, small)
  .map(([day, value]) => `Curve(CurveDate("2024-01-0${day + 2}", "#REOMB")).add("M01", ${value})`);
const member = fc.oneof(
  { weight: 3, arbitrary: series.map((each) => `X: ${each}`) },
  series.map((each) => `Y: ${each}`),
  small.map((each) => `n: ${each}`),
  small.map((each) => `Y: ${each}`),
  event.map((each) => `E: [${each}]`),
  curve.map((each) => `C: ${each}`),
);
const statement = fc.oneof(
  {
    weight: 6,
    arbitrary: fc
      .tuple(member, fc.constantFrom('', '', '', 'replace'))
      .map(([each, how]) => `save {id: "A", ${each}} ${how}`),
  },
  {
    weight: 2,
    arbitrary: fc
      .constantFrom(
        '${object:"A"}',
        '${data:"A:X"}',
        '${data:"A:X":1}',
        '${data:"A:X":*}',
        '${data:"A:X":T}',
        '${data:"A:E"}',
        '${data:"A:C:2024-01-02"}',
        '${schedule:"s"}',
      )
      .map((each) => `delete ${each}`),
  },
  {
    weight: 2,
    arbitrary: fc.constantFrom(
      'tag ${data:"A:X"} as T',
      'tag ${data:"A:X":1} as T',
      'rename ${data:"A:X"} as "Y"',
      'rename ${data:"A:Y"} as "X"',
    ),
  },
  fc.tuple(small, small).map(([value, at]) => `create_schedule s\nappend s ${value} ${at} 9`),
  small.map((each) => `create_lens l 's + ${each}' replace`),
);
const action = fc.oneof(
  { weight: 12, arbitrary: fc.record({ run: statement }) },
  { weight: 1, arbitrary: fc.record({ abandon: fc.array(statement, { maxLength: 3 }) }) },
  { weight: 1, arbitrary: fc.record({ commit: fc.array(statement, { maxLength: 3 }) }) },
  { weight: 3, arbitrary: fc.record({ back: fc.nat() }) },
  { weight: 2, arbitrary: fc.record({ undo: statement }) },
  { weight: 1, arbitrary: fc.record({ purge: fc.nat() }) },
);

const PRELUDE = 'function event(day, value)\nevent = Event(Date("2024-01-01") + day)\nevent.value = value\nend\n';
const IDS = ['A', 's', 'l'];

test('restores, undone deletes, transactions and purges agree with what was read at the time', () => {
  const seen = new Set();
  const property = fc.property(fc.array(action, { minLength: 6, maxLength: 16, size: 'max' }), (actions) => {
    const store = newStore();
    const show = () => execute(SHOW, { store }).output;
    const shown = [show()];
    let horizon = 0;
    actions.forEach((each, at) => {
      const now = at + 1;
      const run = (script: string) => execute(PRELUDE + script, { store, now }).error;
      const restoring = (id: string, asOf?: number) => () =>
        restore({ id, service: undefined, asOf, reason: undefined }, createContext(testHost({ store, now })));

      if ('run' in each) {
        expect([undefined, 4001, 4002, 4003]).toContain(run(each.run)?.code);
      } else if ('abandon' in each || 'commit' in each) {
        const error = run(
          `transaction\n${'abandon' in each ? `${each.abandon.join('\n')}\nthrow "no"` : each.commit.join('\n')}\nend`,
        );
        if (error) expect(show()).toBe(shown[at]);
      } else if ('undo' in each) {
        if (!run(each.undo) && each.undo.startsWith('delete')) {
          restoring(each.undo.includes('schedule') ? 's' : 'A')();
          expect(show()).toBe(shown[at]);
        }
      } else if ('purge' in each) {
        if (shown.some(Boolean)) purgeStore(store, { user: '', now: () => now }, (each.purge % now) + 1);
        horizon = Math.max(horizon, each.purge % now);
        expect(show()).toBe(shown[at]);
      } else {
        const time = horizon + (each.back % (now - horizon));
        // What did not exist then cannot be restored, and is deleted instead.
        for (const id of IDS) {
          const existed = new RegExp(`^${{ A: 'id', s: 'schedule', l: 'lens' }[id]} `, 'm').test(shown[time]);
          if (existed) restoring(id, time)();
          else run(`delete \${${{ A: 'object', s: 'schedule', l: 'lens' }[id]}:"${id}"}`);
        }
        expect(show()).toBe(shown[time]);
      }
      shown.push(show());
    });
    for (const line of shown.join('\n').split('\n')) seen.add(line.split(' ')[0]);
    if (shown.some(Boolean)) expect(verifyStore(store).damage).toEqual([]);
  });
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! / (cluster ? 10 : 4) });
  expect([...seen]).toEqual(expect.arrayContaining(['X', 'Y', 'n', 'E', 'curve', 'schedule', 'lens']));
});
