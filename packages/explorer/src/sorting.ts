import { SortOrder } from '@odsl/model';
import type { Column } from './tables/table.js';
import { compareTexts } from './text-order.js';

type Key = ReturnType<Column['at']>;

/** Sorts some rows by a column. Empty cells come last either way, and equal cells keep their order. */
export function sortRows(rows: Int32Array, column: Column, isDescending: boolean): Int32Array {
  const keyAt = ['number', 'date', 'wall', 'instant'].includes(column.type)
    ? (row: number): number => column.at(row) as number
    : ranksOf(rows, column);
  const [keys, filled, sorted] = [
    new Float64Array(rows.length),
    new Int32Array(rows.length),
    new Int32Array(rows.length),
  ];
  let [count, empty] = [0, rows.length];
  for (const row of rows) {
    const key = keyAt(row);
    if (Number.isNaN(key)) sorted[--empty] = row;
    else {
      // Subtracting from 0 gives no -0, which would be sorted apart from 0.
      keys[count] = isDescending ? 0 - key : key + 0;
      filled[count++] = row;
    }
  }
  sorted.subarray(count).reverse();
  new SortOrder().of(keys.subarray(0, count)).forEach((position, at) => (sorted[at] = filled[position] as number));
  return sorted;
}

/** Gives each row the place of its cell among all the cells. */
function ranksOf(rows: Int32Array, column: Column): (row: number) => number {
  if (column.type === 'nanos') {
    const times = BigInt64Array.from(rows, (row) => column.at(row)).sort();
    return (row) => {
      let [low, high] = [0, times.length];
      for (const time = column.at(row); low < high;) {
        const middle = (low + high) >>> 1;
        if ((times[middle] as bigint) < time) low = middle + 1;
        else high = middle;
      }
      return low;
    };
  }
  const distinct = new Set<Key>();
  for (const row of rows) distinct.add(column.at(row));
  distinct.delete(NaN);
  const ranks = new Map(
    [...distinct].sort((a, b) => compareTexts(String(a), String(b))).map((key, rank) => [key, rank]),
  );
  return (row) => ranks.get(column.at(row)) ?? NaN;
}
