import { coalesceSeries, equalSeries, filterByMask, substituted, type Series } from '@odsl/model';
import { iif } from '../../curves/derived.js';
import type { Context } from '../../declarations/context.js';
import { signature, variadic, type FunctionDeclaration, type FunctionGroup } from '../../declarations/declaration.js';
import { anything, boolean, defineType, ofKind, scalar, take } from '../../declarations/parameters.js';
import { compareCurves } from '../../operators/comparison.js';
import { areEqual } from '../../operators/equality.js';
import { asMask, chooseAtPoints, pointwise } from '../../operators/masks.js';
import { problem } from '../../problems.js';
import { MIXED_CALENDARS, MIXED_PERIODS } from '../../traps/mixed-calendars.js';
import { MIXED_MEASURES } from '../../traps/mixed-measures.js';
import { CHOICE_TRAPS } from '../../traps/operators.js';
import { CurveValue, listOfItems } from '../../values/curve.js';
import { ListValue } from '../../values/list.js';
import { isMask, SeriesValue } from '../../values/series.js';
import { lacksValue, type Value } from '../../values/value.js';

const PRICES = 'prices = TimeSeries("2024-01-01", "DAILY", [10, -5, null, 40])\n';

/** `==` gives one boolean for two whole series, which is a common slip where a mask is meant. */
function refuseBoolean(value: Value): void {
  if (typeof value !== 'boolean') return;
  const hint =
    '`==` and `!=` compare whole values. To compare at each point, write eq(a, b) or not eq(a, b). ' +
    'In `flag or mask`, put the mask first, so that it is never skipped.';
  throw problem('wrongType', 'This is one true or false, not a mask', hint);
}

const mask = defineType(
  'Mask',
  (value) => value instanceof SeriesValue || typeof value === 'boolean',
  (value): Series => {
    refuseBoolean(value);
    return asMask(value as SeriesValue);
  },
);

/** 1 for true, 0 for false and NaN for missing. */
const answers = defineType(
  'Mask, Curve or List',
  (value) => mask.accepts(value) || value instanceof CurveValue || value instanceof ListValue,
  (value, context): Float64Array => {
    if (mask.accepts(value)) return mask.convert(value, context).numbers();
    const items = listOfItems(value as CurveValue | ListValue);
    return Float64Array.from(items.map((item) => (lacksValue(item) ? NaN : Number(take(boolean, item, context)))));
  },
);

/** `decisive` is the answer that settles the question: true for `any`, and false for `all`. */
function quantifier(name: string, decisive: boolean, summary: string, output: string): FunctionDeclaration {
  const decide = (given: Float64Array, { settings: { missing } }: Context): Value => {
    const bits = substituted(given, typeof missing === 'number' ? Number(missing !== 0) : missing);
    if (bits.includes(Number(decisive))) return decisive;
    return missing === 'use' && bits.includes(NaN) ? NaN : !decisive;
  };
  return {
    name,
    isExtension: true,
    summary: `${summary} After a bare \`set missing\`, it is missing if a gap could change the answer.`,
    example: [`${PRICES}print ${name}(prices > 0)`, output],
    signatures: [
      signature([answers('mask', 'A comparison of series or curves, or a list of booleans.')], 'Boolean', decide),
    ],
  };
}

function coalesce(values: readonly Value[]): Value {
  if (values.some((value) => value instanceof SeriesValue))
    return new SeriesValue(coalesceSeries(values.map(pointwise)));
  if (values.some((value) => value instanceof CurveValue))
    throw problem(
      'wrongType',
      'coalesce does not take curves',
      'For the first curve that has each delivery, write priority([a, b]).',
    );
  return values.find((value) => !lacksValue(value)) ?? NaN;
}

const seriesOrScalar = defineType(
  'TimeSeries or Scalar',
  (value) => value instanceof SeriesValue || scalar.accepts(value),
  (value) => value,
);
const curveOrScalar = defineType(
  'Curve or Scalar',
  (value) => value instanceof CurveValue || scalar.accepts(value),
  (value) => value,
);
const comparison = defineType('Mask', isMask, (value) => value as SeriesValue);
const [series, curve] = [ofKind('TimeSeries'), ofKind('Curve')];
const [A, B] = [
  ['a', 'A series, a curve or one value.'],
  ['b', 'What `a` is compared with.'],
] as const;
const [VALID, INVALID] = [
  ['valid', 'The result where the condition holds.'],
  ['invalid', 'The result where it does not.'],
] as const;
const FILTERED = series('series', 'The series to take values from.');

const equalAtPoints = (a: Value, b: Value): SeriesValue => new SeriesValue(equalSeries(pointwise(a), pointwise(b)));

export const MASKS: FunctionGroup = {
  title: 'Masks',
  functions: [
    {
      name: 'eq',
      isExtension: true,
      summary:
        'Compares for equality at each point, where `==` compares whole values. It is missing where either side is.',
      example: [`${PRICES}print eq(prices, 40).observations`, '[\nfalse\nfalse\nNaN\ntrue\n]'],
      signatures: [
        signature([series(...A), seriesOrScalar(...B)], 'TimeSeries', equalAtPoints, {
          traps: [MIXED_CALENDARS, MIXED_MEASURES],
        }),
        signature([scalar(...A), series(...B)], 'TimeSeries', equalAtPoints),
        signature([curve(...A), curveOrScalar(...B)], 'Curve', (a, b) => compareCurves('==', a, b ?? NaN)),
        signature([scalar(...A), curve(...B)], 'Curve', (a, b) => compareCurves('==', a, b)),
        signature([scalar(...A), scalar(...B)], 'Boolean', (a, b) =>
          lacksValue(a) || lacksValue(b) ? NaN : areEqual(a, b),
        ),
      ],
    },
    {
      name: 'iif',
      summary:
        'One value where a condition holds, and another where not. With a mask it chooses at each point of the mask, and ' +
        'with a comparison of curves for each contract. The result is missing where the condition is.',
      example: [`${PRICES}print iif(prices > 0, prices, 0).observations`, '[\n10\n0\nNaN\n40\n]'],
      signatures: [
        signature(
          [
            comparison('condition', 'A comparison of series, such as `prices < 0`.'),
            anything(...VALID),
            anything(...INVALID),
          ],
          'TimeSeries',
          chooseAtPoints,
          { traps: CHOICE_TRAPS, isExtension: true },
        ),
        signature(
          [
            anything('condition', 'A comparison of curves, or any other condition.'),
            anything(...VALID),
            anything(...INVALID),
          ],
          'Any',
          iif,
        ),
      ],
    },
    {
      name: 'filter',
      isExtension: true,
      summary: 'A series on the same calendar, with gaps wherever a mask is not true.',
      example: [`${PRICES}print mean(filter(prices, prices > 0))`, '25'],
      signatures: [
        signature(
          [FILTERED, mask('mask', 'A comparison of series, such as `prices > 0`.')],
          'TimeSeries',
          (input, kept) => input.withSeries(filterByMask(input.series, kept)),
          { result: { is: 'like', series: FILTERED }, traps: [MIXED_CALENDARS] },
        ),
      ],
    },
    {
      name: 'coalesce',
      isExtension: true,
      summary:
        'The first argument that is not missing or null. With series it chooses at each point that any of them has, as ' +
        "pandas' `combine_first` does.",
      example: [`${PRICES}print coalesce(prices, 0).observations`, '[\n10\n-5\n0\n40\n]'],
      signatures: variadic(2, (name) => anything(name, 'A series or one value.'), 'same as data', coalesce, {
        traps: [MIXED_PERIODS, MIXED_MEASURES],
        tests: 'presence',
        picksArgument: true,
      }),
    },
    quantifier('any', true, 'Whether a mask is true at any point.', 'true'),
    quantifier(
      'all',
      false,
      'Whether a mask is true at every point that has a value. As in pandas, it is true if there is none.',
      'false',
    ),
  ],
};
