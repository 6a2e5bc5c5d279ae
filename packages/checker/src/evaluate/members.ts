import { RegularCalendar, type OdslError } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { declaredMembers, findProperty, readProperty } from '@odsl/runtime/library';
import {
  date,
  isLag,
  notAnObservation,
  readElement,
  WRITE_TRAPS,
  writeElement,
  writeProperty,
} from '@odsl/runtime/semantics';
import { Container, Definition, Heading, ListValue, PropertyHolder, type Value } from '@odsl/runtime/values';
import { spanOfWord, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { sampled, sampledItemsOf, somePointOf, withoutSample } from '../flow/samples.js';
import { isTested } from '../flow/variables.js';
import { elementOf, join } from '../types/join.js';
import { propertyOf } from '../types/properties.js';
import {
  calendarOf,
  declared,
  isExact,
  listOf,
  listType,
  MOST_TRACKED_ITEMS,
  NULL,
  ofKind,
  seriesType,
  typeOfValue,
  UNKNOWN,
  widen,
  withProperties,
  type Type,
} from '../types/type.js';
import { typeAfterAssignment, typeInUnknownMember } from './declared-types.js';
import { evaluateConstant } from './expressions.js';
import { operate } from './operators.js';
import { describeKey } from './period-codes.js';
import { checkAligned, checkWrite, type Operand } from './series.js';
import { checkTraps } from './traps.js';

// Reading and writing properties and elements.

/** A copy of a value that can be modified without affecting the `Type` that holds the original. */
export const mutableCopy = (value: Value): Value => (value instanceof Container ? value.clone() : value);

function reportAtName(flow: Flow, node: ast.Member, error: OdslError): Type {
  flow.report(spanOfWord(node, flow.text), error);
  return UNKNOWN;
}

export function member(flow: Flow, node: ast.Member, owner: Type): Type {
  const type = typeOfProperty(flow, node, owner);
  if (owner.sample)
    return sampled(flow, node, type, [owner], ([value = null]) => readProperty(value, node.name, flow.sandbox.call));
  const [reflects, calendar] = [owner.specimen && findProperty('TimeSeries', node.name)?.reflects, calendarOf(owner)];
  if (reflects === 'point' && calendar instanceof RegularCalendar) return somePointOf(flow, node, calendar);
  return reflects === 'observations' ? { ...type, someItems: sampledItemsOf(flow, owner) } : type;
}

function typeOfProperty(flow: Flow, node: ast.Member, given: Type): Type {
  const { name } = node;
  // Only a number has a property, so what it lacks, every scalar lacks.
  const owner = given.isScalar && !findProperty('Number', name) ? ofKind('Number') : given;
  if (!owner.kind || name === '') return UNKNOWN;
  const { sandbox } = flow;
  const [standIn = null] = sandbox.standInsFor(owner);
  const property = findProperty(owner.kind, name);
  if (property) {
    if (property.reflects === 'calendar' && owner.specimen && owner.hasCalendar)
      return typeOfValue(owner.specimen.calendar);
    const buildsData = standIn instanceof Definition && !property.takes;
    const { result } = isExact(owner) && !buildsData ? sandbox.attempt(() => property.get(standIn, sandbox.call)) : {};
    if (result !== undefined) return typeOfValue(result);
    return property.reflects === 'length' && owner.items ? typeOfValue(owner.items.length) : declared(property.type);
  }
  if (owner.specimen && node.receiver.$type === 'Index' && isLag(node.receiver) && findProperty('TimeValue', name)) {
    return reportAtName(flow, node, notAnObservation(name));
  }
  if (propertyOf(owner, name)) return customProperty(owner, name);
  const { result, error } = sandbox.attempt(() => readProperty(standIn, name, sandbox.call), [owner]);
  if (error) return reportAtName(flow, node, error);
  if (isExact(owner) && result !== null && result !== undefined) return typeOfValue(result);
  return flow.program.testedWords.has(name) ? UNKNOWN : customProperty(owner, name);
}

function customProperty(owner: Type, name: string): Type {
  const type = propertyOf(owner, name) ?? (owner.isClosed && name !== 'id' && name !== '_id' ? NULL : UNKNOWN);
  return type.kind === 'Reference' ? UNKNOWN : type;
}

export const lagged = ({ specimen, hasCalendar }: Type): Type =>
  specimen ? seriesType(specimen, hasCalendar === true) : UNKNOWN;

/** A list of nulls, for checking an index against a known length. */
const listOfNulls = (length: number): ListValue => ListValue.viewing({ length, at: () => null });

/** The type of `owner[key]`. `node` is the index expression. */
export function element(flow: Flow, node: ast.Expression, owner: Type, key: Type): Type {
  describeKey(flow, node, owner);
  const type = typeOfElement(flow, node, owner, key);
  return owner.items ? type : sampled(flow, node, type, [owner, key], ([a = null, b = null]) => readElement(a, b));
}

function typeOfElement(flow: Flow, node: ast.Expression, owner: Type, key: Type): Type {
  if (owner.items && isExact(key)) {
    const { items } = owner;
    evaluateConstant(flow, node, () => readElement(listOfNulls(items.length), key.value));
    return items[key.value as number] ?? UNKNOWN;
  }
  if ((owner.kind === 'Object' || owner.kind === 'Row') && typeof key.value === 'string')
    return propertyOf(owner, key.value) ?? (owner.isClosed ? NULL : UNKNOWN);
  if (owner.specimen && isExact(key) && date.accepts(key.value)) {
    if (flow.take(node, key, date) && !isTested(flow, node.$container as ast.Expression))
      checkAligned(flow, owner.specimen.calendar, { node, type: key }, 'warning');
    return ofKind('TimeValue');
  }
  const result = operate(flow, node, [owner, key], readElement);
  if (isExact(owner) && isExact(key)) return result;
  if (owner.kind === 'List') return withoutSample(elementOf(owner) ?? UNKNOWN);
  return owner.specimen
    ? ofKind('TimeValue')
    : owner.kind === 'Curve' || owner.kind === 'Contracts'
      ? ofKind('Contract')
      : UNKNOWN;
}

/** The owner's type after a custom property is set. `node` is the assigned value, or false for an indirect write. */
function withCustomProperty(flow: Flow, owner: Type, name: string, given: Type, node: ast.Expression | false): Type {
  const { kind, declaration, isClosed } = owner;
  const value = declaration
    ? typeAfterAssignment(flow, declaredMembers(declaration).get(name), given, node || undefined)
    : kind === 'Object' && !isClosed
      ? typeInUnknownMember(given)
      : given;
  const column = kind === 'Row' ? new Heading([...(owner.properties?.keys() ?? [])]).resolve(name) : name;
  const properties = new Map(owner.properties).set(column, value);
  return properties.size > MOST_TRACKED_ITEMS
    ? widen(owner)
    : withProperties(owner.specimen ? owner : withoutSample(owner), properties, owner.isClosed === true);
}

/**
 * The owner's type after a write to a property. Only a direct write is checked. An indirect write, such as that to
 * `a.b` in `a.b.c = 1`, may work differently at run time.
 */
export function withProperty(flow: Flow, node: ast.Member, owner: Type, value: Operand, isDirect: boolean): Type {
  const { name } = node;
  if (!owner.kind || name === '') return UNKNOWN;
  const { sandbox } = flow;
  const [standIn = null] = sandbox.standInsFor(owner);
  const property = findProperty(owner.kind, name);
  if (!property && standIn instanceof PropertyHolder && !(isExact(owner) && isExact(value.type))) {
    return isExact(owner) ? widen(owner) : withCustomProperty(flow, owner, name, value.type, isDirect && value.node);
  }
  const standIns = value.type.kind ? sandbox.standInsFor(value.type) : [null];
  const outcomes = standIns.map((given) =>
    sandbox.attempt(
      () => writeProperty(mutableCopy(standIn), name, given, sandbox.call),
      [property?.set ? value.type : owner],
    ),
  );
  const [{ result, error } = {}] = outcomes;
  if (error && isDirect) {
    const isAboutValue = isExact(value.type)
      ? isExact(owner) || owner.kind !== 'Calendar'
      : value.type.kind && outcomes.every((each) => each.error?.code === RUNTIME_PROBLEMS.wrongType.code);
    if (!property?.set) reportAtName(flow, node, error);
    else if (isAboutValue) flow.reportAt(value.node, error);
  }
  if (result !== undefined && isExact(value.type) && (isExact(owner) || owner.specimen)) {
    return owner.specimen
      ? sampled(
          flow,
          node,
          { ...owner, specimen: typeOfValue(result).specimen ?? owner.specimen },
          [owner, value.type],
          ([series = null, given = null]) => writeProperty(mutableCopy(series), name, given, sandbox.call),
        )
      : typeOfValue(result);
  }
  return error && isDirect && isExact(value.type) ? owner : widen(owner);
}

/** The owner's type after a write to an element. */
export function withElement(flow: Flow, owner: Type, key: Operand, value: Operand, isDirect: boolean): Type {
  const { type: index } = key;
  if (owner.specimen) {
    const isDate = isExact(index) && date.accepts(index.value) && flow.take(key.node, index, date) !== undefined;
    checkWrite(
      flow,
      owner.specimen,
      isDate || index.kind === 'Date' ? key : undefined,
      isDirect && !value.type.items ? value : { ...value, type: UNKNOWN },
    );
    if (index.kind !== 'Number')
      checkTraps(flow, WRITE_TRAPS, key.node.$container as ast.Index, [
        { node: (key.node.$container as ast.Index).receiver, type: owner },
        key,
      ]);
    return withoutSample(owner);
  }
  if (isDirect) {
    const isList = owner.items && isExact(index);
    const length = owner.items?.length ?? 0;
    if (isList) evaluateConstant(flow, key.node, () => readElement(listOfNulls(length), index.value));
    else
      operate(flow, key.node, [owner, index], (target, at) => {
        writeElement(mutableCopy(target), at, 1);
        return null;
      });
  }
  if (owner.kind === 'Object' && typeof index.value === 'string')
    return withCustomProperty(flow, owner, index.value, value.type, isDirect && value.node);
  if (owner.kind !== 'List') return widen(owner);
  const { items } = owner;
  if (items && items.length <= MOST_TRACKED_ITEMS && items[index.value as number])
    return listType(items.with(index.value as number, value.type));
  return withItem(owner, value.type);
}

/** The type of a list after an item is added at an unknown position. */
export function withItem(list: Type, item: Type): Type {
  const element = elementOf(list);
  return listOf(element ? join(element, item) : item);
}
