import { noteAllocation } from '../memory.js';
import { acquireColumn, releaseColumn } from '../numbers/column-pool.js';
import { sampleOf, type MissingPolicy } from '../statistics/missing.js';
import { NAMED_STATISTICS, type StatisticName } from '../statistics/named.js';
import { onAxis } from './align.js';
import { isMissing, type Scalar } from './attributes.js';
import { sampleColumn } from './presence.js';
import type { Series } from './series.js';
import { forEachPartRun, type TimePart } from './time-parts.js';

export interface Group {
  readonly key: Scalar;
  readonly value: number;
}

type RunVisitor = (key: Scalar, from: number, to: number) => void;

/** Visits the runs of equal keys, leaving out the missing ones. */
function forEachKeyRun(keys: Series, visit: RunVisitor): void {
  const [numbers, { isNumeric }] = [keys.rawNumbers(), keys];
  for (let from = 0, to = 1; from < numbers.length; from = to++) {
    const key = keys.valueAt(from);
    if (isMissing(key)) continue;
    while (to < numbers.length && (isNumeric ? numbers[to] === numbers[from] : keys.valueAt(to) === key)) to++;
    visit(key === 0 ? 0 : key, from, to);
  }
}

/** Booleans come first, then numbers, then strings. */
const byKey = ({ key: a }: Group, { key: b }: Group): number =>
  typeof a === typeof b ? Number(a > b) - Number(a < b) : Number(typeof a > typeof b) - Number(typeof a < typeof b);

/** A statistic of the values that share each key, by rising key. A point with no key belongs to no group. */
export function groupBy(
  series: Series,
  keys: Series | TimePart,
  statistic: StatisticName,
  policy: MissingPolicy,
): Group[] {
  const values = sampleColumn(series, statistic);
  const placed = typeof keys === 'string' ? keys : onAxis(keys, series.axis);
  const forEachRun = (visit: RunVisitor): void => {
    if (typeof placed === 'string') forEachPartRun(series, placed, visit);
    else forEachKeyRun(placed, visit);
  };

  // A counting sort: the first pass sizes the groups, and the second copies each group's values next to each other.
  const groups = new Map<Scalar, { size: number; next: number }>();
  forEachRun((key, from, to) => {
    const group = groups.get(key);
    if (group) group.size += to - from;
    else {
      noteAllocation();
      groups.set(key, { size: to - from, next: 0 });
    }
  });
  let total = 0;
  for (const group of groups.values()) [group.next, total] = [total, total + group.size];
  const gathered = acquireColumn(values.length);
  forEachRun((key, from, to) => {
    const group = groups.get(key) as { next: number };
    for (let at = from, next = group.next; at < to; at++) gathered[next++] = values[at] as number;
    group.next += to - from;
  });

  const reduce = NAMED_STATISTICS[statistic];
  const results = Array.from(groups, ([key, { size, next }]): Group => {
    const sample = sampleOf(gathered.subarray(next - size, next), policy);
    return { key, value: reduce(sample) };
  });
  releaseColumn(gathered);
  return results.sort(byKey);
}
