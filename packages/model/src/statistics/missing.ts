/** What a statistic does with a missing value: skip it, use it and so become missing, or substitute a number. */
export type MissingPolicy = 'ignore' | 'use' | number;

/** The column with the policy's number in place of each missing value, if the policy has one. */
export function substituted(values: Float64Array, policy: MissingPolicy): Float64Array {
  return typeof policy === 'number' ? values.map((value) => (Number.isNaN(value) ? policy : value)) : values;
}

/**
 * The values that a statistic uses under the policy. It is the column itself if nothing is missing, and a view of it if
 * only its start is, as after a moving window.
 */
export function sampleOf(values: Float64Array, policy: MissingPolicy): Float64Array {
  if (policy === 'use' || !values.includes(NaN)) return values;
  if (policy !== 'ignore') return substituted(values, policy);
  let first = 0;
  while (Number.isNaN(values[first])) first++;
  const rest = values.subarray(first);
  if (!rest.includes(NaN)) return rest;
  // Memory that is never written costs nothing, so one pass into a whole column beats counting first.
  const sample = new Float64Array(rest.length);
  let count = 0;
  for (let i = 0; i < rest.length; i++) {
    const value = rest[i] as number;
    sample[count] = value;
    count += +(value === value);
  }
  return sample.subarray(0, count);
}

/** The rows of two columns that a statistic of pairs uses under the policy. */
export function pairedSample(a: Float64Array, b: Float64Array, policy: MissingPolicy): [Float64Array, Float64Array] {
  if (policy !== 'ignore' || !(a.includes(NaN) || b.includes(NaN)))
    return [substituted(a, policy), substituted(b, policy)];
  const isWhole = (_: number, at: number): boolean => !Number.isNaN(a[at]) && !Number.isNaN(b[at]);
  return [a.filter(isWhole), b.filter(isWhole)];
}
