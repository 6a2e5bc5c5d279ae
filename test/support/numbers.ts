import { expect } from 'vitest';
import { execute } from './execute.js';

/** Runs a script, and returns what it prints as numbers. The brackets of a list are left out. */
export function numbersFrom(script: string) {
  const { output, error } = execute(`set precision 20\n${script}`);
  expect(error).toBeUndefined();
  return output.split('\n').flatMap((line) => (/^[[\]]$/.test(line) ? [] : Number(line)));
}

/** A missing value must be missing on both sides. `tolerance` is absolute, plus a relative 1e-12. */
export function expectClose(actual: ArrayLike<number>, expected: readonly number[], tolerance = 0) {
  const isClose = (value: number, wanted: number) =>
    Object.is(value + 0, wanted + 0) ||
    (Number.isFinite(wanted) && Math.abs(value - wanted) <= tolerance + 1e-12 * Math.abs(wanted));
  const wrong = expected.findIndex((wanted, at) => !isClose(actual[at], wanted));
  expect({ length: actual.length, wrong, value: actual[wrong] }).toEqual({
    length: expected.length,
    wrong,
    value: expected[wrong],
  });
}
