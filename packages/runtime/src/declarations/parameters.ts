import {
  asRegular,
  boundOf,
  Calendar,
  choose,
  DAILY,
  dayOf,
  Duration,
  ExpiryCalendar,
  findCalendar,
  findReservedCalendar,
  HolidayCalendar,
  Moment,
  parseDate,
  parseGivenDate,
  readBound,
  Zone,
  type Bound,
  type GivenDate,
} from '@odsl/model';
import { isNumber } from '../operators/arithmetic.js';
import { toScalar } from '../operators/elements.js';
import { problem } from '../problems.js';
import { ListValue } from '../values/list.js';
import { PropertyHolder } from '../values/object.js';
import { describe, kindOf, unwrap, withArticle, type Kind, type Value, type ValueKinds } from '../values/value.js';
import type { Context } from './context.js';
import type { Parameter, ParameterType, StringContent } from './declaration.js';

/** A parameter type that can also be called to declare a parameter: `text('name', 'The name of the column.')`. */
export type Type<Taken> = ParameterType<Taken> &
  ((name: string, summary: string, holds?: StringContent) => Parameter<Taken>);

export function defineType<Taken>(
  label: string,
  accepts: (value: Value) => boolean,
  convert: (value: Value, context: Context) => Taken,
  traits: Pick<ParameterType<Taken>, 'words' | 'suggestions' | 'convertsItems' | 'isExtension'> = {},
): Type<Taken> {
  const type = { label, accepts, convert, ...traits };
  return Object.assign(
    (name: string, summary: string, holds?: StringContent) => ({ name, summary, type, holds }),
    type,
  );
}

/** The first parameter of a method. */
export const receiver = <Taken>(type: Type<Taken>): Parameter<Taken> => ({
  ...type('this', 'The value that the method is called on.'),
  isReceiver: true,
});

/** Checks and converts a value by a parameter type outside a call, as a property's setter does. */
export function take<Taken>(type: ParameterType<Taken>, value: Value, context: Context): Taken {
  if (type.accepts(value)) return type.convert(value, context);
  throw problem(
    'wrongType',
    `Expected ${withArticle(type.label)}, but found ${describe(value)}`,
    'Check it with typeOf.',
  ).about(value);
}

export function ofKind<Of extends Kind>(kind: Of): Type<ValueKinds[Of]> {
  return defineType(
    kind,
    (value) => kindOf(value) === kind,
    (value) => value as ValueKinds[Of],
  );
}

/** A type that accepts the same values as `base`, and applies a further conversion. */
export function refine<From, Taken>(
  base: ParameterType<From>,
  label: string,
  convert: (value: From) => Taken,
): Type<Taken> {
  return defineType(
    label,
    (value) => base.accepts(value),
    (value, context) => convert(base.convert(value, context)),
    { convertsItems: base.convertsItems, isExtension: base.isExtension },
  );
}

/** The same type, of whose strings the vendor's manual does not define those that pass a test, or are in a list. */
export function withExtensions<Taken>(
  base: Type<Taken>,
  own: readonly string[] | ((text: string) => boolean),
): Type<Taken> {
  const isExtension =
    typeof own === 'function' ? own : (given: string): boolean => own.includes(given.trim().toLowerCase());
  return defineType(
    base.label,
    (value) => base.accepts(value),
    (value, context) => base.convert(value, context),
    { words: base.words, isExtension },
  );
}

export function orNull<Taken>(base: ParameterType<Taken>): Type<Taken | undefined> {
  return defineType(
    `${base.label} or null`,
    (value) => value === null || base.accepts(value),
    (value, context) => (value === null ? undefined : base.convert(value, context)),
    { convertsItems: base.convertsItems, words: base.words, isExtension: base.isExtension },
  );
}

export function listOf<Taken>(item: ParameterType<Taken>): Type<Taken[]> {
  return defineType(
    `List<${item.label}>`,
    (value) => value instanceof ListValue,
    (value, context) => (value as ListValue).map((each) => take(item, each, context)),
    { convertsItems: true },
  );
}

const isText = (value: Value): boolean => typeof unwrap(value) === 'string';

export const anything = defineType(
  'Any',
  () => true,
  (value) => value,
);
export const text = defineType('String', isText, (value) => unwrap(value) as string);
export const number = defineType(
  'Number',
  (value) => isNumber(unwrap(value)),
  (value) => Number(unwrap(value)),
);
export const boolean = defineType(
  'Boolean',
  (value) => typeof unwrap(value) === 'boolean',
  (value) => unwrap(value) === true,
);
export const scalar = defineType('Scalar', (value) => value === null || typeof unwrap(value) !== 'object', toScalar);
export const list = defineType(
  'List',
  (value) => value instanceof ListValue,
  (value) => value as ListValue,
);
export const series = refine(ofKind('TimeSeries'), 'TimeSeries', (value) => value.series);
export const holder = defineType(
  'Object',
  (value) => value instanceof PropertyHolder,
  (value) => value as PropertyHolder,
);

export function wholeFrom(least: number, most = Number.MAX_SAFE_INTEGER): Type<number> {
  return refine(number, 'Integer', (value) => {
    if (Number.isInteger(value) && value >= least && value <= most) return value;
    const isBounded = most < Number.MAX_SAFE_INTEGER;
    const range = isBounded
      ? ` from ${least} to ${most}`
      : least > Number.MIN_SAFE_INTEGER
        ? ` of ${least} or more`
        : '';
    const hint = Number.isInteger(value) ? 'Check where it comes from.' : 'toInt and round make whole numbers.';
    throw problem('badValue', `Expected a whole number${range}, but found ${value}`, hint);
  });
}

export const whole = wholeFrom(Number.MIN_SAFE_INTEGER);
export const count = wholeFrom(0);

/** One of a fixed set of words, ignoring case. `what` names the set in an error, as in "a fill method".
 * `synonyms` is as for `choose`, and `read` replaces `choose`. */
export function oneOf<Word extends string>(
  words: readonly Word[],
  what: string,
  synonyms?: ReadonlyMap<string, string>,
  read = (given: string): Word => choose(given, words, what, synonyms),
): Type<Word> {
  const label = words.map((word) => `"${word}"`).join(' | ');
  return defineType(label, isText, (value) => read(unwrap(value) as string), { words });
}

/** A type that accepts a value of one kind, or a string that `read` converts to that kind. */
function valueOrString<Taken>(
  label: string,
  is: (value: Value) => value is Taken & Value,
  read: (text: string, context: Context) => Taken,
): Type<Taken> {
  return defineType(
    label,
    (value) => is(value) || isText(value),
    (value, context) => (is(value) ? value : read(unwrap(value) as string, context)),
  );
}

export const date = valueOrString<Moment>(
  'Date',
  (value) => value instanceof Moment,
  (iso) => parseDate(iso),
);
/** A date for a calendar to interpret. A string keeps the day that it is written with, whatever its time zone. */
export const givenDate = defineType<GivenDate>(
  'Date',
  (value) => date.accepts(value),
  (value) => (value instanceof Moment ? value : parseGivenDate(unwrap(value) as string)),
);
export const writtenDay = refine(givenDate, 'Date', ({ wall }) => dayOf(wall));
/** For the start, end or expiry of a delivery, which is a date unless it has a time of day. */
export const deliveryTime = refine(givenDate, 'Date', ({ time, wall, hasClock }) => new Moment(hasClock ? time : wall));
export const duration = valueOrString<Duration>(
  'Duration',
  (value) => value instanceof Duration,
  (code) => Duration.parse(code),
);
export const calendar = withExtensions(
  valueOrString<Calendar>(
    'Calendar',
    (value) => value instanceof Calendar,
    (name, context) => context.lookup.calendar(name, context),
  ),
  (name) => findCalendar(name) !== undefined && !findReservedCalendar(name),
);
export const expiryCalendar = valueOrString<ExpiryCalendar>(
  'ExpiryCalendar',
  (value) => value instanceof ExpiryCalendar,
  (name, context) => context.lookup.expiryCalendar(name, context),
);
export const regularCalendar = refine(calendar, 'Calendar', asRegular);
export const zone = refine(text, 'String', (name) => Zone.named(name));

/** `null` stands for a calendar with no holidays. */
export const holidays = refine(orNull(calendar), 'Calendar', (given) => HolidayCalendar.from(given ?? DAILY));

/** One end of a range. A string is a date rule, or stands for the whole period that it names, as "2024-02" does. */
export const bound: Type<Bound> = defineType(
  'Date',
  (value) => date.accepts(value),
  (value, { host }) =>
    value instanceof Moment ? boundOf(value) : readBound(unwrap(value) as string, () => host.now()),
);
