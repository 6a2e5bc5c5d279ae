import { chooseByMask, connectMasks, negateMask, type OdslError, type Pointwise, type Series } from '@odsl/model';
import { problem } from '../problems.js';
import { isMask, SeriesValue } from '../values/series.js';
import { describe, unwrap, type Value } from '../values/value.js';
import { toScalar } from './elements.js';
import { isTrue } from './truth.js';

// `and`, `or`, `not` and `? :`, where an operand is a mask.

export const pointwise = (value: Value): Pointwise => (value instanceof SeriesValue ? value.series : toScalar(value));

/** Any series of booleans will do. So will an empty series, which is what the checker has in place of the real one. */
export function asMask({ series }: SeriesValue): Series {
  if (series.holdsBooleans || series.length === 0) return series;
  throw problem('badValue', 'This series is not a mask', 'Compare it with something, as in `x > 0` or `eq(x, 1)`.');
}

function notAMask(operator: string, value: Value): OdslError {
  const hint = 'Both sides must be masks, or one may be true or false.';
  return problem('badOperands', `Cannot apply ${operator} to a mask and ${describe(value)}`, hint).about(value);
}

/** In `0 < x < 3`, the mask `0 < x` would be compared with 3 as ones and zeros. */
export const chainedComparison = (): OdslError =>
  problem('badOperands', 'Comparisons of a series cannot be chained', 'Join two with `and`, as in x > 0 and x < 3.');

/** The result of `and` or `or`, once the right side has been evaluated. */
export function connect(operator: 'and' | 'or', left: Value, right: Value): Value {
  if (!isMask(left) && !isMask(right)) return isTrue(right);
  const sideOf = (given: Value): Pointwise => {
    const value = unwrap(given);
    if (value instanceof SeriesValue) return asMask(value);
    if (typeof value === 'boolean') return value;
    if (value === null || Number.isNaN(value)) return NaN;
    throw notAMask(operator, value);
  };
  return new SeriesValue(connectMasks(operator, sideOf(left), sideOf(right)));
}

export const negate = (value: Value): Value =>
  isMask(value) ? new SeriesValue(negateMask(value.series)) : !isTrue(value);

export const chooseAtPoints = (mask: SeriesValue, whenTrue: Value, whenFalse: Value): SeriesValue =>
  new SeriesValue(chooseByMask(mask.series, pointwise(whenTrue), pointwise(whenFalse)));
