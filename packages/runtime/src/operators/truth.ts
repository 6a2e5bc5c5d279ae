import { plain, type Value } from '../values/value.js';

/** A condition asks whether a value is true or is there at all, so only `false`, `null` and the missing value fail. */
export function isTrue(condition: Value): boolean {
  const value = plain(condition);
  return value !== false && value !== null && !Number.isNaN(value);
}
