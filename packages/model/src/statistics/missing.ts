/** What a statistic does with a missing value: skip it, take it in and become missing, or use a number instead. */
export type MissingPolicy = 'ignore' | 'use' | number;

/** The column with the policy's number in place of each missing value, if the policy has one. */
export function substituted(values: Float64Array, policy: MissingPolicy): Float64Array {
  return typeof policy === 'number' ? values.map((value) => (Number.isNaN(value) ? policy : value)) : values;
}

/** The values that a statistic takes in. It is the column itself if nothing is missing. */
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

/** A statistic is missing if a value is, so the usual column, which has no gap, needs no search for one. */
export function summarised(
  values: Float64Array,
  statistic: (sample: Float64Array) => number,
  policy: MissingPolicy,
): number {
  const whole = statistic(values);
  const sample = Number.isNaN(whole) ? sampleOf(values, policy) : values;
  return sample === values ? whole : statistic(sample);
}
