import type { Operand } from './columns.js';

// The loops behind masks, whose columns hold 1 for true, 0 for false and NaN for unknown. They avoid branches that
// depend on the data, which a processor would mispredict. `out` may be one of the operands.

export type Ordering = '<' | '<=' | '>' | '>=';

/** A number acts as a column of one value that is read with a stride of 0. */
const strided = (operand: Operand): [column: Float64Array, stride: number] =>
  typeof operand === 'number' ? [Float64Array.of(operand), 0] : [operand, 1];

export function compareColumns(
  operator: Ordering | '==',
  left: Operand,
  right: Operand,
  out: Float64Array,
): Float64Array {
  const [[a, aStride], [b, bStride]] = [strided(left), strided(right)];
  const [below, equal, above] = [/</, /=/, />/].map((part) => Number(part.test(operator))) as [number, number, number];
  for (let i = 0; i < out.length; i++) {
    const x = a[i * aStride] as number;
    const y = b[i * bStride] as number;
    const isBelow = +(x < y);
    const isEqual = +(x === y);
    const isAbove = +(x > y);
    // If none of the three holds, a side is missing.
    out[i] = (isBelow | isEqual | isAbove) === 0 ? x + y : (isBelow & below) | (isEqual & equal) | (isAbove & above);
  }
  return out;
}

/** Three-valued logic: `unknown or true` is true, `unknown and false` is false, and `unknown and true` is unknown. */
export function connectColumns(operator: 'and' | 'or', left: Operand, right: Operand, out: Float64Array): Float64Array {
  const [[a, aStride], [b, bStride]] = [strided(left), strided(right)];
  const decisive = Number(operator === 'or');
  for (let i = 0; i < out.length; i++) {
    const x = a[i * aStride] as number;
    const y = b[i * bStride] as number;
    const both = x * y;
    if (!Number.isNaN(both)) out[i] = both + decisive * (x + y - 2 * both);
    else out[i] = x === decisive || y === decisive ? decisive : both;
  }
  return out;
}

/** Takes `whenTrue` where the mask is 1, and `whenFalse` where it is 0. */
export function chooseColumns(
  mask: Float64Array,
  whenTrue: Operand,
  whenFalse: Operand,
  out: Float64Array,
): Float64Array {
  const [[a, aStride], [b, bStride]] = [strided(whenTrue), strided(whenFalse)];
  const choices = new Float64Array(2);
  for (let i = 0; i < out.length; i++) {
    const bit = mask[i] as number;
    choices[0] = b[i * bStride] as number;
    choices[1] = a[i * aStride] as number;
    out[i] = Number.isNaN(bit) ? bit : (choices[bit | 0] as number);
  }
  return out;
}
