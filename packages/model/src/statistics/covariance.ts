/** The sums of squares and products of two columns' deviations, over the rows in which both have a value. */
function comoments(a: ArrayLike<number>, b: ArrayLike<number>): { count: number; aa: number; ab: number; bb: number } {
  let [count, meanA, meanB, aa, ab, bb] = [0, 0, 0, 0, 0, 0];
  for (let at = 0; at < a.length; at++) {
    const [x, y] = [a[at] as number, b[at] as number];
    if (Number.isNaN(x) || Number.isNaN(y)) continue;
    const [dx, dy] = [x - meanA, y - meanB];
    meanA += dx / ++count;
    meanB += dy / count;
    aa += dx * (x - meanA);
    ab += dx * (y - meanB);
    bb += dy * (y - meanB);
  }
  return { count, aa, ab, bb };
}

/** Pearson's correlation. It is missing if either column is constant. */
export function correlation(a: ArrayLike<number>, b: ArrayLike<number>): number {
  const { aa, ab, bb } = comoments(a, b);
  return aa === 0 || bb === 0 ? NaN : Math.max(-1, Math.min(1, ab / Math.sqrt(aa * bb)));
}

export function covariance(a: ArrayLike<number>, b: ArrayLike<number>, isSample: boolean): number {
  const { count, ab } = comoments(a, b);
  return count > Number(isSample) ? ab / (count - Number(isSample)) : NaN;
}
