import { clampNanos, toNanos } from './nanos.js';

/**
 * A column of 64-bit times, stored as the low and then the high 32 bits of each, like a `BigInt64Array`. Loops work on
 * the halves, since a `bigint` for each time would cost far more.
 */
export type Times = Int32Array;

export const HALF = 2 ** 32;

export const newTimes = (length: number): Times => new Int32Array(2 * length);
export const countOf = (times: Times): number => times.length >>> 1;
export const sliceTimes = (times: Times, from: number, to: number): Times => times.subarray(2 * from, 2 * to);
export const timesOf = (...times: bigint[]): Times => new Int32Array(BigInt64Array.from(times).buffer);

export const lowAt = (times: Times, at: number): number => (times[2 * at] as number) >>> 0;
export const highAt = (times: Times, at: number): number => times[2 * at + 1] as number;

export const timeAt = (times: Times, at: number): bigint =>
  (BigInt(highAt(times, at)) << 32n) + BigInt(lowAt(times, at));

export function setTime(times: Times, at: number, time: bigint): void {
  times[2 * at] = Number(BigInt.asIntN(32, time));
  times[2 * at + 1] = Number(time >> 32n);
}

export function copyTime(from: Times, at: number, to: Times, place: number): void {
  to[2 * place] = from[2 * at] as number;
  to[2 * place + 1] = from[2 * at + 1] as number;
}

/** `a[i] - b[j]`. The result may be rounded, but its sign is exact. */
export const difference = (a: Times, i: number, b: Times, j: number): number =>
  (highAt(a, i) - highAt(b, j)) * HALF + (lowAt(a, i) - lowAt(b, j));

/** How many times of a sorted column lie before a time, which need not fit 64 bits. */
export function countBefore(sorted: Times, time: bigint): number {
  const [high, low] = [Number(time >> 32n), Number(BigInt.asUintN(32, time))];
  let [from, to] = [0, countOf(sorted)];
  while (from < to) {
    const middle = (from + to) >>> 1;
    if ((highAt(sorted, middle) - high || lowAt(sorted, middle) - low) < 0) from = middle + 1;
    else to = middle;
  }
  return from;
}

/** The latest time in a column, which must not be empty. */
export function latestOf(times: Times): bigint {
  let best = 0;
  for (let at = 1; at < countOf(times); at++) if (difference(times, at, times, best) > 0) best = at;
  return timeAt(times, best);
}

/** Converts milliseconds to times, clamping them to the 64-bit range. */
export function timesOfMillis(millis: Float64Array): Times {
  const times = newTimes(millis.length);
  for (let at = 0; at < millis.length; at++) {
    const value = millis[at] as number;
    // A million is 15,625 times 2^6, so every 2^26 milliseconds add exactly 15,625 to the high half.
    const coarse = Math.floor(value / 2 ** 26);
    const fine = (value - coarse * 2 ** 26) * 1e6;
    const high = coarse * 15_625 + Math.floor(fine / HALF);
    times[2 * at] = fine;
    times[2 * at + 1] = high;
    if (high !== (high | 0)) setTime(times, at, clampNanos(toNanos(value)));
  }
  return times;
}

/** The distinct times of two sorted columns, in order. */
export function union(a: Times, b: Times): Times {
  const [aCount, bCount] = [countOf(a), countOf(b)];
  const out = newTimes(aCount + bCount);
  let [i, j, count] = [0, 0, 0];
  while (i < aCount && j < bCount) {
    const order = difference(a, i, b, j);
    if (order <= 0) copyTime(a, i++, out, count++);
    else copyTime(b, j, out, count++);
    if (order >= 0) j++;
  }
  const rest = i < aCount ? sliceTimes(a, i, aCount) : sliceTimes(b, j, bCount);
  out.set(rest, 2 * count);
  return sliceTimes(out, 0, count + countOf(rest));
}
