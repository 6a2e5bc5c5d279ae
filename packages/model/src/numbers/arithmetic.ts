export type ArithmeticOperator = '+' | '-' | '*' | '/' | '^';

/** Dividing by zero gives the missing value, NaN. That is computed, since a literal `NaN` makes V8 box every result. */
export function divide(a: number, b: number): number {
  const quotient = a / b;
  return b === 0 ? quotient - quotient : quotient;
}

/** A missing base stays missing even to the power 0, and a negative power of zero is a division by zero. */
export const power = (a: number, b: number): number => (Number.isNaN(a) || (a === 0 && b < 0) ? NaN : a ** b);

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': divide,
  '^': power,
};

export const isArithmetic = (operator: string): operator is ArithmeticOperator => Object.hasOwn(ARITHMETIC, operator);
