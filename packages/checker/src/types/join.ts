import { Calendar, Moment, Series, SPARSE } from '@odsl/model';
import { kindOf, type Value } from '@odsl/runtime/values';
import { isExact, listOf, listType, NULL, ofKind, seriesType, UNKNOWN, withProperties, type Type } from './type.js';

/**
 * The type that covers both `a` and `b`, for where two paths meet. Returns `a` itself if it already covers `b`, so that
 * a loop can detect a fixed point by identity.
 */
export function join(a: Type, b: Type): Type {
  if (a === b) return a;
  const joined = withSharedLikelihoods(joinAssigned(a, b), a, b);
  return (a.mayBeUnset ?? b.mayBeUnset) && !joined.mayBeUnset ? { ...joined, mayBeUnset: true } : joined;
}

function withSharedLikelihoods(joined: Type, a: Type, b: Type): Type {
  const { sample, isScalar, isComplete, isGuess, kind } = joined;
  let type = joined;
  // Each pass over a loop makes its samples anew, so those of one expression count as the same.
  if (sample && sample.node !== b.sample?.node) type = { ...type, sample: undefined };
  if (isScalar && !b.isScalar) type = { ...type, isScalar: false };
  if (isComplete && !(b.isComplete && [...(b.properties?.keys() ?? [])].every((name) => a.properties?.has(name))))
    type = { ...type, isComplete: false };
  return kind && !isGuess && (a.isGuess ?? b.isGuess) ? { ...type, isGuess: true } : type;
}

function joinAssigned(a: Type, b: Type): Type {
  const { kind } = a;
  if (!kind) return a;
  if (kind !== b.kind) return UNKNOWN;
  if (kind === 'List') return joinLists(a, b);
  if (isExact(a)) return Object.is(a.value, b.value) || areEquivalent(a.value, b.value) ? a : ofKind(kind);
  if (a.declaration?.definition.node !== b.declaration?.definition.node) return ofKind(kind);
  const base = a.specimen && b.specimen ? joinSeries(a, a.specimen, b, b.specimen) : a;
  if (!a.properties) return base;
  const isClosed = a.isClosed === true && b.isClosed === true;
  const of = (type: Type, name: string): Type => type.properties?.get(name) ?? (type.isClosed ? NULL : UNKNOWN);
  const names = new Set([...a.properties.keys(), ...(isClosed ? (b.properties?.keys() ?? []) : [])]);
  const properties = new Map([...names].map((name) => [name, join(of(a, name), of(b, name))]));
  const isSame =
    base === a && isClosed === a.isClosed && [...properties].every(([name, type]) => a.properties?.get(name) === type);
  return isSame ? a : withProperties(base, properties, isClosed);
}

/** Whether two calendars or dates are equal. Each evaluation creates a new object, so identity is not enough. */
function areEquivalent(a: Value, b: Value | undefined): boolean {
  if (a instanceof Calendar) return b instanceof Calendar && a.equals(b) && a.code === b.code && a.name === b.name;
  return kindOf(a) === 'Date' && b instanceof Moment && (a as Moment).time === b.time && (a as Moment).zone === b.zone;
}

function joinLists(a: Type, b: Type): Type {
  const others = b.items;
  if (a.items && a.items.length === others?.length) {
    const items = a.items.map((item, at) => join(item, others[at] as Type));
    return items.every((item, at) => item === a.items?.[at]) ? a : listType(items);
  }
  const [x, y] = [elementOf(a), elementOf(b)];
  const element = x && y ? join(x, y) : (x ?? y);
  if (!a.items && element === x) return a;
  const { someItems } = b;
  return someItems ? { ...listOf(element), someItems } : listOf(element);
}

function joinSeries(a: Type, first: Series, b: Type, second: Series): Type {
  const hasCalendar = a.hasCalendar === true && b.hasCalendar === true && first.calendar.equals(second.calendar);
  const blank = Series.empty(SPARSE).attributes;
  const differing = (['dataType', 'currency', 'units', 'zone'] as const).filter(
    (name) => first.attributes[name] !== second.attributes[name] && first.attributes[name] !== blank[name],
  );
  const isFactorKnown = Number.isNaN(first.attributes.factor) || first.attributes.factor === second.attributes.factor;
  if (differing.length === 0 && isFactorKnown && hasCalendar === (a.hasCalendar === true)) return a;
  const attributes = {
    ...first.attributes,
    ...Object.fromEntries(differing.map((name) => [name, blank[name]])),
    ...(!isFactorKnown && { factor: NaN }),
  };
  return { ...a, ...seriesType(Series.empty(hasCalendar ? first.calendar : SPARSE, attributes), hasCalendar) };
}

/** The type that all the items of a list share, or undefined for an empty list. */
export const elementOf = ({ items, element }: Type): Type | undefined =>
  items ? (items.length > 0 ? items.reduce(join) : undefined) : (element ?? UNKNOWN);
