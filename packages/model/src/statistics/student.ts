import cdf from '@stdlib/stats-base-dists-t-cdf';
import quantile from '@stdlib/stats-base-dists-t-quantile';

// Student's t distribution. It has a module of its own so that the build can load it on demand.

export const studentCdf = (t: number, freedom: number): number => cdf(t, freedom);

export const studentQuantile = (probability: number, freedom: number): number => quantile(probability, freedom);
