import { DAILY, DAY, parseRange, Series, SPARSE, Status } from '@odsl/model';
import type { Selector } from '@odsl/store';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { newStore } from '../support/stores.js';

const KEY = { service: 'data', id: 'A:X' } as const;
const noChecks = () => expect.unreachable();
const VALID = Status.of(['Valid']);

/** The model: each revision is a plain map from a day to what it holds. */
type Points = Map<number, { value: number | string; isValid: boolean }>;
type Revision = { points: Points; version: number; time: number };

// Runs of days that start and end near the edges of blocks, as well as anywhere.
const day = fc.oneof(
  fc.nat(3500),
  fc.tuple(fc.nat(3), fc.nat(4)).map(([block, by]) => block * 1024 + by),
);
const run = fc.record({
  from: day,
  length: fc.oneof(fc.integer({ min: 1, max: 4 }), fc.integer({ min: 1020, max: 1500 })),
  step: fc.constantFrom(1, 1, 2),
  value: fc.constantFrom(1, 2, -0, 0.1, 'text', NaN),
  isValid: fc.boolean(),
});
const action = fc.oneof(
  {
    weight: 6,
    arbitrary: fc.record({
      save: fc.array(run, { maxLength: 2 }),
      replaces: fc.constantFrom(false, false, false, true),
    }),
  },
  { weight: 2, arbitrary: fc.record({ append: fc.integer({ min: 1, max: 700 }) }) },
  { weight: 1, arbitrary: fc.record({ drop: fc.nat() }) },
  { weight: 1, arbitrary: fc.record({ tag: fc.constantFrom('A', 'B') }) },
);

const isSame = (a, b) => Object.is(a?.value, b?.value) && a?.isValid === b?.isValid;

function withGaps(points: Points, isSparse: boolean): Points {
  const days = [...points.keys()].sort((a, b) => a - b);
  const all =
    isSparse || days.length === 0 ? days : Array.from({ length: days.at(-1)! - days[0] + 1 }, (_, at) => days[0] + at);
  return new Map(all.map((each) => [each, points.get(each) ?? { value: NaN, isValid: false }]));
}

function merged(old: Points, given: Points): Points {
  const result = new Map(old);
  for (const [at, point] of given) {
    const stored = old.get(at);
    const saysNothingNew = Number.isNaN(point.value) || (Object.is(point.value, stored?.value) && !point.isValid);
    if (!stored || !saysNothingNew) result.set(at, point);
  }
  return result;
}

const spell = (points: Iterable<[number, { value: unknown; isValid: boolean }]>) =>
  Array.from(points, ([at, { value, isValid }]) => `${at} ${Object.is(value, -0) ? '-0' : value} ${isValid}`).join();

const iso = (at: number) => new Date(at * DAY).toISOString().slice(0, 10);

test('saves, merges, versions, tags and ranges agree with a plain model', () => {
  const property = fc.property(
    fc.boolean(),
    fc.array(action, { maxLength: 10 }),
    day,
    fc.nat(1500),
    (isSparse, actions, from, count) => {
      const store = newStore();
      let history: Revision[] = [];
      const tags = new Map<string, Revision>();

      actions.forEach((each, time) => {
        const write = (work) => store.write('e', { user: '', now: () => time }, work);
        const head = history.at(-1);
        if ('drop' in each) {
          if (!head) return;
          const { version } = history[each.drop % history.length];
          write((change) => change.removeVersion(KEY, version));
          history = history.filter((revision) => revision.version !== version);
          for (const [name, named] of tags) if (named.version === version) tags.delete(name);
        } else if ('tag' in each) {
          if (!head) return;
          write((change) => change.tag(change.catalogue.find(KEY), each.tag));
          tags.set(each.tag, head);
        } else {
          const end = [...(head?.points.keys() ?? [])].at(-1) ?? 0;
          const runs =
            'save' in each ? each.save : [{ from: end + 1, length: each.append, step: 1, value: 7, isValid: false }];
          const replaces = 'save' in each && each.replaces;
          const series = Series.empty(isSparse ? SPARSE : DAILY);
          const given: Points = new Map();
          for (const { from, length, step, value, isValid } of runs) {
            for (let at = from; at < from + length; at += step) {
              const point = { value, isValid: isValid && !Number.isNaN(value) };
              series.write(at * DAY, [value], point.isValid ? VALID : Status.NONE);
              given.set(at, point);
            }
          }
          write((change) =>
            change.saveSeries(KEY.id, { series, replaces, properties: () => [], compileCheck: noChecks }),
          );

          const points = withGaps(head && !replaces ? merged(head.points, given) : given, isSparse);
          const corrects = [...(head?.points ?? [])].some(
            ([at, old]) => !Number.isNaN(old.value) && !isSame(old, points.get(at)),
          );
          if (!head || spell(points) !== spell(head.points))
            history.push({ points, time, version: head ? head.version + Number(corrects) : 1 });
        }
      });

      const read = (selector: Selector | undefined, range?: string) =>
        store.read('e', (view) => {
          const found = view.catalogue.find(KEY, selector);
          if (!found) return undefined;
          const series = view.series(found).read(range === undefined ? undefined : parseRange(range, 0));
          return spell(
            Array.from({ length: series.length }, (_, at) => [
              series.axis.timeAt(at) / DAY,
              { value: series.valueAt(at), isValid: series.statusAt(at) !== Status.NONE },
            ]),
          );
        });
      const expectRevision = (selector: Selector | undefined, revision: Revision | undefined) => {
        const all = revision && [...revision.points];
        expect(read(selector)).toBe(all && spell(all));
        expect(read(selector, `last(${count})`)).toBe(all && spell(all.slice(Math.max(0, all.length - count))));
        expect(read(selector, `between(${iso(from)},${iso(from + count)})`)).toBe(
          all && spell(all.filter(([at]) => at >= from && at <= from + count)),
        );
      };
      expectRevision(undefined, history.at(-1));
      for (let at = 0; at < actions.length; at++) {
        expectRevision(
          { asOf: at },
          history.findLast(({ time }) => time <= at),
        );
        expectRevision(
          { version: at },
          history.findLast(({ version }) => version === at),
        );
      }
      for (const tag of ['A', 'B']) expectRevision({ tag }, tags.get(tag));
      store.close();
    },
  );
  fc.assert(property, { numRuns: fc.readConfigureGlobal().numRuns! / 2 });
});
