import { acquireColumn } from '../numbers/column-pool.js';
import { Total } from './descriptive.js';
import { substituted, type MissingPolicy } from './missing.js';

export type Cumulation = 'sum' | 'mean' | 'min' | 'max';

/** At each value, the statistic of all the values so far. A missing value that is skipped stays missing. */
export function cumulate(column: Float64Array, kind: Cumulation, policy: MissingPolicy): Float64Array {
  const values = substituted(column, policy);
  const out = acquireColumn(values.length).fill(NaN);
  const total = new Total();
  let extreme = kind === 'min' ? Infinity : -Infinity;
  for (let i = 0, count = 0; i < values.length; i++) {
    const value = values[i] as number;
    if (Number.isNaN(value) && policy === 'ignore') continue;
    if (kind === 'min' || kind === 'max') {
      out[i] = extreme = kind === 'min' ? Math.min(extreme, value) : Math.max(extreme, value);
    } else {
      total.add(value);
      out[i] = kind === 'sum' ? total.value : total.value / ++count;
    }
  }
  return out;
}

/**
 * The mean of each value and the `window - 1` before it; missing until the first window is full.
 *
 * Each window is the tail of one block of `window` values and the head of the next, so nothing is ever subtracted.
 * A running sum would carry the rounding error of one huge value through all the rest.
 */
export function movingAverage(column: Float64Array, window: number, policy: MissingPolicy): Float64Array {
  const values = substituted(column, policy);
  const out = acquireColumn(values.length);
  if (window > values.length) return out.fill(NaN);
  const skips = policy === 'ignore';
  const tails = new Float64Array(window + 1);
  let count = 0;
  for (let block = 0; block < values.length; block += window) {
    const end = Math.min(block + window, values.length);
    for (let i = block, head = 0; i < end; i++) {
      const value = values[i] as number;
      if (!skips || !Number.isNaN(value)) {
        head += value;
        count++;
      }
      if (i >= window && (!skips || !Number.isNaN(values[i - window]))) count--;
      out[i] = ((tails[i - block + 1] as number) + head) / count;
    }
    for (let i = end - 1, tail = 0; i >= block; i--) {
      const value = values[i] as number;
      tails[i - block] = tail += skips && Number.isNaN(value) ? 0 : value;
    }
  }
  return out.fill(NaN, 0, window - 1);
}

/** Each value has the weight `2 / (span + 1)`, and the average before it the rest. A gap that is skipped stays missing. */
export function exponentialAverage(column: Float64Array, span: number, policy: MissingPolicy): Float64Array {
  const values = substituted(column, policy);
  const out = acquireColumn(values.length).fill(NaN);
  const weight = 2 / (span + 1);
  const first = values.findIndex((value) => !Number.isNaN(value));
  for (let i = first, average = values[first] as number; i >= 0 && i < values.length; i++) {
    const value = values[i] as number;
    if (Number.isNaN(value) && policy === 'ignore') continue;
    // An equal value leaves the average exactly as it is.
    out[i] = average = value === average ? value : (1 - weight) * average + weight * value;
  }
  return out;
}

/** The change from the value before: as a difference, or in percent of that value. */
export function changes(values: Float64Array, kind: 'difference' | 'percent'): Float64Array {
  const out = acquireColumn(values.length).fill(NaN, 0, 1);
  for (let i = 1; i < values.length; i++) {
    const before = values[i - 1] as number;
    const change = (values[i] as number) - before;
    out[i] = kind === 'difference' ? change : before === 0 ? NaN : (change * 100) / before;
  }
  return out;
}
