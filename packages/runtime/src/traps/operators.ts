import { Duration, Moment, Zone, type Series } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { ADDED_IN_UTC } from './added-in-utc.js';
import { BAD_PERIOD_CODE } from './bad-period-code.js';
import { OFFSET_OVER_CLOCK_CHANGE } from './clock-change.js';
import { JOINED_DATE } from './joined-date.js';
import { MIXED_CALENDARS } from './mixed-calendars.js';
import { MIXED_MEASURES } from './mixed-measures.js';
import { PRICE_IN_OTHER_UNITS } from './power-for-energy.js';
import type { Trap } from './trap.js';
import { WHOLE_COMPARISON } from './whole-comparison.js';
import { ZONELESS_INDEX, ZONELESS_RANGE } from './zoneless-time.js';

// The traps of each operator. Those of a built-in are part of its signature.

const COMBINED = [MIXED_CALENDARS, MIXED_MEASURES];

export const BINARY_TRAPS: Partial<Record<ast.Binary['operator'], readonly Trap[]>> = {
  '+': [...COMBINED, ADDED_IN_UTC, JOINED_DATE],
  '-': [...COMBINED, ADDED_IN_UTC],
  '*': [MIXED_CALENDARS, PRICE_IN_OTHER_UNITS],
  '/': [MIXED_CALENDARS],
  '^': [MIXED_CALENDARS],
  '<': COMBINED,
  '<=': COMBINED,
  '>': COMBINED,
  '>=': COMBINED,
  '=': [WHOLE_COMPARISON],
  '==': [WHOLE_COMPARISON],
  '!=': [WHOLE_COMPARISON],
};

/** For `and` and `or` on masks. */
export const MASK_TRAPS: readonly Trap[] = [MIXED_CALENDARS];
/** For `mask ? a : b`, and a call that picks from its arguments at each point. */
export const CHOICE_TRAPS: readonly Trap[] = COMBINED;
export const INDEX_TRAPS: readonly Trap[] = [ZONELESS_INDEX, BAD_PERIOD_CODE];
/** For an element that is written to, or through. */
export const WRITE_TRAPS: readonly Trap[] = [ZONELESS_INDEX];
export const OFFSET_TRAPS: readonly Trap[] = [OFFSET_OVER_CLOCK_CHANGE];
export const RANGE_TRAPS: readonly Trap[] = [ZONELESS_RANGE];

const [OF_DATES, OF_TEXT] = [[ADDED_IN_UTC], [JOINED_DATE]];

const areAlike = ({ calendar, attributes }: Series, other: Series): boolean =>
  calendar === other.calendar &&
  attributes.currency === other.attributes.currency &&
  attributes.units === other.attributes.units;

/** Those of `BINARY_TRAPS` that these values may fall into. It quickly rules out the operands of most loops. */
export function binaryTrapsFor(operator: ast.Binary['operator'], a: Value, b: Value): readonly Trap[] | undefined {
  if (typeof a === 'string')
    return operator === '+' &&
      (typeof b === 'number' ? a.length === 10 : typeof b === 'object' && b instanceof Duration)
      ? OF_TEXT
      : undefined;
  if (a instanceof Moment)
    return typeof a.writtenIn === 'object' && a.writtenIn !== Zone.UTC && (operator === '+' || operator === '-')
      ? OF_DATES
      : undefined;
  if (a instanceof SeriesValue && b instanceof SeriesValue && areAlike(a.series, b.series)) return undefined;
  return a instanceof PropertyHolder || b instanceof PropertyHolder || a instanceof Duration
    ? BINARY_TRAPS[operator]
    : undefined;
}

/** Likewise for `INDEX_TRAPS`. */
export function indexTrapsFor(owner: Value, key: Value): readonly Trap[] | undefined {
  if (typeof key !== 'string')
    return key instanceof Moment && typeof key.writtenIn === 'string' ? WRITE_TRAPS : undefined;
  return owner instanceof ObjectValue ? undefined : INDEX_TRAPS;
}
