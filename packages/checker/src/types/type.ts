import { Series, SPARSE, type Calendar } from '@odsl/model';
import { declaredMembers, type Member, type TypeName } from '@odsl/runtime/library';
import { TYPE_WORDS } from '@odsl/runtime/semantics';
import {
  CurveValue,
  hold,
  kindOf,
  ListValue,
  ObjectValue,
  SeriesValue,
  type Kind,
  type TypeValue,
  type Value,
} from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Items, Sample } from './samples.js';

/** What is known about a value without running the script. An absent field means unknown. */
export interface Type {
  readonly kind?: Kind;
  /** The value itself. It is never changed in place. */
  readonly value?: Value;
  /**
   * For a series: an empty series with the same calendar and attributes. The calendar is `SPARSE` unless `hasCalendar`.
   */
  readonly specimen?: Series;
  readonly hasCalendar?: boolean;
  /** Some of the custom properties of an object or a series, or all if `isClosed`. */
  readonly properties?: ReadonlyMap<string, Type>;
  readonly isClosed?: boolean;
  /** For an object: its declared type. */
  readonly declaration?: TypeValue | undefined;
  /** For a list: the type of each item (`items`), or else the type that all items share (`element`). */
  readonly items?: readonly Type[];
  readonly element?: Type | undefined;
  /** The number of types nested in this one, counting itself, if more than one. */
  readonly size?: number;
  /** For a variable that only some paths assign. */
  readonly mayBeUnset?: boolean;
  /** For such a variable: the `if` that may have passed it over, and the number of jumps by then. */
  readonly skippedBy?: { readonly node: ast.If; readonly jumps: number } | undefined;
  /** Set if it is a number, a string, a boolean or null, and the kind is unknown. */
  readonly isScalar?: boolean;

  // The rest is only likely, so it can lead to a warning but never to an error.

  /** Set if the kind is taken from the head of a file, or from objects that happen to be saved. */
  readonly isGuess?: boolean;
  /** Set if it is likely to have no custom properties besides `properties`. */
  readonly isComplete?: boolean;
  readonly sample?: Sample | undefined;
  /** For a list: some of its first items. */
  readonly someItems?: Items | undefined;
}

// Limits that keep the cost of checking linear, whatever a script builds.
const MOST_CHARACTERS = 10_000;
const MOST_PARTS = 2000;
export const MOST_TRACKED_ITEMS = 200;

export const UNKNOWN: Type = {};
const SCALAR: Type = { isScalar: true };
export const NULL: Type = { kind: 'Null', value: null };
export const UNKNOWN_SERIES: Type = { kind: 'TimeSeries', specimen: Series.empty(SPARSE) };

const KINDS = new Map<Kind, Type>([
  ['TimeSeries', UNKNOWN_SERIES],
  ['Null', NULL],
]);

export function ofKind(kind: Kind): Type {
  let type = KINDS.get(kind);
  if (!type) KINDS.set(kind, (type = { kind }));
  return type;
}

export const isExact = (type: Type): type is Type & { value: Value } => type.value !== undefined;

export const seriesType = (specimen: Series, hasCalendar: boolean): Type => ({
  kind: 'TimeSeries',
  specimen,
  hasCalendar,
});

export function declared(name: TypeName): Type {
  if (name === 'Any' || name === 'same as data') return UNKNOWN;
  if (name === 'Scalar') return SCALAR;
  if (name === 'nothing') return NULL;
  return name.startsWith('List<')
    ? { kind: 'List', element: declared(name.slice(5, -1) as TypeName) }
    : ofKind(name as Kind);
}

export function typeOfValue(value: Value): Type {
  const kind = kindOf(value);
  if (typeof value !== 'object')
    return typeof value === 'string' && value.length > MOST_CHARACTERS ? ofKind(kind) : { kind, value };
  if (value instanceof SeriesValue) return seriesType(value.series.slice(0, 0), true);
  if (value instanceof ListValue) {
    if (kind === 'List' && value.length <= MOST_PARTS) return listType(value.map(typeOfValue));
    return { kind, element: value.length > 0 && kind === 'Contracts' ? ofKind('Contract') : UNKNOWN };
  }
  if (value instanceof ObjectValue && kind === 'Object') {
    const blank = value.type ? objectOf(value.type) : ofKind(kind);
    const own = value.propertyNames().map((name) => [name, typeOfValue(value.property(name) ?? null)] as const);
    return withProperties(blank, new Map([...(blank.properties ?? []), ...own]), true);
  }
  const isLarge =
    kind === 'Schedule' ||
    kind === 'Regression' ||
    (value instanceof CurveValue && value.contracts.length > MOST_TRACKED_ITEMS);
  return isLarge ? ofKind(kind) : { kind, value: hold(value) };
}

/** Caps a type's size: if its items or properties nest too many types in total, each is reduced to its kind. */
function capSize(parts: readonly Type[]): { parts: readonly Type[]; size: number } {
  const size = parts.reduce((sum, part) => sum + (part.size ?? 1), 1);
  if (size <= Math.max(MOST_PARTS, parts.length + 1)) return { parts, size };
  return { parts: parts.map((part) => (part.size && part.kind ? ofKind(part.kind) : part)), size: parts.length + 1 };
}

export function listType(given: readonly Type[]): Type {
  const { parts: items, size } = capSize(given);
  const type: Type = { kind: 'List', items, size };
  return items.every(isExact) ? { ...type, value: hold(ListValue.of(items.map((item) => item.value))) } : type;
}

export const listOf = (element: Type | undefined): Type =>
  element && (element.size ?? 1) < MOST_TRACKED_ITEMS
    ? { kind: 'List', element, size: 1 + (element.size ?? 1) }
    : { kind: 'List', element: UNKNOWN };

export function withProperties(type: Type, given: ReadonlyMap<string, Type>, isClosed: boolean): Type {
  const { parts, size } = capSize([...given.values()]);
  const properties = new Map([...given.keys()].map((name, at) => [name, parts[at] as Type]));
  return { ...type, properties, isClosed, size };
}

/**
 * A declared property's type is known only if its type word allows exactly one kind. The property may also be null,
 * which is safe to ignore: whatever fails on that kind fails on null too.
 */
export function typeOfMember(member: Member): Type {
  const [kind, other] = (member.role === 'property' && TYPE_WORDS.get(member.word.toLowerCase())) || [];
  return kind && !other ? ofKind(kind) : UNKNOWN;
}

/** The type of an arbitrary object of a declared type. */
export function objectOf(declaration: TypeValue): Type {
  const members = [...declaredMembers(declaration)].filter(([, { role }]) => role !== 'method');
  const properties = new Map(members.map(([name, member]) => [name, typeOfMember(member)]));
  return withProperties({ kind: 'Object', declaration }, properties.set('_type', UNKNOWN), false);
}

export const isImmutable = (kind: Kind | undefined): boolean =>
  kind === 'Number' || kind === 'String' || kind === 'Date' || kind === 'Boolean';

/** Keeps only what no in-place change can alter: a value's kind, and a series' calendar. */
export function widen(type: Type): Type {
  const { kind, specimen } = type;
  if (type.isGuess && !isImmutable(kind)) return UNKNOWN;
  if (specimen)
    return seriesType(
      Series.empty(specimen.calendar, { dataType: specimen.attributes.dataType }),
      type.hasCalendar === true,
    );
  if (type.declaration) return objectOf(type.declaration);
  if (isImmutable(kind)) return type;
  // The names are kept for the editor, and to notice a typo.
  if (kind === 'Object' && type.properties?.size)
    return withProperties(ofKind(kind), new Map([...type.properties.keys()].map((name) => [name, UNKNOWN])), false);
  return kind && kind !== 'Null' && kind !== 'Contracts' ? ofKind(kind) : UNKNOWN;
}

/** The calendar of a series, if it is known. */
export const calendarOf = ({ specimen, hasCalendar }: Type): Calendar | undefined =>
  hasCalendar ? specimen?.calendar : undefined;

/** Whether a value is certain to be a mask. */
export const isMaskType = ({ specimen, mayBeUnset }: Type): boolean => specimen?.isMask === true && !mayBeUnset;

/** A kind that is only declared may also be null. That of a value which the checker saw being made is certain. */
export const isKindCertain = ({ hasCalendar, isClosed, items, isGuess }: Type): boolean =>
  !isGuess && (hasCalendar === true || isClosed === true || items !== undefined);
