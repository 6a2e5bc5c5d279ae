import { statistics, type Rounding } from '@odsl/model';
import { fixedText } from './cell-format.js';
import type { ColumnSummary } from './protocol/index.js';
import { isScalar, type Column } from './tables/table.js';

/** A mean has at least this many decimals, even in a column of whole numbers. */
const MEAN_DECIMALS = 2;

/** The statistics of a column's numbers. A gap is a missing value, and takes no part in them. */
export function summarise(column: Column, length: number, shown: Rounding): ColumnSummary | null {
  if (!isScalar(column) || !(column.type === 'number' || column.hasTextAmongNumbers)) return null;
  const all = new Float64Array(length);
  let [count, gaps, least, most] = [0, 0, Infinity, -Infinity];
  for (let row = 0; row < length; row++) {
    const value = column.at(row);
    if (typeof value !== 'number') continue;
    if (Number.isNaN(value)) gaps += Number(column.has?.(row) !== false);
    else {
      all[count++] = value;
      if (value < least) least = value;
      if (value > most) most = value;
    }
  }
  const decimals = Math.max(shown.decimals, MEAN_DECIMALS);
  return {
    count: count.toLocaleString('en'),
    gaps: gaps.toLocaleString('en'),
    minimum: count > 0 ? fixedText(least, shown) : '',
    mean: count > 0 ? fixedText(statistics.mean(all.subarray(0, count)), { ...shown, decimals }) : '',
    maximum: count > 0 ? fixedText(most, shown) : '',
  };
}
