import { idBelow } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  isOfType,
  keyOf,
  profileOf,
  readById,
  readObject as readStoredObject,
  readStore,
  toWire,
  versionsOf,
} from '@odsl/runtime/data';
import { ListValue, ObjectValue, type Value } from '@odsl/runtime/values';
import type { ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Exchange } from './exchange.js';
import { listing, projection } from './listing.js';
import { withEtag } from './preconditions.js';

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

export const readObject = (exchange: Exchange): ApiResponse =>
  withEtag(exchange, keyOf('object', exchange.id), () => objectResponse(exchange));

function objectResponse(exchange: Exchange): ApiResponse {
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
