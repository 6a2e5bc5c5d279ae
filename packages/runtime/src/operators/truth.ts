import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { unwrap, type Value } from '../values/value.js';

/** A condition asks whether a value is true or is there at all, so only `false`, `null` and the missing value fail. */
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
