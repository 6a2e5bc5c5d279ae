import fc from 'fast-check';
import { expect, test } from 'vitest';
import { DAILY, DAY, merge, movingAverage, Series, SPARSE, Status } from '../src/index.js';

const values = fc.oneof(fc.integer({ min: 0, max: 9 }), fc.constantFrom('a', true, NaN));
const statuses = fc.constantFrom(Status.NONE, Status.of(['Valid']), Status.of(['Filled']));

const steps = fc.record({
  kind: fc.constantFrom('write', 'write', 'write', 'append', 'copy', 'slice', 'merge'),
  subject: fc.nat(),
  other: fc.nat(),
  day: fc.integer({ min: -25, max: 25 }),
  value: values,
  status: statuses,
});

test.each([DAILY, SPARSE])('series that share memory on $code behave as plain maps do', (calendar) => {
  type Model = Map<number, [unknown, string]>;
  const rowsOf = (model: Model) => {
    const days = [...model.keys()].sort((a, b) => a - b);
    const all =
      calendar === SPARSE ? days : Array.from({ length: days.at(-1)! - days[0] + 1 }, (_, at) => days[0] + at);
    return all.map((day) => [day, model.get(day) ?? [NaN, Status.NONE.key]] as [number, [unknown, string]]);
  };

  fc.assert(
    fc.property(fc.array(steps, { maxLength: 60, size: 'max' }), (script) => {
      const pairs: [Series, Model][] = [[Series.empty(calendar), new Map()]];
      for (const { kind, subject, other, day, value, status } of script) {
        const [series, model] = pairs[subject % pairs.length];
        const rows = rowsOf(model);
        if (kind === 'write') {
          series.write(day * DAY, [value], status);
          model.set(day, [value, status.key]);
        } else if (kind === 'append' && calendar === DAILY && rows.length > 0) {
          series.append(value);
          model.set(rows.at(-1)![0] + 1, [value, Status.NONE.key]);
        } else if (kind === 'merge') {
          const [more, moreModel] = pairs[other % pairs.length];
          const merged = new Map(rows);
          for (const [at, row] of rowsOf(moreModel)) {
            const isVacant = Number.isNaN(merged.get(at)?.[0] ?? NaN);
            if (row[1] === Status.NONE.key && Object.is(row[0], merged.get(at)?.[0])) continue;
            if (!Number.isNaN(row[0]) || !merged.has(at) || (isVacant && row[1] !== Status.NONE.key))
              merged.set(at, row);
          }
          pairs.push([merge(series, more, 'other'), merged]);
        } else {
          const from = kind === 'slice' ? other % (rows.length + 1) : 0;
          const to = kind === 'slice' ? Math.min(rows.length, from + Math.abs(day)) : rows.length;
          pairs.push([series.slice(from, to), new Map(rows.slice(from, to))]);
        }
      }
      for (const [series, model] of pairs) {
        const rowAt = (_, at: number) => [series.axis.timeAt(at) / DAY, [series.valueAt(at), series.statusAt(at).key]];
        expect(Array.from({ length: series.length }, rowAt)).toEqual(rowsOf(model));
      }
    }),
  );
});

test('a moving average is the mean of each window', () => {
  const numbers = fc.array(fc.oneof(fc.integer({ min: 1, max: 99 }), fc.constant(NaN)), { maxLength: 40, size: 'max' });
  fc.assert(
    fc.property(numbers, fc.integer({ min: 1, max: 9 }), fc.constantFrom('ignore', 'use'), (column, window, policy) => {
      const expected = column.map((_, at) => {
        const taken = column.slice(at + 1 - window, at + 1).filter((value) => policy === 'use' || !Number.isNaN(value));
        return at + 1 < window ? NaN : taken.reduce((a, b) => a + b, 0) / taken.length;
      });
      expect([...movingAverage(Float64Array.from(column), window, policy)]).toEqual(expected);
    }),
  );
});
