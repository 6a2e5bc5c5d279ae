import { readAnyDate } from '@odsl/formats';
import { Duration, formatDate, Moment, OdslError, quote, type Zone } from '@odsl/model';
import type { Context } from '../../../../declarations/context.js';
import { isNumeral } from '../../../../library/functions/numeric.js';
import { wholeNumber } from '../../../../values/instant.js';
import { kindOf as kindOfValue, type Value } from '../../../../values/value.js';
import { asNumber, expected, Misuse } from '../arguments.js';
import { isAbsent, isNumeric, isTruthy, kindOf, type Datum } from '../data.js';
import { named, positional, strict, unary, type Operators } from '../environment.js';

const CONVERT_HINT = 'convert(input=…, to=…, onError=…) gives another value for what cannot be converted.';

export function textOf(datum: Datum): string {
  if (datum instanceof Moment) return formatDate(new Moment(datum.time), "yyyy-MM-dd'T'HH:mm:ss.SSS'Z'");
  if (datum instanceof Duration) return datum.toString();
  return typeof datum === 'object' ? expected('a single value', datum, CONVERT_HINT) : String(datum);
}

function toDouble(datum: Datum): number {
  if (datum instanceof Moment) return datum.time;
  const isReadable = typeof datum === 'string' ? isNumeral(datum) : typeof datum !== 'object';
  return isReadable ? Number(datum) : expected('a number, or the text of one', datum, CONVERT_HINT);
}

const toWholeOf =
  (bits: number) =>
  (datum: Datum): Datum => {
    const isExact = typeof datum === 'bigint' || (typeof datum === 'string' && /^\s*[+-]?\d+\s*$/.test(datum));
    const number = toDouble(datum);
    if (!Number.isFinite(number) || (typeof datum === 'string' && !Number.isInteger(number)))
      expected('a number, or the text of a whole one', datum, CONVERT_HINT);
    const whole = BigInt(isExact ? datum : Math.trunc(number));
    const fits = datum instanceof Moment || BigInt.asIntN(bits, whole) === whole;
    return fits ? wholeNumber(whole) : expected(`a number that fits ${bits} bits`, datum, CONVERT_HINT);
  };

const warned = new WeakSet<Context>();

/** As in MongoDB, 03/05/2024 is the 5th of March. Such an ambiguous date logs a warning, once per run. */
export function dateFromText(text: string, context: Context, zone?: Zone): Moment {
  const { date, isInDoubt } = readAnyDate(text, zone);
  if (isInDoubt && !warned.has(context)) {
    warned.add(context);
    context.host.log(
      'warn',
      `A pipeline read ${quote(text)} with the month first. Give dateFromString a format to be sure.`,
    );
  }
  return date;
}

function toDate(datum: Datum, context: Context): Moment {
  if (datum instanceof Moment) return datum;
  return typeof datum === 'string' ? dateFromText(datum, context) : new Moment(Math.trunc(asNumber(datum)));
}

/** Each conversion, with the type names and BSON type numbers that select it. */
const CONVERSIONS: readonly [names: readonly Datum[], convert: (datum: Datum, context: Context) => Datum][] = [
  [['string', 2], textOf],
  [['bool', 'boolean', 8], isTruthy],
  [['date', 9], toDate],
  [['double', 'decimal', 'number', 1, 19], toDouble],
  [['int', 16], toWholeOf(32)],
  [['long', 18], toWholeOf(64)],
];

/** Returns `fallback` if `work` fails. If `fallback` is undefined, the error is rethrown. */
export function orElse(fallback: Datum, work: () => Datum): Datum {
  try {
    return work();
  } catch (error) {
    if (fallback !== undefined && (error instanceof Misuse || error instanceof OdslError)) return fallback;
    throw error;
  }
}

export function typeName(datum: Datum): string {
  const kind = kindOf(datum);
  if (kind === 'null') return datum === undefined ? 'missing' : kind;
  if (kind === 'other') return kindOfValue(datum as Value);
  if (kind !== 'number') return kind;
  if (typeof datum === 'number' && !Number.isSafeInteger(datum)) return 'double';
  return (Number(datum) | 0) === datum ? 'int' : 'long';
}

export const CONVERSION_OPERATORS: Operators = {
  toString: unary(textOf),
  toBool: unary(isTruthy),
  toDate: strict(1, 1, ([datum], { context }) => toDate(datum, context)),
  toDouble: unary(toDouble),
  toDecimal: unary(toDouble),
  toInt: unary(toWholeOf(32)),
  toLong: unary(toWholeOf(64)),
  convert: named(['input', 'to', 'onError?', 'onNull?'], ({ input, to, onError, onNull }, { context }) => {
    const [, convert] =
      CONVERSIONS.find(([names]) => names.includes(to)) ?? expected('string, bool, date, double, int or long', to);
    return isAbsent(input) ? (onNull ?? null) : orElse(onError, () => convert(input, context));
  }),
  isNumber: positional(1, 1, ([datum]) => isNumeric(datum)),
  type: positional(1, 1, ([datum]) => typeName(datum)),
};
