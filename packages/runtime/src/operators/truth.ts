import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { isMask } from '../values/series.js';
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
  if (isMask(value))
    throw problem(
      'badOperands',
      'A mask has an answer for each point, not one',
      'Write any(mask) or all(mask). To choose at each point, write iif(mask, a, b).',
    );
  return value !== false && value !== null && !Number.isNaN(value);
}
