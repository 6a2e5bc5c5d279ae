import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ROUNDING_MODES, simpleRegression, toFixed } from '../src/index.js';

const INTL_MODES = {
  up: 'expand',
  down: 'trunc',
  ceiling: 'ceil',
  floor: 'floor',
  half_up: 'halfExpand',
  half_down: 'halfTrunc',
  half_even: 'halfEven',
};

test('rounding agrees with Intl on the decimal text of a number', () => {
  const decimalNumbers = fc
    .tuple(fc.integer({ min: -99999, max: 99999 }), fc.nat(8))
    .map(([digits, places]) => Number(`${digits}e-${places}`));
  const numbers = fc.oneof(decimalNumbers, fc.double({ noNaN: true, noDefaultInfinity: true }));
  fc.assert(
    fc.property(numbers, fc.nat(7), fc.constantFrom(...ROUNDING_MODES), (value, decimals, mode) => {
      const digits = { minimumFractionDigits: decimals, maximumFractionDigits: decimals };
      const intl = new Intl.NumberFormat('en', {
        ...digits,
        roundingMode: INTL_MODES[mode],
        useGrouping: false,
        signDisplay: 'negative',
      });
      expect(toFixed(value, { decimals, mode })).toBe(intl.format(String(value)));
    }),
    { numRuns: 3000 },
  );
});

test('a regression has the figures of a calculation by hand', () => {
  // Sxx = 5, Sxy = 4 and Syy = 5. With two degrees of freedom p = 1 - t / sqrt(t² + 2), and t(0.975) = 4.302653.
  const expected = {
    N: 4,
    R: 0.8,
    RSquare: 0.64,
    XSumSquares: 5,
    slope: 0.8,
    intercept: 0.5,
    significance: 0.2,
    sumOfCrossProducts: 4,
    totalSumSquares: 5,
    regressionSumSquares: 3.2,
    sumSquaredErrors: 1.8,
    meanSquareError: 0.9,
    slopeStdErr: 0.18 ** 0.5,
    interceptStdErr: 1.35 ** 0.5,
    slopeConfidenceInterval: 4.302653 * 0.18 ** 0.5,
  };
  expect(simpleRegression(Float64Array.of(1, 2, 3, 4), Float64Array.of(1, 3, 2, 4))).toEqual(
    Object.fromEntries(Object.entries(expected).map(([name, value]) => [name, expect.closeTo(value, 6)])),
  );
});
