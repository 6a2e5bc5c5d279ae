import { idBelow, ItemId } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import {
  convertIfAsked,
  dataTypeName,
  keyOf,
  locate,
  readById,
  readData as readStoredData,
  readObject as readStoredObject,
  readStore,
  toWire,
  versionsOf,
} from '@odsl/runtime/data';
import {
  CurveValue,
  describe,
  ListValue,
  ObjectValue,
  PropertyHolder,
  SeriesValue,
  type Value,
} from '@odsl/runtime/values';
import { decodeHeader, type Key, type Transaction } from '@odsl/store';
import type { ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import type { Exchange } from './exchange.js';
import { listing, unlessBroken } from './listing.js';
import { withEtag } from './preconditions.js';

/** The latest curve of a set, or the latest observation of a series. An id with a date or a tenor is read whole. */
const latestOf = (id: string, context: Context): Value =>
  readById(id, ItemId.parse(id).level === 'data' ? { last: 1 } : undefined, context)[0] ?? null;

/** A tenor's history, or a curve that is derived, has the tag of its set. */
export function readData(exchange: Exchange): ApiResponse {
  const [own, set] = [exchange.id, ItemId.parse(exchange.id).withoutPart().toString()].map((id) =>
    keyOf('data', id),
  ) as [Key, Key];
  return readStore(exchange.context, (view) =>
    withEtag(exchange, view.catalogue.find(own) ? own : set, () => dataResponse(exchange)),
  );
}

const CONVERSION = ['currency', 'units', 'currencyProvider'] as const;
const ABOUT_VALUES = ['_range', ...CONVERSION] as const;

function dataResponse(exchange: Exchange): ApiResponse {
  const { context, selector, range } = exchange;
  const tenor = exchange.parameter('tenor');
  const id = tenor === undefined ? exchange.id : idBelow(exchange.id, tenor);
  if (selector) exchange.refuse('listTenors', 'a version');
  if (selector === 'all') {
    for (const name of ABOUT_VALUES) exchange.refuse(name, 'a list of versions');
    return exchange.json(toWire(readStore(context, (view) => versionsOf(view, keyOf('data', id)))));
  }
  if (exchange.parameter('listTenors') !== undefined) {
    for (const name of ABOUT_VALUES) exchange.refuse(name, 'listTenors');
    const curve = latestOf(id, context);
    if (!(curve instanceof CurveValue))
      throw restProblem('badRequest', `${id} is ${describe(curve)}, which has no tenors`, 'Leave out listTenors.');
    return exchange.json(curve.contracts.map((contract) => contract.tenor.relative));
  }
  const [currency, units, provider] = CONVERSION.map((name) => exchange.parameter(name));
  if (provider !== undefined && currency === undefined)
    throw restProblem('badRequest', 'currencyProvider needs currency', 'Say which currency to convert to.');
  const value = convertIfAsked(
    readStoredData(id, { selector, range }, context),
    { currency, units, provider },
    context,
  );
  return exchange.json(toWire(value), value instanceof SeriesValue || value instanceof CurveValue ? value : undefined);
}

function identityOf(id: string, context: Context): Value | undefined {
  const latest = unlessBroken(
    id,
    () => latestOf(id, context),
    () => null,
  );
  return latest instanceof PropertyHolder ? latest.property('identity') : undefined;
}

/** The catalogue's record of a data item. `withIdentity` adds `_identity`, which requires reading the data itself. */
function recordOf(view: Transaction, id: string, withIdentity: boolean, context: Context): ObjectValue {
  const { owner: _objid, name: _dataid = '' } = ItemId.parse(id);
  const { kind, version, recorded, document } = locate(view, keyOf('data', idBelow(_objid, _dataid)));
  const header = kind === 'TimeSeries' ? decodeHeader(document, context.compileCheck) : undefined;
  const { description, currency, units, zone } = header?.attributes ?? {};
  const fields = {
    _id: id,
    _type: dataTypeName(kind),
    _objid,
    _dataid,
    _version: version,
    _timestamp: new Date(recorded).toISOString(),
    _objtype: readStoredObject(_objid, context, undefined, () => false).property('_type'),
    calendar: header?.calendar.code,
    timezone: zone?.name,
    description,
    currency,
    units,
    _identity: withIdentity ? identityOf(id, context) : undefined,
  };
  return ObjectValue.of(Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value] as const] : [])));
}

export function listData(exchange: Exchange): ApiResponse {
  const { context, range } = exchange;
  const contentOf = (id: string): Value[] =>
    readById(id, range, context).flatMap((value) => (value instanceof ListValue ? [...value] : [value]));
  // The catalogue has no entry for a single curve or tenor. They are found only through `_id`, and returned in full.
  const parts = exchange.parameters
    .getAll('_id')
    .flatMap((text) => /^in\((.*)\)$/s.exec(text)?.[1]?.split(',') ?? (text.includes('(') ? [] : text))
    .map((id) => id.trim())
    .filter((id) => ItemId.parse(id).level === 'part');
  const withIdentity = [...exchange.parameters].flat().some((text) => text.includes('_identity'));
  return readStore(context, (view) =>
    listing(exchange, {
      ids: [...new Set([...view.catalogue.ids('data'), ...parts])],
      recordOf: (id) => recordOf(view, id, withIdentity, context),
      contentOf: range || parts.length > 0 ? contentOf : undefined,
    }),
  );
}
