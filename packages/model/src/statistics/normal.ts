import erfc from '@stdlib/math-base-special-erfc';

// The normal distribution. It has a module of its own so that the build can load it on demand.

export const normalCdf = (x: number): number => erfc(-x / Math.SQRT2) / 2;
