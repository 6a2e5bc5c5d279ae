import quickselect from 'quickselect';
import { divide } from '../numbers/arithmetic.js';

// Each statistic here takes a sample, and returns NaN if the sample holds a missing value or is too small.

/** A running total that carries its rounding error along (Neumaier), so a long sum is as exact as a short one. */
export class Total {
  private sum = 0;
  private lost = 0;

  add(value: number): void {
    const next = this.sum + value;
    this.lost += Math.abs(this.sum) >= Math.abs(value) ? this.sum - next + value : value - next + this.sum;
    this.sum = next;
  }

  get value(): number {
    return Number.isFinite(this.sum) ? this.sum + this.lost : this.sum;
  }
}

/** It adds as `Total` does. Knuth's form of the rounding error gives the same number without a branch. */
export function sum(sample: Float64Array): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < sample.length; i++) {
    const term = sample[i] as number;
    const next = total + term;
    const added = next - total;
    lost += total - (next - added) + (term - added);
    total = next;
  }
  return Number.isFinite(lost) ? total + lost : total;
}

export const mean = (sample: Float64Array): number => sum(sample) / sample.length;

export function min(sample: Float64Array): number {
  let least = sample[0] ?? NaN;
  for (let i = 1; i < sample.length; i++) least = Math.min(least, sample[i] as number);
  return least;
}

export function max(sample: Float64Array): number {
  let most = sample[0] ?? NaN;
  for (let i = 1; i < sample.length; i++) most = Math.max(most, sample[i] as number);
  return most;
}

/**
 * The sum of a power of the distances from a centre. Centring first keeps large, close values from cancelling. It adds
 * as `Total` does, but in local variables, which is several times as fast.
 */
function moment(sample: Float64Array, centre: number, order: 2 | 3 | 4): number {
  let total = 0;
  let lost = 0;
  for (let i = 0; i < sample.length; i++) {
    const distance = (sample[i] as number) - centre;
    const square = distance * distance;
    const term = order === 2 ? square : order === 3 ? square * distance : square * square;
    const next = total + term;
    lost += Math.abs(total) >= Math.abs(term) ? total - next + term : term - next + total;
    total = next;
  }
  return Number.isFinite(total) ? total + lost : total;
}

/** The mean, made exact for a constant sample so that its spread is exactly 0. */
export function centreOf(sample: Float64Array): number {
  const first = sample[0] ?? NaN;
  return sample.every((value) => value === first) ? first : mean(sample);
}

export const sumOfSquares = (sample: Float64Array): number => moment(sample, 0, 2);

export const quadraticMean = (sample: Float64Array): number => Math.sqrt(sumOfSquares(sample) / sample.length);

export const geometricMean = (sample: Float64Array): number => Math.exp(mean(sample.map(Math.log)));

export const populationVariance = (sample: Float64Array): number => moment(sample, centreOf(sample), 2) / sample.length;

export const variance = (sample: Float64Array): number =>
  sample.length < 2 ? NaN : moment(sample, centreOf(sample), 2) / (sample.length - 1);

export const standardDeviation = (sample: Float64Array): number => Math.sqrt(variance(sample));

/** The adjusted Fisher-Pearson coefficient. */
export function skewness(sample: Float64Array): number {
  const n = sample.length;
  if (n < 3) return NaN;
  return ((n / ((n - 1) * (n - 2))) * moment(sample, centreOf(sample), 3)) / variance(sample) ** 1.5;
}

/** The excess over a normal distribution's, corrected for the sample's size. */
export function kurtosis(sample: Float64Array): number {
  const n = sample.length;
  if (n < 4) return NaN;
  const standardised = moment(sample, centreOf(sample), 4) / variance(sample) ** 2;
  return (((n * (n + 1)) / (n - 1)) * standardised - 3 * (n - 1) ** 2) / ((n - 2) * (n - 3));
}

/** Interpolates between the two nearest ranks, with the least value at 0 percent and the greatest at 100. */
export function percentile(sample: Float64Array, percent: number): number {
  const sorted = sample.toSorted();
  if (Number.isNaN(sorted.at(-1) ?? NaN)) return NaN;
  const rank = ((sorted.length - 1) * percent) / 100;
  const [below, above] = [sorted[Math.floor(rank)] as number, sorted[Math.ceil(rank)] as number];
  return below === above ? below : below + (above - below) * (rank - Math.floor(rank));
}

/** Halfway between two numbers. Halving first keeps the largest ones from overflowing. */
export const midpoint = (a: number, b: number): number => (a === b ? a : a / 2 + b / 2);

export function median(sample: Float64Array): number {
  if (sample.length === 0 || sample.includes(NaN)) return NaN;
  const [values, middle] = [sample.slice(), sample.length >> 1];
  select(values, middle);
  const upper = values[middle] as number;
  return sample.length % 2 === 1 ? upper : midpoint(max(values.subarray(0, middle)), upper);
}

/** Moves the value of a rank to that position, with no greater value before it and no lesser after. None may be NaN. */
export function select(values: Float64Array, rank: number): void {
  quickselect(values as unknown as number[], rank);
}

/** It is missing if the weights add up to 0. */
export function weightedMean(sample: Float64Array, weights: Float64Array): number {
  const products = new Total();
  for (let i = 0; i < sample.length; i++) products.add((sample[i] as number) * (weights[i] as number));
  return divide(products.value, sum(weights));
}
