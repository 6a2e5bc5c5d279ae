import { problem } from '../problems.js';

const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

/** A whole number as a value: a float if that holds it exactly, and otherwise an exact instant of 64 bits. */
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
