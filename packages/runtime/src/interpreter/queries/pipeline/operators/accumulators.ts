import { choose, covariance, Duration, Moment, statistics } from '@odsl/model';
import { onNumbers } from '../../../../operators/arithmetic.js';
import { SeriesValue } from '../../../../values/series.js';
import { asArray, asDocument, asNumber, asText, asWhole, expected, Misuse, partsOf } from '../arguments.js';
import { isAbsent, isArray, isNumeric, itemsOf, kindOf, order, unique, type Datum } from '../data.js';
import type { Environment, Operator, Operators } from '../environment.js';
import { sortBy } from '../sorting.js';

// In a group, an accumulator takes a value from each document. Elsewhere it takes its arguments, or the items of a list
// or a series.

function valuesOf(spec: Datum, environment: Environment): readonly Datum[] {
  const { group } = environment;
  if (group) return group.map((document) => environment.on(document).evaluate(spec) ?? null);
  const value = environment.evaluate(isArray(spec) && spec.length === 1 ? spec[0] : spec);
  if (value instanceof SeriesValue) return value.scalars().map((each) => each);
  return isAbsent(value) ? [] : itemsOf(value);
}

const accumulator =
  (run: (values: readonly Datum[]) => Datum): Operator =>
  (spec, environment) =>
    run(valuesOf(spec, environment));

/**
 * For `push` and `addToSet`, which need a list when outside a group. That includes inside another accumulator, where
 * they see one record although they may seem to see the group.
 */
const listAccumulator =
  (run: (values: readonly Datum[]) => Datum): Operator =>
  (spec, environment) => {
    if (environment.group) return run(valuesOf(spec, environment));
    const value = environment.evaluate(spec);
    if (isAbsent(value)) return null;
    return isArray(value) ? run(value) : expected('a list here', value, "Use a group's list in the next stage.");
  };

/** An accumulator of single values, such as `sum`. It cannot combine lists, so in a group it takes one argument. */
const scalarAccumulator =
  (run: (values: readonly Datum[]) => Datum): Operator =>
  (spec, environment) => {
    if (environment.group && isArray(spec))
      throw new Misuse('takes one value from each record of a group', 'Combine the fields first, as in sum(a + b).');
    return run(valuesOf(spec, environment).filter((each) => !isAbsent(each)));
  };

/**
 * The numbers among `values`. As in MongoDB, text is skipped. Skipping a date or a duration would give a wrong answer,
 * so those are refused.
 */
function sampleOf(values: readonly Datum[]): Float64Array {
  const time = values.find((each) => each instanceof Duration || each instanceof Moment);
  if (time) expected('numbers', time, 'Divide a duration by another, as in span / 1h, or take toLong of a date.');
  const other = values.find((each) => kindOf(each) === 'other');
  if (other) expected('numbers', other, 'In a group, reduce each series first, as in avg(avg(SPOT)).');
  return Float64Array.from(values.filter(isNumeric), Number);
}

const statistic = (run: (sample: Float64Array) => Datum): Operator =>
  scalarAccumulator((values) => run(sampleOf(values)));

function sum(values: readonly Datum[]): Datum {
  if (values.length > 0 && values.every((each) => each instanceof Duration)) return values.reduce((a, b) => a.plus(b));
  const sample = sampleOf(values);
  const isExact = values.some((each) => typeof each === 'bigint');
  return isExact ? values.filter(isNumeric).reduce((a, b) => onNumbers('+', a, b)) : statistics.sum(sample);
}

const extreme = (sign: 1 | -1): Operator =>
  scalarAccumulator((values) =>
    values.reduce((best, each) => (order(each, best) * sign > 0 ? each : best), values[0] ?? null),
  );

const METHODS = ['approximate', 'discrete', 'exact', 'continuous'] as const;

/** `approximate` and `discrete` use the nearest rank, while `exact` and `continuous` interpolate. */
function percentiles(input: Datum, shares: readonly Datum[], method: Datum, environment: Environment): Datum[] {
  const sample = sampleOf(valuesOf(input, environment)).sort();
  const interpolates =
    METHODS.indexOf(choose(asText(environment.evaluate(method) ?? METHODS[0]), METHODS, 'a method')) > 1;
  return shares.map(asNumber).map((share) => {
    if (share < 0 || share > 1) expected('shares from 0 to 1', share);
    if (sample.length === 0) return null;
    // Round first: in floating point 0.07 * 100 is just over 7, which would give rank 8.
    const rank = Math.ceil(Number((share * sample.length).toPrecision(15)));
    return interpolates ? statistics.percentile(sample, share * 100) : sample[Math.max(0, rank - 1)];
  });
}

const accumulatorWithCount =
  (pick: (values: readonly Datum[], count: number) => Datum): Operator =>
  (spec, environment) => {
    const { input, n } = partsOf(spec, ['input', 'n']);
    if (!environment.group && isAbsent(environment.evaluate(input))) return null;
    return pick(valuesOf(input, environment), asWhole(environment.evaluate(n), 1));
  };

const extremeN = (sign: 1 | -1): Operator =>
  accumulatorWithCount((values, count) =>
    values
      .filter((each) => !isAbsent(each))
      .sort((a, b) => order(b, a) * sign)
      .slice(0, count),
  );

/** Sorts a group, and returns the `output` of its first or last `n` documents, or without `hasCount` of just one. */
const topOrBottom =
  (end: 'top' | 'bottom', hasCount: boolean): Operator =>
  (spec, environment) => {
    const parts = partsOf(spec, hasCount ? ['sortBy', 'output', 'n'] : ['sortBy', 'output']);
    if (!environment.group) throw new Misuse('works only in a group', 'For a list, use sortArray.');
    const count = hasCount ? asWhole(environment.evaluate(parts.n), 1) : 1;
    const sorted = sortBy(environment.group, environment.evaluate(parts.sortBy), environment.context);
    const outputs = valuesOf(
      parts.output,
      environment.over(end === 'top' ? sorted.slice(0, count) : sorted.slice(-count)),
    );
    return hasCount ? outputs : (outputs[0] ?? null);
  };

const covarianceOf = (isSample: boolean): Operator =>
  accumulator((pairs) => {
    const column = (at: number): number[] =>
      pairs.map((pair) =>
        asArray(pair).length === 2 ? (sampleOf([asArray(pair)[at]])[0] ?? NaN) : expected('pairs', pair),
      );
    const result = covariance(column(0), column(1), isSample);
    return Number.isNaN(result) ? null : result;
  });

export const ACCUMULATORS: Operators = {
  push: listAccumulator((values) => values),
  addToSet: listAccumulator(unique),
  first: accumulator((values) => values[0] ?? null),
  last: accumulator((values) => values.at(-1) ?? null),
  count: accumulator(({ length }) => length),
  mergeObjects: accumulator(
    (values) => new Map(values.flatMap((each) => (isAbsent(each) ? [] : [...asDocument(each)]))),
  ),
  sum: scalarAccumulator(sum),
  min: extreme(-1),
  max: extreme(1),
  avg: statistic((sample) => (sample.length === 0 ? null : statistics.mean(sample))),
  stdDevSamp: statistic(statistics.standardDeviation),
  stdDevPop: statistic((sample) => Math.sqrt(statistics.populationVariance(sample))),
  covarianceSamp: covarianceOf(true),
  covariancePop: covarianceOf(false),
  median: (spec, environment) => {
    const { input, method } = partsOf(spec, ['input', 'method?']);
    return percentiles(input, [0.5], method, environment)[0];
  },
  percentile: (spec, environment) => {
    const { input, p, method } = partsOf(spec, ['input', 'p', 'method?']);
    return percentiles(input, asArray(environment.evaluate(p)), method, environment);
  },
  firstN: accumulatorWithCount((values, count) => values.slice(0, count)),
  lastN: accumulatorWithCount((values, count) => values.slice(-count)),
  maxN: extremeN(1),
  minN: extremeN(-1),
  top: topOrBottom('top', false),
  topN: topOrBottom('top', true),
  bottom: topOrBottom('bottom', false),
  bottomN: topOrBottom('bottom', true),
};
