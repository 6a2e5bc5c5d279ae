import { idBelow, quote } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  dataKindOf,
  isOfType,
  keyOf,
  profileOf,
  readById,
  readObject as readStoredObject,
  readStore,
  remove,
  save,
  tag,
  toWire,
  versionsOf,
  WireReader,
  type Subject,
} from '@odsl/runtime/data';
import { describe, ListValue, ObjectValue, type Value } from '@odsl/runtime/values';
import type { ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Exchange } from './exchange.js';
import { listing, projection } from './listing.js';

/** The object with the store's metadata added: its id, version, timestamp and tags. */
function recordOf(object: ObjectValue): ObjectValue {
  const { reference, version, recorded, tags } = object.origin as NonNullable<ObjectValue['origin']>;
  const own = object
    .propertyNames()
    .filter((name) => name !== '_id' && (name !== 'id' || object.property('_id') !== undefined));
  const record = ObjectValue.of([
    ['_id', reference.id],
    ...own.map((name): [string, Value] => [name, object.property(name) ?? null]),
    ...Object.entries({
      _oid: reference.id,
      _version: version,
      _timestamp: new Date(recorded).toISOString(),
      _tag: ListValue.of([...tags]),
    }),
  ]);
  return Object.assign(record, { type: object.type });
}

const withoutData = (id: string, context: Context): ObjectValue =>
  readStoredObject(id, context, undefined, () => false);

function refuseLoneRange(exchange: Exchange): void {
  if (exchange.range && exchange.parameter('_profile') === undefined)
    throw restProblem(
      'badRequest',
      'An object takes _range only with _profile',
      'Name some of its data with _profile.',
    );
}

export function listObjects(exchange: Exchange): ApiResponse {
  const { context, range } = exchange;
  const [profile, type] = [exchange.parameter('_profile'), exchange.parameters.get('#type')];
  refuseLoneRange(exchange);
  exchange.parameters.delete('#type');
  return readStore(context, (view) =>
    listing(exchange, {
      ids: view.catalogue.ids('object').filter((id) => type === null || isOfType(withoutData(id, context), type)),
      recordOf: (id) => recordOf(withoutData(id, context)),
      contentOf:
        profile === undefined
          ? undefined
          : (id): Value[] => profileOf(withoutData(id, context), profile, range, context),
    }),
  );
}

export function readObject(exchange: Exchange): ApiResponse {
  const { context, id, selector } = exchange;
  const profile = exchange.parameter('_profile');
  refuseLoneRange(exchange);
  if (profile !== undefined) {
    exchange.refuse('_project', '_profile');
    if (selector) throw restProblem('badRequest', '_profile takes no version', 'Ask the data service for it.');
    const [first = null, ...others] = readById(idBelow(id, profile), exchange.range, context);
    return others.length > 0 ? exchange.json([first, ...others].map(toWire)) : exchange.json(toWire(first), first);
  }
  if (selector === 'all')
    return exchange.json(toWire(readStore(context, (view) => versionsOf(view, keyOf('object', id)))));
  const { keeps, apply } = projection(exchange);
  return exchange.json(toWire(apply(recordOf(readStoredObject(id, context, selector, keeps)))));
}

/** Also accepts a data item without its object, as a read returns it, since the item's id names the object. */
export function saveObjects(exchange: Exchange): ApiResponse {
  const replace = exchange.parameter('_replace') ?? 'false';
  if (!/^(true|false)$/i.test(replace))
    throw restProblem('badRequest', `_replace cannot be ${quote(replace)}`, 'It is true or false.');
  const body = new WireReader(exchange.context, 'body').read(exchange.tree);
  const values = body instanceof ListValue ? [...body] : [body];
  const ids = values.map((value, at) => {
    const place = body instanceof ListValue ? `body[${at}]` : 'The body';
    if (!(value instanceof ObjectValue) && (value instanceof ListValue || !dataKindOf(value)))
      throw restProblem(
        'badRequest',
        `${place} is ${describe(value)}, not an object`,
        'Send {"_id": "NAME", …}, or a list of those.',
      );
    const id = (value as ObjectValue).property('_id') ?? (value as ObjectValue).property('id') ?? null;
    if (id === null)
      throw restProblem('badRequest', `${place} has no _id`, 'Give it the id that it is to be saved under.');
    return toWire(id);
  });
  exchange.atomically((store) => {
    const context = exchange.contextOn(store);
    for (const value of values)
      save({ value, name: undefined, service: undefined, replaces: /t/i.test(replace), reason: undefined }, context);
  });
  return exchange.json({ saved: ids });
}

const subjectOf = ({ id, selector }: Exchange): Subject => ({ key: keyOf('object', id), selector });

export function deleteObject(exchange: Exchange): ApiResponse {
  remove(subjectOf(exchange), exchange.parameter('_reason'), exchange.context);
  return exchange.json({ deleted: exchange.id });
}

export function tagObject(exchange: Exchange): ApiResponse {
  tag(subjectOf(exchange), exchange.request.path.tag ?? '', exchange.context);
  return exchange.json({ tagged: exchange.id });
}
