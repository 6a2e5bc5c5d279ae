import { combineColumns, countOf, HALF, highAt, lowAt, type ArithmeticOperator, type Times } from '@odsl/model';

/**
 * A column of a lens's numbers, in which NaN is null. A nanosecond instant does not fit in one float, so a column with
 * instants holds each number exactly as a sum: a multiple of 2^32 in `high`, and the rest in `low`.
 */
export interface Numbers {
  readonly low: Float64Array;
  readonly high?: Float64Array | undefined;
}

export function constant(value: number | bigint, length: number): Numbers {
  const filled = (each: number): Float64Array => new Float64Array(length).fill(each);
  if (typeof value === 'number') return { low: filled(value) };
  return { low: filled(Number(BigInt.asUintN(32, value))), high: filled(Number(value >> 32n) * HALF) };
}

export function instants(times: Times): Numbers {
  const [low, high] = [new Float64Array(countOf(times)), new Float64Array(countOf(times))];
  for (let at = 0; at < low.length; at++) {
    low[at] = lowAt(times, at);
    high[at] = highAt(times, at) * HALF;
  }
  return { low, high };
}

export const floats = ({ low, high }: Numbers): Float64Array =>
  high ? combineColumns('+', high, low, new Float64Array(low.length)) : low;

/** As in a script, `+` and `-` are exact among instants and whole numbers, and all else is done in floats. */
export function calculate(operator: ArithmeticOperator, left: Numbers, right: Numbers): Numbers {
  if ((left.high ?? right.high) && (operator === '+' || operator === '-'))
    return sum(left, right, operator === '+' ? 1 : -1);
  return { low: combineColumns(operator, floats(left), floats(right), new Float64Array(left.low.length)) };
}

function sum(left: Numbers, right: Numbers, sign: 1 | -1): Numbers {
  const [low, high] = [new Float64Array(left.low.length), new Float64Array(left.low.length)];
  for (let at = 0; at < low.length; at++) {
    const [a, aHigh] = [left.low[at] as number, left.high?.[at] ?? 0];
    const [b, bHigh] = [sign * (right.low[at] as number), sign * (right.high?.[at] ?? 0)];
    if (Number.isInteger(a) && Number.isInteger(b)) {
      const [aCarry, bCarry] = [Math.trunc(a / HALF) * HALF, Math.trunc(b / HALF) * HALF];
      high[at] = aHigh + aCarry + (bHigh + bCarry);
      low[at] = a - aCarry + (b - bCarry);
    } else {
      low[at] = aHigh + a + (bHigh + b);
    }
  }
  return { low, high };
}

/**
 * 1 where `test` holds, 0 where it does not, and null where either number is null. Instants are compared by their exact
 * difference.
 */
export function compare(test: (a: number, b: number) => boolean, left: Numbers, right: Numbers): Numbers {
  const [a, b] = (left.high ?? right.high) ? [floats(sum(left, right, -1)), undefined] : [left.low, right.low];
  return {
    low: a.map((x, at) => {
      const y = b?.[at] ?? 0;
      return Number.isNaN(x) || Number.isNaN(y) ? NaN : Number(test(x, y));
    }),
  };
}

/** Three-valued logic, in which null means unknown: `null or 1` is 1, `null and 0` is 0, and `null and 1` is null. */
export function logical(operator: 'and' | 'or', left: Numbers, right: Numbers): Numbers {
  const [decisive, b] = [Number(operator === 'or'), floats(right)];
  const truth = (value: number): number => Math.abs(Math.sign(value));
  return {
    low: floats(left).map((x, at) => {
      const y = b[at] as number;
      return truth(x) === decisive || truth(y) === decisive ? decisive : truth(x) * truth(y);
    }),
  };
}

export function choose(takesFirst: (at: number) => boolean, first: Numbers, second: Numbers): Numbers {
  const pick = (part: keyof Numbers): Float64Array =>
    first.low.map((_, at) => (takesFirst(at) ? first : second)[part]?.[at] ?? 0);
  return { low: pick('low'), high: (first.high ?? second.high) && pick('high') };
}

/** `min` or `max`. It selects one of the operands without converting it, so an instant stays exact. */
export function extreme(which: 'min' | 'max', first: Numbers, second: Numbers): Numbers {
  const { low: wins } = compare((a, b) => (which === 'min' ? a <= b : a >= b), first, second);
  return choose((at) => wins[at] === 1 || Number.isNaN(first.low[at]), first, second);
}
