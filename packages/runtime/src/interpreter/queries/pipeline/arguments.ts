import { didYouMean, listed, Moment, type Hint } from '@odsl/model';
import { problem } from '../../../problems.js';
import { describe } from '../../../values/value.js';
import { isArray, isDocument, isNumeric, valueOf, type Datum, type Document } from './data.js';

// Checks on what an operator or a stage is given.

/**
 * A wrong use of an operator or a stage. The message has no subject, as in "cannot divide by zero": `withOperatorName` puts the
 * name of the operator or stage in front.
 */
export class Misuse extends Error {
  constructor(
    message: string,
    readonly hint: Hint = "It takes what MongoDB's does.",
  ) {
    super(message);
  }
}

export function withOperatorName<Result>(name: string, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    throw error instanceof Misuse ? problem('badStage', `${name.slice(1)} ${error.message}`, error.hint) : error;
  }
}

export function expected(what: string, found: Datum, hint?: string): never {
  throw new Misuse(`takes ${what}, not ${describe(valueOf(found))}`, hint);
}

export const asNumber = (datum: Datum): number => (isNumeric(datum) ? Number(datum) : expected('a number', datum));

export function asWhole(datum: Datum, least = -Infinity): number {
  if (typeof datum === 'number' && Number.isInteger(datum) && datum >= least) return datum;
  return expected(least > -Infinity ? `a whole number of ${least} or more` : 'a whole number', datum);
}

export const asText = (datum: Datum): string =>
  typeof datum === 'string' ? datum : expected('a string', datum, 'toString makes one.');

export const asArray = (datum: Datum): readonly Datum[] => (isArray(datum) ? datum : expected('a list', datum));

export const asDocument = (datum: Datum): Document => (isDocument(datum) ? datum : expected('an object', datum));

export const asDate = (datum: Datum): Moment =>
  datum instanceof Moment ? datum : expected('a date', datum, 'toDate reads one from a text.');

/** Checks and returns the named arguments in `spec`. A declared name that ends in `?` is optional. */
export function partsOf<const Name extends string>(
  spec: Datum,
  declared: readonly Name[],
): Record<Name extends `${infer Bare}?` ? Bare : Name, Datum> {
  const names = declared.map((name) => name.replace('?', ''));
  const hint = `Name its parts: ${listed(names, 'and')}.`;
  if (!isDocument(spec)) throw new Misuse('takes named parts', hint);
  for (const name of spec.keys())
    if (!names.includes(name)) throw new Misuse(`has no part named ${name}`, didYouMean(name, names) ?? hint);
  const missing = declared.find((name) => !name.endsWith('?') && !spec.has(name));
  if (missing !== undefined) throw new Misuse(`needs ${missing}`, hint);
  return Object.fromEntries(spec) as never;
}
