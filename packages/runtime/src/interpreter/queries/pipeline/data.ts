import { Duration, Moment } from '@odsl/model';
import { isNumber } from '../../../operators/arithmetic.js';
import { areEqual } from '../../../operators/equality.js';
import { ListValue } from '../../../values/list.js';
import { ObjectValue } from '../../../values/object.js';
import type { Value } from '../../../values/value.js';

// The data that a pipeline works on: immutable documents and arrays, whose leaves are the language's own values.

export type Document = ReadonlyMap<string, Datum>;

/** `undefined` is a field that is not there. */
export type Datum = Value | undefined | Document | readonly Datum[];

export const isDocument = (datum: Datum): datum is Document => datum instanceof Map;

export const isArray = (datum: Datum): datum is readonly Datum[] => Array.isArray(datum);

/** A field that is not there, null and the missing number all count alike. */
export const isAbsent = (datum: Datum): boolean => datum === undefined || datum === null || Number.isNaN(datum);

export const isNumeric = (datum: Datum): datum is number | bigint => isNumber(datum as Value) && !Number.isNaN(datum);

/** As in MongoDB, 0 is false too. */
export const isTruthy = (datum: Datum): boolean => !isAbsent(datum) && datum !== false && datum !== 0;

export const documentOf = (fields: Readonly<Record<string, Datum>>): Document => new Map(Object.entries(fields));

/** The items of an array, or else the datum as a single item. */
export const itemsOf = (datum: Datum): readonly Datum[] => (isArray(datum) ? datum : [datum]);

export function valueOf(datum: Datum): Value {
  if (isArray(datum)) return ListValue.of(datum.map(valueOf));
  if (!isDocument(datum)) return datum ?? null;
  return ObjectValue.of([...datum].flatMap(([name, part]) => (part === undefined ? [] : [[name, valueOf(part)]])));
}

/** In the order that they sort in. */
const KINDS = ['null', 'number', 'string', 'object', 'array', 'bool', 'date', 'duration', 'other'] as const;

export function kindOf(datum: Datum): (typeof KINDS)[number] {
  if (isAbsent(datum)) return 'null';
  if (typeof datum === 'string') return 'string';
  if (typeof datum !== 'object') return typeof datum === 'boolean' ? 'bool' : 'number';
  if (isArray(datum)) return 'array';
  if (isDocument(datum)) return 'object';
  return datum instanceof Moment ? 'date' : datum instanceof Duration ? 'duration' : 'other';
}

const sortedEntries = (document: Document): [string, Datum][] =>
  [...document].filter(([, part]) => part !== undefined).sort(([a], [b]) => (a < b ? -1 : 1));

/** Negative, zero or positive. Values of different kinds are in the order of their kinds. */
export function order(a: Datum, b: Datum): number {
  const [kind, other] = [kindOf(a), kindOf(b)];
  if (kind !== other) return KINDS.indexOf(kind) - KINDS.indexOf(other);
  if (a instanceof Moment) return a.time - (b as Moment).time;
  if (a instanceof Duration) return a.compare(b as Duration);
  if (isDocument(a)) return order([...a].flat(), [...(b as Document)].flat());
  if (isArray(a)) {
    const others = b as readonly Datum[];
    for (let at = 0; at < Math.min(a.length, others.length); at++) {
      const difference = order(a[at], others[at]);
      if (difference !== 0) return difference;
    }
    return a.length - others.length;
  }
  if (kind === 'null' || kind === 'other') return 0;
  return (a as number) < (b as number) ? -1 : (a as number) > (b as number) ? 1 : 0;
}

/** Maps equal data to the same string, for grouping. `60m` and `1h` are equal, as is one instant in two time zones. */
export class Keys {
  /** The values seen so far that have no string form, such as series. The key of each is its index here. */
  private readonly others: Value[] = [];

  of(datum: Datum): string {
    if (isAbsent(datum)) return 'null';
    if (typeof datum === 'string') return JSON.stringify(datum);
    if (typeof datum !== 'object') return String(Number.isInteger(datum) ? BigInt(datum as number) : datum);
    if (isArray(datum)) return `[${datum.map((item) => this.of(item)).join()}]`;
    if (isDocument(datum)) return `{${this.of(sortedEntries(datum))}}`;
    if (datum instanceof Moment) return `@${datum.time}`;
    if (datum instanceof Duration) return `P${datum.totalMonths}M${datum.nanos}${this.of(datum.calendar?.code)}`;
    const known = this.others.findIndex((other) => areEqual(other, datum));
    return `#${known < 0 ? this.others.push(datum) - 1 : known}`;
  }
}

export function areSame(a: Datum, b: Datum): boolean {
  if (a === b) return true;
  if (kindOf(a) !== kindOf(b) || typeof a === 'string') return false;
  const keys = new Keys();
  return keys.of(a) === keys.of(b);
}

/** Groups items by key, in the order in which the keys first appear. */
export function groupBy<Item>(items: readonly Item[], keyOf: (item: Item) => Datum): { key: Datum; items: Item[] }[] {
  const [keys, groups] = [new Keys(), new Map<string, { key: Datum; items: Item[] }>()];
  for (const item of items) {
    const key = keyOf(item) ?? null;
    const text = keys.of(key);
    const group = groups.get(text);
    if (group) group.items.push(item);
    else groups.set(text, { key, items: [item] });
  }
  return [...groups.values()];
}

export const unique = (items: readonly Datum[]): Datum[] => groupBy(items, (item) => item).map(({ key }) => key);

/** Returns a test of whether a datum equals any of `items`. */
export function memberTest(items: readonly Datum[]): (datum: Datum) => boolean {
  const keys = new Keys();
  const known = new Set(items.map((item) => keys.of(item)));
  return (datum) => known.has(keys.of(datum));
}

/** Converts a duration to milliseconds if the other operand is a number, since subtracting dates gives milliseconds. */
export function toCommonUnit(a: Datum, b: Datum): [Datum, Datum] {
  const convert = (datum: Datum, other: Datum): Datum =>
    datum instanceof Duration && isNumeric(other) ? Number(datum.exactNanos()) / 1e6 : datum;
  return [convert(a, b), convert(b, a)];
}
