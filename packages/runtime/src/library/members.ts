import { didYouMean, type OdslError } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import type { Members, MethodDeclaration, PropertyDeclaration } from '../declarations/declaration.js';
import { anything } from '../declarations/parameters.js';
import { formulaValue, setChecked } from '../declared-types/objects.js';
import { dataField } from '../persistence/data-fields.js';
import { describeVersion } from '../persistence/items.js';
import { asInput, follow } from '../persistence/read.js';
import { problem } from '../problems.js';
import { Definition } from '../values/definition.js';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { describe, kindOf, type Kind, type Value } from '../values/value.js';
import { absentMember } from './absent.js';
import { FUNCTIONS } from './functions.js';
import { GEOMETRY } from './functions/geometry.js';
import { declaredMembers } from './lookup.js';
import { CALENDAR } from './members/calendar.js';
import { CONTRACT } from './members/contract.js';
import { CONTRACTS, CURVE, CURVE_DATE, EXPIRY_CALENDAR } from './members/curve.js';
import { DATE } from './members/date.js';
import { DEFINITIONS } from './members/definitions.js';
import { DURATION } from './members/duration.js';
import { EVENT, FILTER, REFERENCE } from './members/event.js';
import { LIST } from './members/list.js';
import { MATRIX } from './members/matrix.js';
import { OBJECT, POINT, REGRESSION } from './members/object.js';
import { OBSERVATION, STATUS, STATUS_STATE } from './members/observation.js';
import { PRECISION } from './members/precision.js';
import { BOOLEAN, NULL, NUMBER, STRING } from './members/scalar.js';
import { FRAME, LENS, SCHEDULE, TAU } from './members/schedule.js';
import { SCRIPT } from './members/script.js';
import { SERIES_METHODS } from './members/series-methods.js';
import { SERIES_PROPERTIES } from './members/series-properties.js';
import { ROW, TRANSFORMER, TYPE } from './members/structures.js';
import { memberSynonym } from './synonyms.js';

const SERIES: Members<'TimeSeries'> = {
  kind: 'TimeSeries',
  summary:
    'Observations on a calendar. It also takes properties of any other name, and one that was never set is null.',
  properties: SERIES_PROPERTIES,
  methods: SERIES_METHODS,
};

export const MEMBERS: { readonly [Of in Kind]: Members<Of> } = {
  TimeSeries: SERIES,
  TimeValue: OBSERVATION,
  Status: STATUS,
  StatusState: STATUS_STATE,
  Precision: PRECISION,
  Curve: CURVE,
  Contracts: CONTRACTS,
  Contract: CONTRACT,
  CurveDate: CURVE_DATE,
  ExpiryCalendar: EXPIRY_CALENDAR,
  ...DEFINITIONS,
  Event: EVENT,
  Reference: REFERENCE,
  Filter: FILTER,
  Script: SCRIPT,
  Schedule: SCHEDULE,
  Tau: TAU,
  Lens: LENS,
  Frame: FRAME,
  Calendar: CALENDAR,
  Date: DATE,
  Duration: DURATION,
  List: LIST,
  Object: OBJECT,
  Regression: REGRESSION,
  Row: ROW,
  Type: TYPE,
  Transformer: TRANSFORMER,
  Matrix: MATRIX,
  Point: POINT,
  Geometry: GEOMETRY,
  Number: NUMBER,
  String: STRING,
  Boolean: BOOLEAN,
  Null: NULL,
};

const membersOf = (value: Value): Members => MEMBERS[kindOf(value)];

/** Indexes member declarations by name, and then by the kind that has them. */
function byName<Declared extends { name: string }>(
  select: (members: Members) => readonly Declared[],
): Map<string, Map<Kind, Declared>> {
  const index = new Map<string, Map<Kind, Declared>>();
  for (const members of Object.values<Members>(MEMBERS)) {
    for (const each of select(members))
      index.set(each.name, (index.get(each.name) ?? new Map<Kind, Declared>()).set(members.kind, each));
  }
  return index;
}

const PROPERTIES = byName<PropertyDeclaration<Value>>((members) => members.properties);
const METHODS = byName((members) => members.methods);

/** The built-in methods of a name, on all kinds. */
export const methodsNamed = (name: string): MethodDeclaration[] => [...(METHODS.get(name)?.values() ?? [])];

export const propertiesNamed = (name: string): PropertyDeclaration<Value>[] => [
  ...(PROPERTIES.get(name)?.values() ?? []),
];

/** Whether a method of this name changes its receiver, on any kind. */
export const mayChange = (name: string): boolean => methodsNamed(name).some((each) => each.changes);

/**
 * Whether writing to a method's result may affect the receiver: the method changes it, or returns one of its elements.
 */
export const mayAliasReceiver = (name: string): boolean =>
  methodsNamed(name).some((each) => each.changes ?? each.keyOf);

/** Whether a name may be that of a method of a declared type. Such a method may change its object. */
export const mayBeDeclared = (name: string): boolean => !METHODS.has(name);

export const findProperty = (kind: Kind, name: string): PropertyDeclaration<Value> | undefined =>
  PROPERTIES.get(name)?.get(kind);

export function readProperty(owner: Value, name: string, context: Context): Value {
  const declared = PROPERTIES.get(name)?.get(kindOf(owner));
  if (declared) return declared.get(owner, context);
  if (!(owner instanceof PropertyHolder)) throw unknownMember(owner, name, 'property');
  const value =
    (owner instanceof ObjectValue && owner.type ? formulaValue(owner, name, context) : undefined) ??
    owner.property(name);
  if (value instanceof Reference && owner instanceof ObjectValue && context.settings.followsReferences)
    return follow(value, context);
  if (value !== undefined) return value;
  const absent = owner instanceof ObjectValue ? undefined : absentMember(kindOf(owner), name);
  if (absent) throw absent;
  const { origin } = owner;
  if (name === 'version' && origin)
    return describeVersion(origin.reference.id, origin.version, origin.recorded, origin.tags);
  return (name === 'id' ? owner.property('_id') : name === '_id' ? owner.property('id') : null) ?? null;
}

/** Returns the changed owner. A container is changed in place, so the writer must be its only holder. */
export function writeProperty(owner: Value, name: string, value: Value, context: Context): Value {
  const declared = PROPERTIES.get(name)?.get(kindOf(owner));
  if (declared?.set) return declared.set(owner, value, context);
  if (declared) throw readOnly(owner, name);
  if (!(owner instanceof PropertyHolder)) throw unknownMember(owner, name, 'property');
  if (owner instanceof ObjectValue) setChecked(owner, name, value, context);
  else owner.setProperty(name, owner instanceof Definition ? asInput(value, context) : value);
  return owner;
}

export function readOnly(owner: Value, name: string): OdslError {
  return problem(
    'readOnly',
    `The ${name} of ${describe(owner)} cannot be changed`,
    `Make a new ${kindOf(owner)} instead.`,
  );
}

export function hasProperty(owner: Value, name: string, context: Context): boolean {
  return propertyNames(owner).includes(name) && readProperty(owner, name, context) !== null;
}

export function findMethod(receiver: Value, name: string): MethodDeclaration {
  const method = METHODS.get(name)?.get(kindOf(receiver));
  if (method) return method;
  throw unknownMember(receiver, name, 'method');
}

export function propertyNames(value: Value): string[] {
  const declared = membersOf(value).properties.map(({ name }) => name);
  return [
    ...new Set([
      ...declared,
      ...(value instanceof PropertyHolder ? value.propertyNames() : []),
      ...namesInType(value, false),
    ]),
  ].sort();
}

export const methodNames = (value: Value): string[] =>
  [...membersOf(value).methods.map(({ name }) => name), ...namesInType(value, true)].sort();

const namesInType = (value: Value, ofMethods: boolean): string[] =>
  [...(value instanceof ObjectValue && value.type ? declaredMembers(value.type) : [])].flatMap(([name, { role }]) =>
    (role === 'method') === ofMethods ? name : [],
  );

function unknownMember(owner: Value, name: string, sought: 'property' | 'method'): OdslError {
  const [properties, methods] = [propertyNames(owner), methodNames(owner)];
  const hint =
    (methods.includes(name) ? `It is a method: write ${name}() with brackets.` : undefined) ??
    (properties.includes(name) ? 'It is a property: leave out the brackets.' : undefined) ??
    foreignMemberHint(owner, name) ??
    didYouMean(name, sought === 'method' ? [...methods, ...properties] : [...properties, ...methods]) ??
    hintForKind(owner, sought);
  const subject = describe(owner).replace(/^(?!null|true|false)./, (first) => first.toUpperCase());
  return (
    absentMember(kindOf(owner), name) ??
    problem('unknownMember', `${subject} has no ${sought} named ${name}`, hint).about(owner, 'receiver')
  );
}

/** A hint for a member of a series, a list or a curve as pandas has it, such as `mean` or `length`. */
export function foreignMemberHint(owner: Value, name: string): string | undefined {
  if (!['TimeSeries', 'List', 'Curve'].includes(kindOf(owner))) return undefined;
  return memberSynonym(
    name,
    (each) =>
      FUNCTIONS.get(each)?.signatures.some(
        ({ parameters: [first] }) => first?.type.accepts(owner) && first.type.label !== anything.label,
      ) ?? false,
  );
}

function hintForKind(owner: Value, sought: 'property' | 'method'): string {
  if (owner === null) return 'A property that was never set is null. Check the spelling of what stands before the dot.';
  if (Number.isNaN(owner)) return 'A series gives it for a date that it does not hold. Test with isMissing() first.';
  if (typeof owner === 'string') return 'Strings have functions instead, such as length(text) and upper(text).';
  return `${sought === 'method' ? 'methods' : 'properties'}(x) lists those that it has.`;
}

/** Reads a field of a record of any kind. A field that the record lacks is null, not an error. */
export function fieldOf(record: Value, name: string, context: Context): Value {
  if (record instanceof PropertyHolder)
    return readProperty(record, name, context) ?? dataField(record, name, context) ?? null;
  if (findProperty(kindOf(record), name)) return readProperty(record, name, context);
  const alias = /^_?id$/.test(name) ? ['code', 'name'].find((each) => findProperty(kindOf(record), each)) : undefined;
  return alias === undefined ? null : readProperty(record, alias, context);
}
