import { problem } from '../problems.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** Converts a whole number to a value: a float if that is exact, and otherwise a 64-bit `bigint` (an instant). */
export function wholeNumber(value: bigint): number | bigint {
  if (value >= -SAFE && value <= SAFE) return Number(value);
  if (BigInt.asIntN(64, value) === value) return value;
  const digits = String(value).replace(/^(.{40}).+/, '$1...');
  const hint = 'A whole number past 2^53 is a nanosecond instant. For a large quantity, write a float such as 1e20.';
  throw problem('overflow', `${digits} does not fit in 64 bits`, hint);
}

/** The value of a number as it is written in a script. */
export function numberOf(text: string): number | bigint {
  const value = Number(text);
  return Number.isSafeInteger(value) || !/^-?\d+$/.test(text) ? value + 0 : wholeNumber(BigInt(text));
}
