import { Duration, Moment, round, type ArithmeticOperator, type RoundingMode } from '@odsl/model';
import { calculate, isNumber } from '../../../../operators/arithmetic.js';
import { wholeNumber } from '../../../../values/instant.js';
import type { Value } from '../../../../values/value.js';
import { asNumber, asWhole, expected, Misuse, partsOf } from '../arguments.js';
import { isAbsent, isDocument, toCommonUnit, type Datum } from '../data.js';
import { strict, unary, type Environment, type Operator, type Operators } from '../environment.js';

const operand = (datum: Datum): Value =>
  isNumber(datum as Value) || datum instanceof Moment || datum instanceof Duration
    ? (datum as Value)
    : expected('numbers, dates or durations', datum, 'toDouble reads a number from a text, and concat joins texts.');

/**
 * Arithmetic as in a script, except that a number added to or taken from a date is in milliseconds, and so is the
 * difference of two dates.
 */
function apply(operator: ArithmeticOperator, left: Datum, right: Datum, { context }: Environment): Value {
  const [a, b] = [operand(left), operand(right)];
  if (operator === '-' && a instanceof Moment && b instanceof Moment) return a.time - b.time;
  const [date, millis] = operator === '+' && b instanceof Moment ? [b, a] : [a, b];
  if ((operator === '+' || operator === '-') && date instanceof Moment && typeof millis === 'number')
    return new Moment(date.time + Math.round(millis) * (operator === '+' ? 1 : -1), date.zone);
  return calculate(operator, a, b, context.settings.rounding);
}

const variadic = (operator: '+' | '*', identity: number): Operator =>
  strict(0, Infinity, ([first = identity, ...others], environment) =>
    others.reduce<Datum>((total, each) => apply(operator, total, each, environment), operand(first)),
  );

function nonZero(divisor: Datum): Datum {
  if (divisor === 0)
    throw new Misuse('cannot divide by zero', 'Leave such records out with match, or test with `? :`.');
  return divisor;
}

function remainder([a, b]: Datum[]): Datum {
  const isExact = [a, b].every((each) => typeof each === 'bigint' || Number.isInteger(each));
  nonZero(b);
  return isExact ? wholeNumber(BigInt(a as number) % BigInt(b as number)) : (asNumber(a) % asNumber(b)) + 0;
}

/** Multiplies by a power of ten by changing the decimal exponent, which avoids the rounding error of multiplying. */
function shiftDecimalPoint(value: number, places: number): number {
  const [mantissa = '', exponent] = value.toExponential().split('e');
  return Number(`${mantissa}e${Number(exponent) + places}`);
}

const roundingOperator = (mode: RoundingMode): Operator =>
  strict(1, 2, ([datum, given = 0]) => {
    const [value, decimals] = [asNumber(datum), asWhole(given)];
    if (decimals < -20 || decimals > 100) expected('from -20 to 100 decimals', given);
    if (decimals >= 0) return typeof datum === 'bigint' ? datum : round(value, { decimals, mode });
    return Number.isFinite(value)
      ? shiftDecimalPoint(round(shiftDecimalPoint(value, decimals), { decimals: 0, mode }), -decimals)
      : value;
  });

const numericOperator = (run: (value: number) => number): Operator => unary((datum) => run(asNumber(datum)) + 0);

/** For `ceil` and `floor`. A bigint is returned unchanged, so that a nanosecond instant stays exact. */
const toWhole = (run: (value: number) => number): Operator =>
  unary((datum) => (typeof datum === 'bigint' ? datum : run(asNumber(datum)) + 0));

const bitsOf = (datum: Datum): bigint => (typeof datum === 'bigint' ? datum : BigInt(asWhole(datum)));

const bitwise = (identity: bigint, join: (a: bigint, b: bigint) => bigint): Operator =>
  strict(0, Infinity, (args) => wholeNumber(args.map(bitsOf).reduce(join, identity)));

const sigmoid: Operator = (spec, environment) => {
  const given = environment.evaluate(spec);
  const { input, onNull = null } = isDocument(given) ? partsOf(given, ['input', 'onNull?']) : { input: given };
  return isAbsent(input) ? onNull : 1 / (1 + Math.exp(-asNumber(input)));
};

const FROM_MATH = [
  'exp',
  'log10',
  'sin',
  'cos',
  'tan',
  'asin',
  'acos',
  'atan',
  'sinh',
  'cosh',
  'tanh',
  'asinh',
  'acosh',
  'atanh',
] as readonly ('exp' | 'sin')[];

export const ARITHMETIC_OPERATORS: Operators = {
  add: variadic('+', 0),
  multiply: variadic('*', 1),
  subtract: strict(2, 2, ([a, b], environment) => apply('-', a, b, environment)),
  divide: strict(2, 2, ([a, b], environment) => apply('/', a, nonZero(toCommonUnit(a, b)[1]), environment)),
  pow: strict(2, 2, ([a, b], environment) => apply('^', asNumber(b) < 0 ? nonZero(a) : a, b, environment)),
  mod: strict(2, 2, remainder),
  abs: unary((datum) => (typeof datum === 'bigint' ? (datum < 0n ? -datum : datum) : Math.abs(asNumber(datum)))),
  ceil: toWhole(Math.ceil),
  floor: toWhole(Math.floor),
  round: roundingOperator('half_even'),
  trunc: roundingOperator('down'),
  sqrt: numericOperator((value) => (value < 0 ? expected('a number of 0 or more', value) : Math.sqrt(value))),
  ln: numericOperator(Math.log),
  log: strict(2, 2, ([value, base]) => {
    const logarithm = base === 2 ? Math.log2 : Math.log10;
    return logarithm(asNumber(value)) / logarithm(asNumber(base));
  }),
  atan2: strict(2, 2, ([y, x]) => Math.atan2(asNumber(y), asNumber(x))),
  degreesToRadians: numericOperator((degrees) => (degrees * Math.PI) / 180),
  radiansToDegrees: numericOperator((radians) => (radians * 180) / Math.PI),
  sigmoid,
  ...Object.fromEntries(FROM_MATH.map((name) => [name, numericOperator((value) => Math[name](value))])),
  bitAnd: bitwise(-1n, (a, b) => a & b),
  bitOr: bitwise(0n, (a, b) => a | b),
  bitXor: bitwise(0n, (a, b) => a ^ b),
  bitNot: unary((datum) => wholeNumber(~bitsOf(datum))),
  rand: (_, { context }) => context.host.random(),
  sampleRate: strict(1, 1, ([rate], { context }) => context.host.random() < asNumber(rate)),
};
