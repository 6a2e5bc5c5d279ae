export type ArithmeticOperator = '+' | '-' | '*' | '/' | '^';

/** Dividing by zero gives the missing value. */
export const divide = (a: number, b: number): number => (b === 0 ? NaN : a / b);

/** A missing base stays missing even to the power 0, and a negative power of zero is a division by zero. */
export const power = (a: number, b: number): number => (Number.isNaN(a) || (a === 0 && b < 0) ? NaN : a ** b);

export const ARITHMETIC: Readonly<Record<ArithmeticOperator, (a: number, b: number) => number>> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': divide,
  '^': power,
};

/** A column of numbers, or one number that stands for a whole column. */
export type Operand = Float64Array | number;

/** Applies an operator along columns. Each has a loop of its own, as a call for each point would cost far more. */
export function combineColumns(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  length: number,
): Float64Array {
  const out = new Float64Array(length);
  // A lone number is read again and again, through a mask that turns every position into 0.
  const [a, aMask] = typeof left === 'number' ? [Float64Array.of(left), 0] : [left, -1];
  const [b, bMask] = typeof right === 'number' ? [Float64Array.of(right), 0] : [right, -1];
  switch (operator) {
    case '+':
      for (let i = 0; i < length; i++) out[i] = (a[i & aMask] as number) + (b[i & bMask] as number);
      break;
    case '-':
      for (let i = 0; i < length; i++) out[i] = (a[i & aMask] as number) - (b[i & bMask] as number);
      break;
    case '*':
      for (let i = 0; i < length; i++) out[i] = (a[i & aMask] as number) * (b[i & bMask] as number);
      break;
    case '/':
      for (let i = 0; i < length; i++) out[i] = divide(a[i & aMask] as number, b[i & bMask] as number);
      break;
    case '^':
      for (let i = 0; i < length; i++) out[i] = power(a[i & aMask] as number, b[i & bMask] as number);
      break;
  }
  return out;
}
