import {
  align,
  bestPositions,
  pairedSample,
  sampleOf,
  SECOND,
  simpleRegression,
  statistics,
  substituted,
  Zone,
  type Series,
} from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  extension,
  signature,
  type FunctionDeclaration,
  type FunctionGroup,
  type Parameter,
  type Signature,
} from '../../declarations/declaration.js';
import { count, defineType, number, ofKind, series, take } from '../../declarations/parameters.js';
import { problem } from '../../problems.js';
import { MIXED_CALENDARS } from '../../traps/mixed-calendars.js';
import { SUMMED_POWER } from '../../traps/power-for-energy.js';
import type { Trap } from '../../traps/trap.js';
import { UNEQUAL_MEAN } from '../../traps/unequal-periods.js';
import { CurveValue, listOfItems } from '../../values/curve.js';
import { checkListLength, ListValue } from '../../values/list.js';
import type { MatrixValue } from '../../values/matrix.js';
import { RegressionValue } from '../../values/object.js';
import { SeriesValue } from '../../values/series.js';
import { lacksValue, unwrap, type Value } from '../../values/value.js';
import { pairwise } from './numeric.js';

const isData = (value: Value): boolean =>
  value instanceof SeriesValue || value instanceof ListValue || value instanceof CurveValue;

/** The numbers of a series, or of a list. The series in a list are pooled. */
function numbersOf(data: Value, context: Context): Float64Array {
  if (data instanceof SeriesValue) return data.series.numbers();
  const list = listOfItems(data as CurveValue | ListValue);
  let length = 0;
  for (const item of list) length += item instanceof SeriesValue ? item.series.length : 1;
  const numbers = new Float64Array(length);
  let at = 0;
  for (const item of list) {
    if (item instanceof SeriesValue) {
      numbers.set(item.series.numbers(), at);
      at += item.series.length;
    } else {
      numbers[at++] = typeof unwrap(item) === 'boolean' ? Number(unwrap(item)) : take(number, item ?? NaN, context);
    }
  }
  return numbers;
}

const sample = defineType(
  'TimeSeries, Curve or List',
  isData,
  (data, context) => sampleOf(numbersOf(data, context), context.settings.missing),
  { convertsItems: true },
);

/** Unlike the other statistics, `count` also accepts strings. */
function countOf(data: Value, context: Context): number {
  const skipsGaps = context.settings.missing === 'ignore';
  let total = 0;
  if (data instanceof SeriesValue) {
    for (let at = 0; at < data.series.length; at++) if (!skipsGaps || !Number.isNaN(data.series.valueAt(at))) total++;
    return total;
  }
  for (const item of listOfItems(data as CurveValue | ListValue)) {
    if (item instanceof SeriesValue) total += countOf(item, context);
    else if (!skipsGaps || !lacksValue(item)) total++;
  }
  return total;
}

function statistic(
  name: string,
  summary: string,
  of: (sample: Float64Array) => number,
  output: string,
  { more = [], traps }: { more?: Signature[]; traps?: Trap[] } = {},
): FunctionDeclaration {
  return {
    name,
    summary,
    example: [`print ${name}([1, 2, 4, 9])`, output],
    signatures: [
      signature([sample('data', 'The numbers. The series in a list are pooled.')], 'Number', (values) => of(values), {
        traps,
      }),
      ...more,
    ],
  };
}

const numberList = defineType('List<Number>', (value) => value instanceof ListValue, numbersOf, {
  convertsItems: true,
});

/** The signature of a statistic of two series, over the points that both have. */
export const ofPairs = (
  first: Parameter<Series>,
  second: Parameter<Series>,
  measure: (a: Float64Array, b: Float64Array) => number,
): Signature =>
  signature(
    [first, second],
    'Number',
    (a, b, { settings }) => {
      const { left, right } = align(a, b);
      const [xs, ys] = pairedSample(left, right, settings.missing);
      return xs.includes(NaN) || ys.includes(NaN) ? NaN : measure(xs, ys);
    },
    { traps: [MIXED_CALENDARS] },
  );

function extremes(name: string, sign: 1 | -1, output: string): FunctionDeclaration {
  const find = (input: SeriesValue, wanted: number, { settings }: Context): ListValue => {
    const { series: given } = input;
    checkListLength(Math.min(wanted, given.length));
    const values = substituted(given.numbers(), settings.missing);
    const zone = given.clock === Zone.UTC ? undefined : given.clock;
    return ListValue.of(
      bestPositions(values, wanted, sign).map((at) => {
        const found = input.observationAt(at, zone);
        return Number.isNaN(found.value) ? found.with({ value: values[at] }) : found;
      }),
    );
  };
  return {
    name,
    isExtension: true,
    summary: `The ${name} observations, with their times in the series' own zone: the ${name} first, and the earlier of equals first. Gaps are left out, unless \`set missing\` gives them a number.`,
    example: [`print ${name}(TimeSeries("2024-01-01", "DAILY", [4, 9, 4]), 2)[0]`, output],
    signatures: [
      signature(
        [ofKind('TimeSeries')('series', 'A series of numbers.'), count('n', 'The most observations to give.')],
        'List<TimeValue>',
        find,
      ),
    ],
  };
}

const instant = defineType(
  'Instant',
  (value) => typeof value === 'bigint',
  (value) => value as bigint,
);

const COMPARED = [
  ['a', 'A number, or a list, series or curve of numbers.'],
  ['b', 'What `a` is compared with at each point.'],
] as const;

/** A separate signature for two nanosecond instants, which would lose precision as floats. */
const onInstants = (takesFirst: (a: bigint, b: bigint) => boolean): Signature =>
  signature([instant(...COMPARED[0]), instant(...COMPARED[1])], 'Number', (a, b) => (takesFirst(a, b) ? a : b));

function lineThrough(xs: Float64Array, given: Float64Array, { settings }: Context): RegressionValue {
  const ys = substituted(given, settings.missing);
  const isTaken = (_: number, at: number): boolean =>
    settings.missing === 'use' || !(Number.isNaN(xs[at]) || Number.isNaN(ys[at]));
  const result = new RegressionValue();
  for (const [name, value] of Object.entries({ ...simpleRegression(xs.filter(isTaken), ys.filter(isTaken)) }))
    result.setProperty(name, value);
  return result;
}

const regress = (input: Series, context: Context): RegressionValue =>
  lineThrough(
    input.axis.times().map((time) => time / SECOND),
    input.numbers(),
    context,
  );

function regressColumns(data: MatrixValue, context: Context): RegressionValue {
  if (data.columns !== 2)
    throw problem('badValue', `The matrix has ${data.columns} columns`, 'It needs two: x, and then y.');
  return lineThrough(Float64Array.from(data.column(0)), Float64Array.from(data.column(1)), context);
}

export const STATISTICS: FunctionGroup = {
  title: 'Statistics',
  functions: [
    {
      name: 'count',
      summary: 'The number of values that are not missing.',
      example: ['print count([1, null, "a"])', '2'],
      signatures: [
        signature(
          [
            defineType(
              sample.label,
              isData,
              (value) => value,
            )('data', 'The values to count. The series in a list are pooled.'),
          ],
          'Number',
          countOf,
        ),
      ],
    },
    statistic('sum', 'The total.', statistics.sum, '16', { traps: [SUMMED_POWER] }),
    statistic('sumsq', 'The total of the squares.', statistics.sumOfSquares, '102'),
    statistic('min', 'The lowest value. Of two arguments, the lower at each point.', statistics.min, '1', {
      more: [onInstants((a, b) => a <= b), ...pairwise(...COMPARED, Math.min, true)].map(extension),
    }),
    statistic('max', 'The highest value. Of two arguments, the higher at each point.', statistics.max, '9', {
      more: [onInstants((a, b) => a >= b), ...pairwise(...COMPARED, Math.max, true)].map(extension),
    }),
    statistic('mean', 'The arithmetic mean.', statistics.mean, '4', { traps: [UNEQUAL_MEAN] }),
    extension(statistic('median', 'The middle value, or the mean of the two in the middle.', statistics.median, '3')),
    {
      name: 'weightedMean',
      isExtension: true,
      summary:
        'The mean of `data` by some weights, over the points that both have. It is missing if the weights add up to 0.',
      example: ['print weightedMean([10, 40], [2, 1])', '20'],
      signatures: [
        ofPairs(
          series('data', 'The values to average.'),
          series('weights', 'The weight of each point.'),
          statistics.weightedMean,
        ),
        signature(
          [numberList('data', 'The values to average.'), numberList('weights', 'The weight of each value.')],
          'Number',
          (values, weights, { settings }) => {
            if (values.length === weights.length)
              return statistics.weightedMean(...pairedSample(values, weights, settings.missing));
            throw problem(
              'badValue',
              `There are ${values.length} values but ${weights.length} weights`,
              'Give one weight for each value.',
            );
          },
        ),
      ],
    },
    extremes('highest', 1, '2024-01-02\t9.0'),
    extremes('lowest', -1, '2024-01-01\t4.0'),
    statistic('geomean', 'The geometric mean.', statistics.geometricMean, '2.912951'),
    statistic('quadmean', 'The root of the mean square.', statistics.quadraticMean, '5.049752'),
    statistic('var', 'The sample variance, which divides by n - 1.', statistics.variance, '12.666667'),
    statistic('popvar', 'The population variance, which divides by n.', statistics.populationVariance, '9.500000'),
    statistic('stdev', 'The sample standard deviation.', statistics.standardDeviation, '3.559026'),
    statistic('skew', "The sample skewness, as Excel's SKEW.", statistics.skewness, '1.330938'),
    statistic('kurtosis', "The sample excess kurtosis, as Excel's KURT.", statistics.kurtosis, '1.500000'),
    {
      name: 'percentile',
      summary: "The value at a percentage from 0 to 100, interpolated between ranks as Excel's PERCENTILE.INC.",
      example: ['print percentile([1, 2, 4, 9], 50)', '3'],
      signatures: [
        signature(
          [
            sample('data', 'The numbers. The series in a list are pooled.'),
            number('percent', 'The percentage, from 0 to 100.'),
          ],
          'Number',
          (values, percent) => {
            if (percent >= 0 && percent <= 100) return statistics.percentile(values, percent);
            throw problem('badValue', `${percent} is not a percentage`, 'Give a number from 0 to 100.');
          },
        ),
      ],
    },
    {
      name: 'simpleRegression',
      summary:
        'The least-squares line through a series, with x in seconds since 1970, or through the rows of a matrix of x and y.',
      example: ['print simpleRegression(TimeSeries("2024-01-01", "DAILY", [1, 2, 4])).slope * 86400', '1.500000'],
      signatures: [
        signature([series('data', 'A series of numbers.')], 'Regression', regress),
        signature(
          [ofKind('Matrix')('data', 'A matrix with a column of x and a column of y.')],
          'Regression',
          regressColumns,
        ),
      ],
    },
  ],
};
