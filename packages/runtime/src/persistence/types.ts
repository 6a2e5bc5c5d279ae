import { listed, quote } from '@odsl/model';
import type { Selector, Transaction } from '@odsl/store';
import type { ast } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { problem } from '../problems.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { parseSavedDefinition, ROOT_TYPE, TypeValue, type TransformerValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import { checkDepth, encode } from './codec.js';
import { Decoder } from './decoder.js';
import { keyOf, locate, readStore, withOrigin } from './items.js';

/** The built-in type of exchange rates. A type that is saved under this id wins. */
export const RATE_TYPE = '#ForeignExchange';

const RATE_DEFINITION = `type
    base as String()
    currency as String()
    source as String()
    SPOT as TimeSeries()
end`;

function rateType(): TypeValue {
  const { node, source } = parseSavedDefinition(RATE_DEFINITION, 'TypeDefinition');
  const type = new TypeValue({ node: node as ast.TypeDefinition, source, variables: new Map() }, undefined);
  type.setProperty('id', RATE_TYPE);
  return type;
}

/** Reads a saved type. Its base is the type now saved under the base's id, or else the copy that was saved with it. */
export function readType(id: string, context: Context, selector?: Selector, trail: readonly string[] = []): TypeValue {
  if (trail.includes(id))
    throw problem(
      'cycle',
      `The type ${quote(id)} extends itself, through ${listed(trail.slice(1), 'and')}`,
      'Save one of them without its `extends`.',
    );
  return readStore(context, (view) => {
    if (id === RATE_TYPE && !selector && !view.catalogue.find(keyOf('type', id))) return rateType();
    const item = locate(view, keyOf('type', id), selector);
    const saved = new Decoder(context.compileCheck).value(item.document) as TypeValue;
    const baseId = saved.base?.id;
    const isSaved = baseId !== undefined && baseId !== id && view.catalogue.find(keyOf('type', baseId));
    return withOrigin(
      new TypeValue(
        saved.definition,
        isSaved ? readType(baseId, context, undefined, [...trail, id]) : saved.base,
      ).takeProperties(saved),
      view,
      item,
      context,
    );
  });
}

export const findType = (id: Value | undefined, context: Context): TypeValue | undefined =>
  typeof id === 'string' &&
  id !== ROOT_TYPE &&
  !/\p{Cc}/u.test(id) &&
  (id === RATE_TYPE || readStore(context, (view) => view.catalogue.find(keyOf('type', id))))
    ? readType(id, context)
    : undefined;

export const readTransformer = (id: string, context: Context, selector?: Selector): TransformerValue =>
  readStore(context, (view) => {
    const item = locate(view, keyOf('transformer', id), selector);
    return withOrigin(new Decoder(context.compileCheck).value(item.document) as TransformerValue, view, item, context);
  });

/** Sets the type of an object that was read, and of the objects inside it, to the saved type that `_type` names. */
export function withTypes<Read extends Value>(
  value: Read,
  context: Context,
  known = new Map<Value | undefined, TypeValue | undefined>(),
): Read {
  if (value instanceof ListValue) for (const item of value) withTypes(item, context, known);
  if (!(value instanceof ObjectValue)) return value;
  const id = value.property('_type');
  value.type = known.has(id) ? known.get(id) : known.set(id, findType(id, context)).get(id);
  for (const name of value.propertyNames()) withTypes(value.property(name) ?? null, context, known);
  return value;
}

/**
 * Saves any unsaved types of a value and of the objects inside it, which could not be read back without their types.
 */
export function saveMissingTypes(change: Transaction, value: Value, depth = 0): void {
  // This walk comes before the one that encodes the value, and would be the first to run out of stack.
  checkDepth(depth - 1);
  if (value instanceof ListValue && value.source === undefined)
    for (const item of value) saveMissingTypes(change, item, depth + 1);
  if (value instanceof ObjectValue)
    for (const name of value.propertyNames()) saveMissingTypes(change, value.property(name) ?? null, depth + 1);
  const first = value instanceof ObjectValue ? value.type : value instanceof TypeValue ? value.base : undefined;
  for (const type of first?.lineage ?? []) {
    if (type.id !== undefined && !change.catalogue.find(keyOf('type', type.id)))
      change.put(keyOf('type', type.id), 'Type', encode(type), true);
  }
}

/**
 * The type that a name means: the type in the variable of that name, or else the saved one. Undefined for the root
 * type.
 */
export function typeNamed(name: string, variable: Value | undefined, context: Context): TypeValue | undefined {
  if (variable instanceof TypeValue) return variable;
  return name === ROOT_TYPE || name === 'Object' ? undefined : readType(name, context);
}
