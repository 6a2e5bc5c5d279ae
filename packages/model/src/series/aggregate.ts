import { max, mean, median, min, sum, weightedMean } from '../statistics/descriptive.js';
import { pairedSample, sampleOf } from '../statistics/missing.js';
import { isMissing, type Observed } from './attributes.js';
import { RegularAxis } from './axis.js';
import { Column } from './column.js';
import type { Scaling } from './scale.js';
import { Series } from './series.js';
import type { TimeMapping } from './time-mapping.js';
import { periodAxis, periodHours } from './time-parts.js';

const REDUCTIONS: Partial<Record<Observed, (sample: Float64Array) => number>> = {
  averaged: mean,
  summed: sum,
  median,
  high: max,
  low: min,
  delta: (sample) => (sample.at(-1) as number) - (sample[0] as number),
};

/** Reduces the observations in each period of the target calendar to one value. An empty period is missing. */
export function aggregate(series: Series, mapping: TimeMapping, { observed, missing }: Scaling): Series {
  const { target } = mapping;
  const source = series.axis;
  let first = mapping.targetHolding(source.timeAt(0));
  if (mapping.toSource(target.endAt(first)) <= source.timeAt(0)) first++;
  const last = mapping.targetHolding(source.timeAt(source.length - 1));
  const axis = new RegularAxis(target, first, Math.max(0, last - first + 1));
  const startOf = (period: number): number => source.countBefore(mapping.toSource(target.startAt(first + period)));
  const endOf = (period: number): number => source.countBefore(mapping.toSource(target.endAt(first + period)));

  if (observed === 'weighted') {
    const [numbers, hours] = [series.numbers(), periodHours(periodAxis(series, 'be weighted by hours'), mapping.zone)];
    const means = new Float64Array(axis.length).map((_, period) => {
      const [start, end] = [startOf(period), endOf(period)];
      return weightedMean(...pairedSample(numbers.subarray(start, end), hours.subarray(start, end), missing));
    });
    return new Series(axis, Column.of(means), series.attributes);
  }
  const reduce = REDUCTIONS[observed];
  if (reduce) {
    const [numbers, out] = [series.numbers(), new Float64Array(axis.length)];
    for (let period = 0; period < out.length; period++) {
      const sample = sampleOf(numbers.subarray(startOf(period), endOf(period)), missing);
      out[period] = sample.length === 0 ? NaN : reduce(sample);
    }
    return new Series(axis, Column.of(out), series.attributes);
  }

  // The other settings pick one observation, which keeps its status and may be text.
  const picks = new Int32Array(axis.length).fill(-1);
  for (let period = 0; period < picks.length; period++) {
    const [start, end] = [startOf(period), endOf(period)];
    if (observed === 'none') {
      const at = source.countBefore(mapping.toSource(axis.timeAt(period)));
      if (at < end && mapping.coincide(source.timeAt(at), axis.timeAt(period))) picks[period] = at;
      continue;
    }
    const step = observed === 'end' ? -1 : 1;
    let at = step > 0 ? start : end - 1;
    while (at >= start && at < end && missing !== 'use' && isMissing(series.valueAt(at))) at += step;
    if (at >= start && at < end) picks[period] = at;
  }
  return series.gather(axis, picks);
}
