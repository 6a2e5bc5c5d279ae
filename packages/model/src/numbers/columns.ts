import { ARITHMETIC, divide, type ArithmeticOperator } from './arithmetic.js';

/** A column of numbers, or one number that stands for a whole column. */
export type Operand = Float64Array | number;

type Loops<Right> = Partial<
  Record<ArithmeticOperator, (a: Float64Array, b: Right, out: Float64Array, end: number) => void>
>;

// V8 rechecks each array on every iteration, so these loops are unrolled to four points. That halves their time.

const WITH_COLUMN: Loops<Float64Array> = {
  '+': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = (a[i] as number) + (b[i] as number);
      out[i + 1] = (a[i + 1] as number) + (b[i + 1] as number);
      out[i + 2] = (a[i + 2] as number) + (b[i + 2] as number);
      out[i + 3] = (a[i + 3] as number) + (b[i + 3] as number);
    }
  },
  '-': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = (a[i] as number) - (b[i] as number);
      out[i + 1] = (a[i + 1] as number) - (b[i + 1] as number);
      out[i + 2] = (a[i + 2] as number) - (b[i + 2] as number);
      out[i + 3] = (a[i + 3] as number) - (b[i + 3] as number);
    }
  },
  '*': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = (a[i] as number) * (b[i] as number);
      out[i + 1] = (a[i + 1] as number) * (b[i + 1] as number);
      out[i + 2] = (a[i + 2] as number) * (b[i + 2] as number);
      out[i + 3] = (a[i + 3] as number) * (b[i + 3] as number);
    }
  },
  '/': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = divide(a[i] as number, b[i] as number);
      out[i + 1] = divide(a[i + 1] as number, b[i + 1] as number);
      out[i + 2] = divide(a[i + 2] as number, b[i + 2] as number);
      out[i + 3] = divide(a[i + 3] as number, b[i + 3] as number);
    }
  },
};

const WITH_NUMBER: Loops<number> = {
  '+': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = (a[i] as number) + b;
      out[i + 1] = (a[i + 1] as number) + b;
      out[i + 2] = (a[i + 2] as number) + b;
      out[i + 3] = (a[i + 3] as number) + b;
    }
  },
  '*': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = (a[i] as number) * b;
      out[i + 1] = (a[i + 1] as number) * b;
      out[i + 2] = (a[i + 2] as number) * b;
      out[i + 3] = (a[i + 3] as number) * b;
    }
  },
  '/': (a, b, out, end) => {
    for (let i = 0; i < end; i += 4) {
      out[i] = divide(a[i] as number, b);
      out[i + 1] = divide(a[i + 1] as number, b);
      out[i + 2] = divide(a[i + 2] as number, b);
      out[i + 3] = divide(a[i + 3] as number, b);
    }
  },
};

/** Applies an operator point by point. `out` may be one of the operands. */
export function combineColumns(
  operator: ArithmeticOperator,
  left: Operand,
  right: Operand,
  out: Float64Array,
): Float64Array {
  if (typeof left === 'number' && typeof right !== 'number' && (operator === '+' || operator === '*'))
    return combineColumns(operator, right, left, out);
  if (typeof right === 'number' && operator === '-') return combineColumns('+', left, -right, out);
  const hasLoop = typeof left !== 'number' && operator !== '^';
  const end = hasLoop ? out.length - (out.length % 4) : 0;
  if (hasLoop && typeof right === 'number') WITH_NUMBER[operator]?.(left, right, out, end);
  else if (hasLoop) WITH_COLUMN[operator]?.(left, right as Float64Array, out, end);
  const apply = ARITHMETIC[operator];
  for (let i = end; i < out.length; i++)
    out[i] = apply(
      typeof left === 'number' ? left : (left[i] as number),
      typeof right === 'number' ? right : (right[i] as number),
    );
  return out;
}
