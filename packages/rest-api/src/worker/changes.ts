import { idBelow, ItemId, quote } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  dataKindOf,
  keyOf,
  locate,
  lockNames,
  readStore,
  remove,
  save,
  tag,
  toWire,
  WireReader,
  type Wire,
} from '@odsl/runtime/data';
import { describe, ListValue, ObjectValue, type PropertyHolder, type Value } from '@odsl/runtime/values';
import type { Key } from '@odsl/store';
import type { ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Exchange } from './exchange.js';
import { checkPreconditions, etagOf } from './preconditions.js';

// The routes that change items.

/**
 * Makes a change in one transaction, if the request's preconditions hold for each of its targets. A target is the keys of
 * the items whose tags may stand for it, its own first. The answer has the new tag if there is one target.
 */
function change(
  exchange: Exchange,
  targets: readonly (readonly Key[])[],
  answer: Wire,
  work: (context: Context) => void,
): ApiResponse {
  const objects = targets.flatMap(([key]) => (key && lockNames(key)) ?? []);
  const etag = exchange.atomically((store) => {
    const context = exchange.contextOn(store);
    return readStore(context, (view) => {
      for (const keys of targets) checkPreconditions(exchange.request, view, keys);
      work(context);
      const only = targets.length === 1 ? targets[0]?.[0] : undefined;
      return only && etagOf(view, only);
    });
  }, objects);
  return { ...exchange.json(answer), etag };
}

const idOf = (value: PropertyHolder): Value => value.property('_id') ?? value.property('id') ?? null;

/** An object that holds nothing but one data item may also come with the tag of that data, unless it replaces all. */
function targetOf(value: PropertyHolder, replaces: boolean): Key[] {
  const given = idOf(value);
  const id = typeof given === 'object' ? '' : String(given);
  if (!(value instanceof ObjectValue)) return [keyOf('data', id), keyOf('object', ItemId.parse(id).owner)];
  const [name, other] = value
    .propertyNames()
    .filter((each) => each !== (value.property('_id') === undefined ? 'id' : '_id'));
  const isOnlyData = name !== undefined && other === undefined && !replaces && dataKindOf(value.property(name) ?? null);
  return [keyOf('object', id), ...(isOnlyData ? [keyOf('data', idBelow(id, name))] : [])];
}

/** Also accepts a data item without its object, as a read returns it, since the item's id names the object. */
export function saveObjects(exchange: Exchange): ApiResponse {
  const replace = exchange.parameter('_replace') ?? 'false';
  if (!/^(true|false)$/i.test(replace))
    throw restProblem('badRequest', `_replace cannot be ${quote(replace)}`, 'It is true or false.');
  const body = new WireReader(exchange.context, 'body').read(exchange.tree);
  const values = body instanceof ListValue ? [...body] : [body];
  const holders = values.map((value, at) => {
    const place = body instanceof ListValue ? `body[${at}]` : 'The body';
    if (!(value instanceof ObjectValue) && (value instanceof ListValue || !dataKindOf(value)))
      throw restProblem(
        'badRequest',
        `${place} is ${describe(value)}, not an object`,
        'Send {"_id": "NAME", …}, or a list of those.',
      );
    if (idOf(value as PropertyHolder) !== null) return value as PropertyHolder;
    throw restProblem('badRequest', `${place} has no _id`, 'Give it the id that it is to be saved under.');
  });
  const replaces = /t/i.test(replace);
  const targets = holders.map((value) => targetOf(value, replaces));
  return change(exchange, targets, { saved: holders.map((value) => toWire(idOf(value))) }, (context) => {
    for (const value of values)
      save({ value, name: undefined, service: undefined, replaces, reason: undefined }, context);
  });
}

/** The item is looked up first, so that a mistyped id does not create a store. */
function existingKey({ id, context }: Exchange, service: 'object' | 'data'): Key {
  const key = keyOf(service, id);
  readStore(context, (view) => locate(view, key));
  return key;
}

export const deleteItem =
  (service: 'object' | 'data') =>
  (exchange: Exchange): ApiResponse => {
    const [{ selector, id }, key] = [exchange, existingKey(exchange, service)];
    return change(exchange, [[key]], { deleted: id }, (context) => {
      remove({ key, selector }, undefined, context);
    });
  };

export function tagObject(exchange: Exchange): ApiResponse {
  const [{ selector, id, request }, key] = [exchange, existingKey(exchange, 'object')];
  return change(exchange, [[key]], { tagged: id }, (context) => {
    tag({ key, selector }, request.path.tag ?? '', context);
  });
}
