import type Cdf from '@stdlib/stats-base-dists-t-cdf';
import type Quantile from '@stdlib/stats-base-dists-t-quantile';

// Student's t distribution. The libraries are required on first use, as loading them would slow every start.

export const studentCdf = (t: number, freedom: number): number =>
  (require('@stdlib/stats-base-dists-t-cdf') as typeof Cdf)(t, freedom);

export const studentQuantile = (probability: number, freedom: number): number =>
  (require('@stdlib/stats-base-dists-t-quantile') as typeof Quantile)(probability, freedom);
