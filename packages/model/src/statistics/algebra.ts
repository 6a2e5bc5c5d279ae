import { CholeskyDecomposition, Matrix, SingularValueDecomposition } from 'ml-matrix';

// Linear algebra. It has a module of its own so that the build can load the library on demand.

export interface LinearFit {
  readonly parameters: number[];
  /** The diagonal of the inverse of X'X, after whitening. */
  readonly scales: number[];
  readonly squaredErrors: number;
}

/**
 * Least squares, weighted by the inverse of the errors' covariance if that is given. If there is no unique solution,
 * returns the reason.
 */
export function leastSquares(
  x: number[][],
  y: number[],
  covariance: number[][] | undefined,
): LinearFit | 'collinear' | 'indefinite' {
  let [design, target] = [new Matrix(x), Matrix.columnVector(y)];
  if (covariance) {
    const matrix = new Matrix(covariance);
    const factors = matrix.isSymmetric() ? new CholeskyDecomposition(matrix) : undefined;
    if (!factors?.isPositiveDefinite()) return 'indefinite';
    const whitening = factors.lowerTriangularMatrix.transpose();
    [design, target] = [whitening.mmul(factors.solve(design)), whitening.mmul(factors.solve(target))];
  }
  // Scaling the columns to unit length makes the rank test independent of their units.
  const lengths = Array.from({ length: design.columns }, (_, column) => design.getColumnVector(column).norm());
  if (lengths.includes(0)) return 'collinear';
  const parts = new SingularValueDecomposition(design.clone().divRowVector(lengths));
  const { diagonal, leftSingularVectors: left, rightSingularVectors: right } = parts;
  if (!(parts.condition < 1e12)) return 'collinear';
  const spread = right.clone().divRowVector(diagonal).divColumnVector(lengths);
  const parameters = spread.mmul(left.transpose().mmul(target));
  return {
    parameters: parameters.getColumn(0),
    scales: lengths.map((_, row) => spread.getRowVector(row).norm() ** 2),
    squaredErrors: target.sub(design.mmul(parameters)).norm() ** 2,
  };
}
