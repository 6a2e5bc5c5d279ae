import { acquireColumn } from '../numbers/column-pool.js';
import { sampleOf, substituted, type MissingPolicy } from './missing.js';
import type { StatisticName } from './named.js';
import { windowExtremes, windowSums, windowVariances, type WindowKernel } from './window-kernels.js';
import { medianKernel } from './window-median.js';

/** Writes the position at which each window starts, for the windows that end at `from`, `from + 1` and so on. */
export type WindowStarts = (from: number, starts: Int32Array) => void;

/** Windows are worked on in batches, which stay in the processor's cache. */
const LEAST_BATCH = 4096;

/** A batch reads one window's worth of values again, so it is at least this many windows long. */
const WINDOWS_IN_BATCH = 6;

function kernelOf(statistic: StatisticName): WindowKernel {
  switch (statistic) {
    case 'sum':
      return windowSums;
    case 'mean':
      return (values, starts, ends, out) => {
        windowSums(values, starts, ends, out);
        for (let i = 0; i < out.length; i++)
          out[i] = (out[i] as number) / ((ends[i] as number) - (starts[i] as number));
      };
    case 'min':
    case 'max':
      return (...args) => {
        windowExtremes(statistic === 'max' ? 1 : -1, ...args);
      };
    case 'median':
      return medianKernel();
    case 'var':
      return windowVariances;
    case 'stdev':
      return (values, starts, ends, out) => {
        windowVariances(values, starts, ends, out);
        for (let i = 0; i < out.length; i++) out[i] = Math.sqrt(out[i] as number);
      };
    case 'count':
      return (_, starts, ends, out) => {
        for (let i = 0; i < out.length; i++) out[i] = (ends[i] as number) - (starts[i] as number);
      };
  }
}

/** A statistic of the window that ends at each value. A window with too few values for it gives the missing value. */
export function rollColumn(
  column: Float64Array,
  startsOf: WindowStarts,
  statistic: StatisticName,
  policy: MissingPolicy,
): Float64Array {
  const [values, kernel, out] = [substituted(column, policy), kernelOf(statistic), acquireColumn(column.length)];
  const countsGaps = statistic === 'count' && policy !== 'ignore';
  let [startBuffer, endBuffer] = [new Int32Array(0), new Int32Array(0)];
  for (let from = 0, size = LEAST_BATCH; from < out.length;) {
    const batch = out.subarray(from, from + size);
    const { length } = batch;
    if (startBuffer.length < length) [startBuffer, endBuffer] = [new Int32Array(length), new Int32Array(length)];
    const [starts, ends] = [startBuffer.subarray(0, length), endBuffer.subarray(0, length)];
    startsOf(from, starts);
    size = Math.max(LEAST_BATCH, WINDOWS_IN_BATCH * (from + length - (starts[length - 1] as number)));
    const first = fillEnds(from, starts, ends);
    const covered = values.subarray(first, from + length);
    const present = countsGaps ? covered : sampleOf(covered, 'ignore');
    if (present === covered) kernel(values, starts, ends, batch);
    else rollOverGaps(kernel, covered, present, first, [starts, ends], policy, batch);
    from += length;
  }
  return out;
}

/** Returns the earliest start. */
function fillEnds(from: number, starts: Int32Array, ends: Int32Array): number {
  let first = from;
  for (let i = 0; i < ends.length; i++) {
    ends[i] = from + i + 1;
    first = Math.min(first, starts[i] as number);
  }
  return first;
}

/** Runs a kernel on the values of `covered` that are `present`. `first` is the position of `covered` in the column. */
function rollOverGaps(
  kernel: WindowKernel,
  covered: Float64Array,
  present: Float64Array,
  first: number,
  bounds: readonly [starts: Int32Array, ends: Int32Array],
  policy: MissingPolicy,
  out: Float64Array,
): void {
  const presentBefore = new Int32Array(covered.length + 1);
  for (let at = 0, count = 0; at < covered.length; at++) presentBefore[at + 1] = count += +!Number.isNaN(covered[at]);
  const [starts, ends] = bounds;
  const [keptStarts, keptEnds] = [new Int32Array(out.length), new Int32Array(out.length)];
  for (let i = 0; i < out.length; i++) {
    keptStarts[i] = presentBefore[(starts[i] as number) - first] as number;
    keptEnds[i] = presentBefore[(ends[i] as number) - first] as number;
  }
  kernel(present, keptStarts, keptEnds, out);
  for (let i = 0; policy !== 'ignore' && i < out.length; i++)
    if ((keptEnds[i] as number) - (keptStarts[i] as number) < (ends[i] as number) - (starts[i] as number)) out[i] = NaN;
}
