import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { unwrap, type Value } from '../values/value.js';

/** Only `false`, `null` and the missing value are false, so a condition also tests whether a value is present. */
export function isTrue(condition: Value): boolean {
  const value = unwrap(condition);
  if (value instanceof CurveValue && value.isComparison)
    throw problem(
      'badOperands',
      'A comparison of curves has an answer for each contract, not one',
      'Use iif, or compare one contract, as in curve["M01"] > 0.',
    );
  return value !== false && value !== null && !Number.isNaN(value);
}
