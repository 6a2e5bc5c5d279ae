/**
 * Interpolates between points whose x values rise, by straight lines or a natural cubic spline. The curve is flat
 * before the first point and after the last, and is fastest when evaluated at x values in order.
 */
export function spline(xs: Float64Array, ys: Float64Array, kind: 'linear' | 'cubic'): (x: number) => number {
  const last = xs.length - 1;
  const bends = kind === 'cubic' ? secondDerivatives(xs, ys) : new Float64Array(xs.length);
  let piece = 0;
  return (x) => {
    if (last < 0) return NaN;
    if (x <= (xs[0] as number)) return ys[0] as number;
    if (x >= (xs[last] as number)) return ys[last] as number;
    while (x < (xs[piece] as number)) piece--;
    while (x >= (xs[piece + 1] as number)) piece++;
    const width = (xs[piece + 1] as number) - (xs[piece] as number);
    const right = (x - (xs[piece] as number)) / width;
    const left = 1 - right;
    const line = (ys[piece] as number) + ((ys[piece + 1] as number) - (ys[piece] as number)) * right;
    const bend = (left ** 3 - left) * (bends[piece] as number) + (right ** 3 - right) * (bends[piece + 1] as number);
    return line + (bend * width * width) / 6;
  };
}

/** Solves the spline's tridiagonal system, with a second derivative of 0 at both ends. */
function secondDerivatives(xs: Float64Array, ys: Float64Array): Float64Array {
  const bends = new Float64Array(xs.length);
  const factors = new Float64Array(xs.length);
  const width = (i: number): number => (xs[i + 1] as number) - (xs[i] as number);
  const slope = (i: number): number => ((ys[i + 1] as number) - (ys[i] as number)) / width(i);
  for (let i = 1; i < xs.length - 1; i++) {
    const pivot = 2 * (width(i - 1) + width(i)) - width(i - 1) * (factors[i - 1] as number);
    factors[i] = width(i) / pivot;
    bends[i] = (6 * (slope(i) - slope(i - 1)) - width(i - 1) * (bends[i - 1] as number)) / pivot;
  }
  for (let i = xs.length - 2; i > 0; i--) {
    bends[i] = (bends[i] as number) - (factors[i] as number) * (bends[i + 1] as number);
  }
  return bends;
}
