/** What a statistic does with a missing value: skip it, use it and so become missing, or substitute a number. */
export type MissingPolicy = 'ignore' | 'use' | number;

/** The column with the policy's number in place of each missing value, if the policy has one. */
export function substituted(values: Float64Array, policy: MissingPolicy): Float64Array {
  return typeof policy === 'number' ? values.map((value) => (Number.isNaN(value) ? policy : value)) : values;
}

/** The values that a statistic uses under the policy. Returns the column itself if nothing is missing. */
export function sampleOf(values: Float64Array, policy: MissingPolicy): Float64Array {
  if (policy === 'use') return values;
  let missing = 0;
  for (let i = 0; i < values.length; i++) if (Number.isNaN(values[i])) missing++;
  if (missing === 0) return values;
  if (policy !== 'ignore') return substituted(values, policy);
  const sample = new Float64Array(values.length - missing);
  for (let i = 0, next = 0; i < values.length; i++) if (!Number.isNaN(values[i])) sample[next++] = values[i] as number;
  return sample;
}

/**
 * Applies a statistic under the policy. Any missing value makes a statistic NaN, so the column is searched for missing
 * values only after a NaN result, and the usual column with no gaps is not searched at all.
 */
export function applyStatistic(
  values: Float64Array,
  statistic: (sample: Float64Array) => number,
  policy: MissingPolicy,
): number {
  const whole = statistic(values);
  const sample = Number.isNaN(whole) ? sampleOf(values, policy) : values;
  return sample === values ? whole : statistic(sample);
}

/** The rows of two columns that a statistic of pairs uses under the policy. */
export function pairedSample(a: Float64Array, b: Float64Array, policy: MissingPolicy): [Float64Array, Float64Array] {
  if (policy !== 'ignore' || !(a.includes(NaN) || b.includes(NaN)))
    return [substituted(a, policy), substituted(b, policy)];
  const isWhole = (_: number, at: number): boolean => !Number.isNaN(a[at]) && !Number.isNaN(b[at]);
  return [a.filter(isWhole), b.filter(isWhole)];
}
