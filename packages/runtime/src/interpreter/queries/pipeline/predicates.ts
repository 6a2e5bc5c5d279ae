import { Duration, Moment, OdslError, parseDate } from '@odsl/model';
import { asArray, asDocument, asNumber, asWhole, Misuse, withOperatorName } from './arguments.js';
import {
  areSame,
  documentOf,
  isAbsent,
  isArray,
  isDocument,
  isNumeric,
  isTruthy,
  itemsOf,
  kindOf,
  order,
  type Datum,
  type Document,
} from './data.js';
import { operatorIn, unknownNameProblem, type Environment } from './environment.js';
import { typeName } from './operators/conversions.js';
import { regexOf } from './operators/strings.js';
import { readPath } from './paths.js';

// MongoDB's queries, such as {price: {$gt: 5}}, for `match` and for the REST API.

type Test = (datum: Datum) => boolean;

/** `siblings` is the whole object that contains the operator. `$regex` reads `$options` from it. */
type Predicate = (given: Datum, environment: Environment, siblings: Document) => Test;

/** Extends a test to lists: a list passes if it passes as a whole, or if any of its items does. */
const orAnyItem =
  (test: Test): Test =>
  (datum) =>
    test(datum) || (isArray(datum) && datum.some(orAnyItem(test)));

const negated =
  (test: Test): Test =>
  (datum) =>
    !test(datum);

/** JSON has no dates or durations, so a string is parsed as a date or a duration if the field holds that type. */
function coerceToField(field: Datum, given: Datum): Datum {
  if (typeof given !== 'string') return given;
  try {
    return field instanceof Moment ? parseDate(given) : field instanceof Duration ? Duration.parse(given) : given;
  } catch (error) {
    if (error instanceof OdslError) return given;
    throw error;
  }
}

const equalTo = (given: Datum): Test => orAnyItem((field) => areSame(field, coerceToField(field, given)));

const oneOf = (given: Datum): Test => {
  const tests = asArray(given).map(equalTo);
  return (field) => tests.some((test) => test(field));
};

const ordering =
  (holds: (difference: number) => boolean) =>
  (given: Datum): Test =>
    orAnyItem((field) => {
      const bound = coerceToField(field, given);
      return kindOf(field) === kindOf(bound) && holds(order(field, bound));
    });

/** The mask is a number, or a list of bit positions. */
const bitTest =
  (holds: (set: bigint, mask: bigint) => boolean) =>
  (given: Datum): Test => {
    const mask = isArray(given)
      ? given.reduce<bigint>((all, place) => all | (1n << BigInt(Math.min(64, asWhole(place, 0)))), 0n)
      : BigInt(asWhole(given, 0));
    return orAnyItem(
      (field) => (typeof field === 'bigint' || Number.isInteger(field)) && holds(BigInt(field as number) & mask, mask),
    );
  };

/** The other names of types, and their numbers in BSON. The language has one kind of number. */
const TYPE_ALIASES: ReadonlyMap<Datum, readonly string[]> = new Map<Datum, readonly string[]>([
  ...['number', 'double', 'decimal', 1, 19].map((name) => [name, ['int', 'long', 'double']] as const),
  ...['int', 'long', 16, 18].map((name) => [name, ['int', 'long']] as const),
  ...Object.entries({ string: 2, object: 3, array: 4, bool: 8, date: 9, null: 10 }).map(
    ([name, code]) => [code, [name]] as const,
  ),
  ['boolean', ['bool']],
]);

function elementMatch(given: Datum, environment: Environment): Test {
  const name = operatorIn(asDocument(given));
  const isOfValues = name !== undefined && PREDICATES.has(name.slice(1));
  const test = isOfValues ? conditionOf(given, environment) : compileQuery(given, environment);
  return (field) => isArray(field) && field.some((item) => (isOfValues || isDocument(item)) && test(item));
}

export const PREDICATES: ReadonlyMap<string, Predicate> = new Map(
  Object.entries<Predicate>({
    eq: equalTo,
    ne: (given) => negated(equalTo(given)),
    in: oneOf,
    nin: (given) => negated(oneOf(given)),
    lt: ordering((difference) => difference < 0),
    lte: ordering((difference) => difference <= 0),
    gt: ordering((difference) => difference > 0),
    gte: ordering((difference) => difference >= 0),
    not: (given, environment) => negated(conditionOf(given, environment)),
    exists: (given) => (field) => (field !== undefined) === isTruthy(given),
    type: (given) => {
      const names = itemsOf(given).flatMap<Datum>((name) => TYPE_ALIASES.get(name) ?? [name]);
      return orAnyItem((field) => names.includes(typeName(field)));
    },
    regex: (given, _, siblings) => {
      const regex = regexOf(given, siblings.get('$options'));
      return orAnyItem((field) => typeof field === 'string' && regex.test(field));
    },
    mod: (given) => {
      const [divisor = 0, rest] = asArray(given).map((each) => Math.trunc(asNumber(each)));
      if (divisor === 0 || rest === undefined) throw new Misuse('takes a divisor other than 0, and a remainder');
      return orAnyItem((field) => isNumeric(field) && Math.trunc(Number(field)) % divisor === rest);
    },
    size: (given) => (field) => isArray(field) && field.length === given,
    all: (given, environment) => {
      const tests = asArray(given).map((each) => conditionOf(each, environment));
      return (field) => tests.length > 0 && tests.every((test) => test(field));
    },
    elemMatch: elementMatch,
    bitsAllSet: bitTest((set, mask) => set === mask),
    bitsAnySet: bitTest((set) => set !== 0n),
    bitsAllClear: bitTest((set) => set === 0n),
    bitsAnyClear: bitTest((set, mask) => set !== mask),
  }),
);

/** Compiles the condition on one field: operators such as `{$gt: 5}`, or else a value that the field must equal. */
function conditionOf(spec: Datum, environment: Environment): Test {
  if (!isDocument(spec) || operatorIn(spec) === undefined) return equalTo(spec);
  const tests = [...spec].flatMap(([name, given]) => {
    if (name === '$options' && spec.has('$regex')) return [];
    const predicate = name.startsWith('$') ? PREDICATES.get(name.slice(1)) : undefined;
    if (!predicate) throw unknownNameProblem('condition', name, PREDICATES.keys());
    return withOperatorName(name, () => predicate(given, environment, spec));
  });
  return (field) => tests.every((test) => test(field));
}

function clauseOf(name: string, given: Datum, environment: Environment): Test {
  if (!name.startsWith('$')) {
    const test = conditionOf(given, environment);
    return (document) => test(fieldToTest(document, name, environment));
  }
  if (name === '$expr') return (document) => isTruthy(environment.on(document).evaluate(given));
  if (!['$and', '$or', '$nor'].includes(name))
    throw unknownNameProblem('condition', name, ['and', 'or', 'nor', 'expr']);
  const tests = withOperatorName(name, () => asArray(given).map((each) => compileQuery(each, environment)));
  if (name === '$and') return (document) => tests.every((test) => test(document));
  return (document) => tests.some((test) => test(document)) === (name === '$or');
}

/** Reads a field for a test. A path through a list in which no item has the field is missing, not an empty list. */
function fieldToTest(document: Datum, path: string, { context }: Environment): Datum {
  const field = readPath(document, path, context);
  const isEmpty = path.includes('.') && isArray(field) && field.length === 0;
  return isEmpty && isArray(readPath(document, path.slice(0, path.lastIndexOf('.')), context)) ? undefined : field;
}

export function compileQuery(query: Datum, environment: Environment): Test {
  const tests = Array.from(isAbsent(query) ? documentOf({}) : asDocument(query), ([name, given]) =>
    clauseOf(name, given, environment),
  );
  return (document) => tests.every((test) => test(document));
}
