import { Moment } from '@odsl/model';
import type { AuditRecord, Json, Selector, Service as StoreService } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { calendarNamed, expiryCalendarNamed } from '../../persistence/calendars.js';
import { readDocument } from '../../persistence/collections.js';
import { Decoder } from '../../persistence/decoder.js';
import { keyOf, noHistory, readStore, versionsOf } from '../../persistence/items.js';
import { checkEnvironment } from '../../persistence/manage.js';
import { readData, readObject } from '../../persistence/read.js';
import { findScript, type Search } from '../../persistence/scripts.js';
import { problem } from '../../problems.js';
import { Container } from '../../values/container.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { ScriptValue } from '../../values/script.js';
import { describe, unwrap, type Value } from '../../values/value.js';
import type { Request, Service } from './services.js';

/** The store has a single namespace, so these sources are accepted and ignored. */
export const isSourceWord = (value: Value | undefined): boolean =>
  ['private', 'public', 'common'].includes(value as string);

/** The source in `${script:file/"tools.odsl"}`. */
export const FILE_SOURCE = 'file';

/** The named collection that a request is for, if it is for one. */
export const collectionOf = ({ source }: Pick<Request, 'source'>): string | undefined =>
  typeof source === 'string' && !isSourceWord(source) ? source : undefined;

export function idOf({ source, id }: Pick<Request, 'source' | 'id'>, service: string): string {
  if (source !== undefined && !isSourceWord(source))
    throw problem(
      'badValue',
      `The ${service} service has no source ${describe(source)}`,
      'Only objects can be in a named collection.',
    );
  const given = id === undefined ? undefined : unwrap(id);
  if (typeof given === 'string' || typeof given === 'number') return String(given);
  const message =
    given === undefined ? `The ${service} service needs an id` : `An id is a string, not ${describe(given)}`;
  throw problem('wrongType', message, `Write \${${service}:"ID"}, with the id in quotes.`);
}

/** The script that a request names, and whether it must be a file. */
export function scriptIn(request: Request): { name: string; isFile: boolean } {
  const isFile = request.source === FILE_SOURCE;
  if (isFile && request.selector) throw noHistory('A file');
  return { name: idOf(isFile ? { ...request, source: undefined } : request, 'script'), isFile };
}

/** Makes a service's `read` from a function that reads one item. It adds `:*`, which lists the item's versions. */
export function versioned(
  service: StoreService,
  read: (id: string, selector: Selector | undefined, request: Request, context: Context) => Value,
): Service['read'] {
  return (request, context) => {
    const id = idOf(request, service);
    const { selector } = request;
    if (selector === 'all') return readStore(context, (view) => versionsOf(view, keyOf(service, id)));
    const value = read(id, selector, request, context);
    if ((selector ?? request.range) && value instanceof Container && value.origin)
      value.origin = { ...value.origin, isPart: true };
    return value;
  };
}

const readOwnObject = versioned('object', (id, selector, _, context) => readObject(id, context, selector));

const readAnyData = versioned('data', (id, selector, { range }, context) => readData(id, { selector, range }, context));

function readScript(name: string, search: Search, context: Context): ScriptValue {
  const found = findScript(name, search, context);
  if (found instanceof ScriptValue) return found;
  const id = (search.isFile ? name.replace(/.*[\\/]/, '') : name).replace(/\.odsl$/i, '');
  return new ScriptValue().takeProperties(ObjectValue.of(Object.entries({ id, script: found.text })));
}

const readAnyScript = versioned('script', (id, selector, _, context) => readScript(id, { selector }, context));

function auditValue(
  { service, id, recorded, action, version, user, reason, changes = [] }: AuditRecord,
  context: Context,
): ObjectValue {
  const decoder = new Decoder(context.compileCheck);
  const changeValue = (change: Json): Value =>
    ObjectValue.of(Object.entries(change as Record<string, Json>).map(([name, value]) => [name, decoder.value(value)]));
  return ObjectValue.of(
    Object.entries({
      action,
      user,
      key: id,
      service: service === 'curve' ? 'data' : service,
      timestamp: new Moment(recorded),
      version: version ?? null,
      description: reason ?? null,
      changes: ListValue.of(changes.map(changeValue)),
    }),
  );
}

function environmentValue(name: string, context: Context): ObjectValue {
  const stored = context.host.store().read(name, (view) => view.catalogue.find(keyOf('environment', name)));
  return new Decoder(context.compileCheck).properties(ObjectValue.of([['id', name]]), stored?.document ?? []);
}

const HUB = 'HUB = {name: "TTF", SPOT: TimeSeries("2024-01-04", "BUSINESS", [30, 31, 32])}\nsave HUB log "first"\n';

export const SAVED_SERVICES: readonly Service[] = [
  {
    name: 'object',
    gives: 'Object',
    records: 'Object',
    holds: 'object',
    summary:
      'A saved object, with its series, events and definitions, and the latest of each set of curves. `"NAME"/"ID"` is one in a named collection.',
    example: [`${HUB}print \${object:"HUB"}.name`, 'TTF'],
    takes: ['selector'],
    read: (request, context): Value => {
      const collection = collectionOf(request);
      if (collection === undefined) return readOwnObject(request, context);
      if (request.selector) throw noHistory(`The collection ${collection}`);
      return readDocument(collection, idOf({ ...request, source: undefined }, 'object'), context);
    },
  },
  {
    name: 'data',
    holds: 'data',
    summary:
      '`OBJ:NAME` is a series of any kind, a list of events, or the dates of a set of curves. `OBJ:NAME:2024-01-31` is ' +
      "one curve, and `OBJ:NAME:M01` or `OBJ:NAME:2024M10` is a tenor's history. It takes a version and a range.",
    example: [`${HUB}print mean(\${data:"HUB:SPOT"} for last(2))`, '31.500000'],
    takes: ['selector', 'range'],
    read: readAnyData,
  },
  {
    name: 'event',
    records: 'Event',
    holds: 'data',
    summary: 'The same as `data`, for a list of events. A range selects by their start.',
    example: ['HUB = {TRADES: [Event("2024-01-04T10:00")]}\nsave HUB\nprint ${event:"HUB:TRADES"}.size', '1'],
    takes: ['range'],
    read: readAnyData,
  },
  {
    name: 'calendar',
    gives: 'Calendar',
    holds: 'calendar',
    summary: 'A built-in or a saved calendar.',
    example: ['print ${calendar:"#HENG"}.name', 'England and Wales'],
    takes: ['selector'],
    read: versioned('calendar', (id, selector, _, context) => calendarNamed(id, context, selector)),
  },
  {
    name: 'expiry',
    gives: 'ExpiryCalendar',
    holds: 'expiry',
    summary: 'A built-in or a saved expiry calendar.',
    example: ['print CurveDate("2024-03-01", ${expiry:"#REOMHENG"}).getExpiry("M01")', '2024-03-28'],
    takes: ['selector'],
    read: versioned('expiry', (id, selector, _, context) => expiryCalendarNamed(id, context, selector)),
  },
  {
    name: 'script',
    gives: 'Script',
    holds: 'script',
    summary:
      'The file of that name beside the running script, or else a saved script. With `file/` before the name it is only ever the file. It can be imported, or saved.',
    example: ['tools = Script()\ntools.script = "print 1"\nsave tools\nprint ${script:"tools"}.script', 'print 1'],
    takes: ['selector'],
    read: (request, context): Value => {
      const { name, isFile } = scriptIn(request);
      return isFile ? readScript(name, { isFile, from: request.from }, context) : readAnyScript(request, context);
    },
  },
  {
    name: 'audit',
    gives: 'List',
    summary:
      'The changes to this environment, oldest first: all, or those of an id and of what lies below it. Each has an ' +
      "`action`, `service`, `key`, `version`, `timestamp`, `user` and `description`, and an object's has its `changes`.",
    example: [`${HUB}print \${audit:"HUB:SPOT"}[0].description`, 'first'],
    read: (request, context): Value => {
      const id =
        request.id === undefined || request.id === 'private' ? undefined : keyOf('data', idOf(request, 'audit')).id;
      const records = readStore(context, (view) => view.history.records(id)).filter(({ isImplied }) => !isImplied);
      return ListValue.of(records.map((record) => auditValue(record, context)));
    },
  },
  {
    name: 'environment',
    summary: 'An environment, with the properties that were saved for it. With no id, a list of them all.',
    example: [`use test\n${HUB}print \${environment}[0].id`, 'test'],
    read: (request, context): Value => {
      if (!request.id)
        return ListValue.of(
          readStore(context, (view) => view.environments()).map((name) => environmentValue(name, context)),
        );
      const name = idOf(request, 'environment');
      checkEnvironment(name, context);
      return environmentValue(name, context);
    },
  },
];
