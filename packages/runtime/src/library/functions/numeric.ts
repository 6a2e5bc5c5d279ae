import {
  align,
  Column,
  derivedAttributes,
  MOST_DECIMALS,
  power,
  quote,
  round,
  Series,
  sharedAttributes,
  unitlessAttributes,
} from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import {
  extension,
  signature,
  type Example,
  type FunctionDeclaration,
  type FunctionGroup,
  type Signature,
} from '../../declarations/declaration.js';
import { defineType, number, series, take, text, wholeFrom } from '../../declarations/parameters.js';
import { priceOf, UNIT_PROPERTIES } from '../../operators/curves.js';
import { problem } from '../../problems.js';
import { defaultSettings } from '../../settings.js';
import { MIXED_CALENDARS } from '../../traps/mixed-calendars.js';
import { MIXED_MEASURES } from '../../traps/mixed-measures.js';
import { CurveValue } from '../../values/curve.js';
import { ListValue } from '../../values/list.js';
import { SeriesValue } from '../../values/series.js';
import type { Value } from '../../values/value.js';

const numeric = defineType(
  'Number, List, TimeSeries or Curve',
  (value) =>
    number.accepts(value) || value instanceof ListValue || value instanceof SeriesValue || value instanceof CurveValue,
  (value) => value,
);

/** Applies a function to a number, or to each number of a list, a series or a curve. */
function mapNumbers(data: Value, apply: (x: number) => number, context: Context, keepsUnits = false): Value {
  if (data instanceof ListValue)
    return ListValue.of(data.map((item) => mapNumbers(item ?? NaN, apply, context, keepsUnits)));
  if (data instanceof CurveValue)
    return data.withValues((each) => apply(priceOf(each)), keepsUnits ? UNIT_PROPERTIES : []);
  if (!(data instanceof SeriesValue)) return apply(take(number, data, context));
  const attributes = (keepsUnits ? derivedAttributes : unitlessAttributes)(data.series.attributes);
  return new SeriesValue(data.series.withNumbers(data.series.numbers().map(apply), attributes));
}

const DATA = numeric('data', 'A number, or a list, series or curve of numbers.');

function elementwise(
  name: string,
  summary: string,
  apply: (x: number) => number,
  example: Example,
  keepsUnits = false,
): FunctionDeclaration {
  const run = (data: Value, call: Context): Value => mapNumbers(data, apply, call, keepsUnits);
  return {
    name,
    summary,
    example,
    signatures: [signature([DATA], 'same as data', run, { kernel: apply })],
  };
}

type Operand = readonly [name: string, summary: string];

/** The signatures of a function of two numbers, either of which may be a series. */
export function pairwise(
  first: Operand,
  second: Operand,
  apply: (a: number, b: number) => number,
  keepsUnits = false,
): Signature[] {
  return [
    signature([numeric(...first), number(...second)], 'same as data', (a, b, call) =>
      mapNumbers(a, (x) => apply(x, b), call, keepsUnits),
    ),
    signature([number(...first), numeric(...second)], 'same as data', (a, b, call) =>
      mapNumbers(b, (x) => apply(a, x), call, keepsUnits),
    ),
    signature(
      [series(...first), series(...second)],
      'TimeSeries',
      (a, b) => {
        const { axis, left, right } = align(a, b);
        const numbers = left.map((x, at) => apply(x, right[at] as number));
        return new SeriesValue(
          new Series(
            axis,
            Column.of(numbers),
            sharedAttributes(a.attributesOn(axis), b.attributesOn(axis), keepsUnits),
          ),
        );
      },
      { traps: keepsUnits ? [MIXED_CALENDARS, MIXED_MEASURES] : [MIXED_CALENDARS] },
    ),
  ].map((each) => ({ ...each, kernel: apply }));
}

function modulus(x: number, y: number): number {
  const rest = x % y;
  return rest !== 0 && rest < 0 !== y < 0 ? rest + y : rest + 0;
}

const roundData = (data: Value, decimals: number, call: Context): Value =>
  mapNumbers(data, (x) => round(x, { decimals, mode: call.settings.rounding.mode }), call, true);

const roundingKernel = (x: number, decimals: number): number =>
  Number.isInteger(decimals) && decimals >= 0 && decimals <= MOST_DECIMALS
    ? round(x, { ...defaultSettings().rounding, decimals })
    : NaN;

export const isNumeral = (value: string): boolean => /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(value.trim());

function readNumber(value: string): number {
  if (isNumeral(value)) return Number(value);
  const hint = 'It needs digits with a point for decimals, and no separators. isNumber tests a string first.';
  throw problem('badValue', `${quote(value)} is not a number`, hint).about(value);
}

const NUMERAL = text('text', 'A number as text, with a point for decimals and no separators.');

export const NUMERIC: FunctionGroup = {
  title: 'Numbers',
  functions: [
    elementwise('abs', 'The distance from zero.', Math.abs, ['print abs(-2.5)', '2.500000'], true),
    elementwise('sqrt', 'The square root. It is missing for a negative number.', Math.sqrt, ['print sqrt(16)', '4']),
    elementwise('cbrt', 'The cube root.', Math.cbrt, ['print cbrt(-27)', '-3']),
    elementwise('exp', 'e to the power of a number.', Math.exp, ['print exp(1)', '2.718282']),
    elementwise('log', 'The natural logarithm.', Math.log, ['print log(2)', '0.693147']),
    elementwise('log10', 'The logarithm to base 10.', Math.log10, ['print log10(1000)', '3']),
    elementwise('log1p', 'The natural logarithm of 1 plus a number.', Math.log1p, ['print log1p(1)', '0.693147']),
    elementwise('sin', 'The sine of an angle in radians.', Math.sin, ['print sin(1)', '0.841471']),
    elementwise('cos', 'The cosine of an angle in radians.', Math.cos, ['print cos(1)', '0.540302']),
    elementwise('tan', 'The tangent of an angle in radians.', Math.tan, ['print tan(1)', '1.557408']),
    elementwise('asin', 'The angle in radians that has this sine.', Math.asin, ['print asin(1)', '1.570796']),
    elementwise('acos', 'The angle in radians that has this cosine.', Math.acos, ['print acos(-1)', '3.141593']),
    elementwise('atan', 'The angle in radians that has this tangent.', Math.atan, ['print atan(1)', '0.785398']),
    elementwise('sinh', 'The hyperbolic sine.', Math.sinh, ['print sinh(1)', '1.175201']),
    elementwise('cosh', 'The hyperbolic cosine.', Math.cosh, ['print cosh(1)', '1.543081']),
    elementwise('tanh', 'The hyperbolic tangent.', Math.tanh, ['print tanh(1)', '0.761594']),
    elementwise('toDegrees', 'Radians as degrees.', (x) => (x / Math.PI) * 180, ['print toDegrees(1)', '57.295780']),
    elementwise('toRadians', 'Degrees as radians.', (x) => (x / 180) * Math.PI, ['print toRadians(90)', '1.570796']),
    extension(elementwise('floor', 'The whole number at or below.', Math.floor, ['print floor(-1.5)', '-2'], true)),
    extension(elementwise('ceil', 'The whole number at or above.', Math.ceil, ['print ceil(1.2)', '2'], true)),
    {
      name: 'atan2',
      summary: 'The angle in radians of the point (x, y).',
      example: ['print atan2(1, -1)', '2.356194'],
      signatures: pairwise(['y', "The point's second coordinate."], ['x', "The point's first coordinate."], Math.atan2),
    },
    {
      name: 'pow',
      summary: 'A number to a power, as with `^`.',
      example: ['print pow(2, 10)', '1024'],
      signatures: pairwise(['data', 'The base.'], ['power', 'The exponent.'], power),
    },
    {
      name: 'mod',
      summary: 'The remainder of a division, with the sign of the divisor.',
      example: ['print mod(-7, 3)', '2'],
      signatures: pairwise(['data', 'What is divided.'], ['divisor', 'What it is divided by.'], modulus),
    },
    {
      name: 'round',
      isExtension: true,
      summary: 'Rounds the value itself, by the method of `set rounding`, to whole numbers or to so many decimals.',
      example: ['print round(2.675, 2) == 2.68', 'true'],
      signatures: [
        signature([DATA], 'same as data', (data, call) => roundData(data, 0, call)),
        signature(
          [DATA, wholeFrom(0, MOST_DECIMALS)('decimals', 'The number of decimals to keep.')],
          'same as data',
          roundData,
        ),
      ].map((each) => ({ ...each, kernel: roundingKernel })),
    },
    {
      name: 'toInt',
      summary: 'Drops the fraction of a number, or of a string that spells one.',
      example: ['print toInt(-2.7)', '-2'],
      signatures: [
        signature(
          [DATA],
          'same as data',
          (data, call) => (typeof data === 'bigint' ? data : mapNumbers(data, Math.trunc, call, true)),
          { kernel: Math.trunc },
        ),
        signature([NUMERAL], 'Number', (value) => Math.trunc(readNumber(value))),
      ],
    },
    {
      name: 'Number',
      summary: 'Reads a number from a string.',
      example: ['print Number("12.5") * 2', '25'],
      signatures: [
        signature([NUMERAL], 'Number', readNumber),
        signature([number('value', 'A number, which is given back as it is.')], 'Number', (value) => value),
      ],
    },
    {
      name: 'random',
      summary: 'A random number from 0 up to 1.',
      example: ['print random() < 1', 'true'],
      impure: true,
      signatures: [signature([], 'Number', ({ host }) => host.random())],
    },
    {
      name: 'randomInteger',
      summary: 'A random whole number from 0 to `limit - 1`.',
      example: ['print randomInteger(3) in [0, 1, 2]', 'true'],
      impure: true,
      signatures: [
        signature([wholeFrom(1)('limit', 'The number of possible results.')], 'Number', (limit, { host }) =>
          Math.floor(host.random() * limit),
        ),
      ],
    },
  ],
};
