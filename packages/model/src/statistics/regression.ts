import { centreOf, Total } from './descriptive.js';
import { studentCdf, studentQuantile } from './student.js';

/** The least-squares line through some points, under the names that scripts read. */
export interface Regression {
  readonly N: number;
  readonly R: number;
  readonly RSquare: number;
  readonly XSumSquares: number;
  readonly intercept: number;
  readonly interceptStdErr: number;
  readonly meanSquareError: number;
  readonly regressionSumSquares: number;
  /** The two-sided p-value of the slope. */
  readonly significance: number;
  readonly slope: number;
  /** Half the width of the slope's 95% confidence interval. */
  readonly slopeConfidenceInterval: number;
  readonly slopeStdErr: number;
  readonly sumOfCrossProducts: number;
  readonly sumSquaredErrors: number;
  readonly totalSumSquares: number;
}

export function simpleRegression(x: Float64Array, y: Float64Array): Regression {
  const n = x.length;
  const [xMean, yMean] = [centreOf(x), centreOf(y)];
  const sumOf = (term: (dx: number, dy: number) => number): number => {
    const total = new Total();
    for (let i = 0; i < n; i++) total.add(term((x[i] as number) - xMean, (y[i] as number) - yMean));
    return total.value;
  };
  const [xx, xy, yy] = [sumOf((dx) => dx * dx), sumOf((dx, dy) => dx * dy), sumOf((_, dy) => dy * dy)];
  const slope = xy / xx;
  const errors = sumOf((dx, dy) => (dy - slope * dx) ** 2);
  const freedom = n > 2 ? n - 2 : NaN;
  const meanSquareError = errors / freedom;
  const slopeStdErr = Math.sqrt(meanSquareError / xx);
  const R = Math.max(-1, Math.min(1, xy / Math.sqrt(xx * yy)));
  const t = Math.abs(slope) / slopeStdErr;
  return {
    N: n,
    R,
    RSquare: R * R,
    XSumSquares: xx,
    intercept: yMean - slope * xMean,
    interceptStdErr: Math.sqrt(meanSquareError * (1 / n + (xMean * xMean) / xx)),
    meanSquareError,
    regressionSumSquares: slope * xy,
    significance: t === Infinity ? 0 : 2 * studentCdf(-t, freedom),
    slope,
    slopeConfidenceInterval: slopeStdErr * studentQuantile(0.975, freedom),
    slopeStdErr,
    sumOfCrossProducts: xy,
    sumSquaredErrors: errors,
    totalSumSquares: yy,
  };
}
