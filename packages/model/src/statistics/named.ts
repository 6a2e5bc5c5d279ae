import { max, mean, median, min, standardDeviation, sum, variance } from './descriptive.js';

/** The statistics that a script can name, for a window or a group. */
export const NAMED_STATISTICS = {
  mean,
  sum,
  min,
  max,
  median,
  stdev: standardDeviation,
  var: variance,
  count: (sample: Float64Array): number => sample.length,
} as const;

export type StatisticName = keyof typeof NAMED_STATISTICS;

export const STATISTIC_NAMES = Object.keys(NAMED_STATISTICS) as readonly StatisticName[];
