import {
  Calendar,
  didYouMean,
  ExpiryCalendar,
  isPlainName,
  ItemId,
  listed,
  Moment,
  nearest,
  quote,
  type OdslError,
} from '@odsl/model';
import {
  hasHistory,
  storeProblem,
  type Author,
  type Key,
  type Revision,
  type Selector,
  type Service,
  type Transaction,
} from '@odsl/store';
import type { Context } from '../declarations/context.js';
import type { Container } from '../values/container.js';
import { ListValue } from '../values/list.js';
import { ObjectValue, PropertyHolder } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { describe, type Value } from '../values/value.js';

/** The properties that hold a value's own id. The id is the item's key, so it is not stored with its properties. */
export const ID_PROPERTIES = ['id', '_id'];

export function givenId(value: Value): string | undefined {
  if (value instanceof Calendar) return value.id;
  if (value instanceof ExpiryCalendar) return value.label.id;
  if (value instanceof ListValue) return value.origin?.reference.id;
  const id = value instanceof PropertyHolder ? (value.property('_id') ?? value.property('id') ?? null) : null;
  if (id === null) return undefined;
  if (typeof id !== 'object' && typeof id !== 'boolean') return String(id);
  throw storeProblem('badId', `An id cannot be ${describe(id)}`, 'Make it a string.');
}

export function readStore<Result>({ host, settings }: Context, work: (view: Transaction) => Result): Result {
  return host.store().read(settings.environment, work);
}

const authorOf = ({ host }: Context, reason?: string): Author => ({
  user: host.user,
  now: () => host.now(),
  reason,
});

interface WriteOptions {
  readonly reason?: string | undefined;
  readonly environment?: string | undefined;
  /** What `lockNames` gives for the items that are written, if they are known. See `Store.write`. */
  readonly objects?: readonly string[] | undefined;
}

export function writeStore<Result>(
  context: Context,
  { reason, environment = context.settings.environment, objects }: WriteOptions,
  work: (change: Transaction) => Result,
): Result {
  return context.host.store().write(environment, authorOf(context, reason), work, objects);
}

/** The lock under which an item is written: that of its object. Undefined if it takes the whole environment's. */
export function lockNames({ service, id }: Key): string[] | undefined {
  if (service === 'document') return [id];
  return ['object', 'data', 'curve'].includes(service) ? [ItemId.parse(id).owner] : undefined;
}

/**
 * Returns the name if it is valid as one part of an id. `what` describes it in an error, as in "the id of an object".
 */
export function checkedName(name: string, what: string): string {
  if (name !== '' && name.length <= 500 && !/[:\p{Cc}\p{Surrogate}]/u.test(name)) return name;
  const hint =
    'It needs 1 to 500 characters, none of them a control character or a colon, which parts an object from its data.';
  throw storeProblem('badId', `${quote(name)} cannot be ${what}`, hint).about(name);
}

/** The store's key for an id. Calendar names ignore case, and the curve of one date is under the service `curve`. */
export function keyOf(service: Service, id: string): Key {
  if (/[\p{Cc}\p{Surrogate}]/u.test(id)) checkedName(id, 'an id');
  if (service === 'calendar' || service === 'expiry') return { service, id: id.toUpperCase() };
  return { service: service === 'data' && ItemId.parse(id).level === 'part' ? 'curve' : service, id };
}

export function unknownId(view: Transaction, { service, id }: Key, builtIn: readonly string[] = []): OdslError {
  const ids = [...builtIn, ...view.catalogue.ids(service === 'curve' ? 'data' : service)];
  const { owner } = ItemId.parse(id);
  const siblings = ids.filter((each) => ItemId.parse(each).owner === owner);
  const near = [...new Set([nearest(id, ids) ?? [], siblings].flat())].slice(0, 5);
  const elsewhere = view.environmentsWith({ service, id });
  const hints = [
    id.startsWith('#') && "Ids that start with # name the vendor's public data, which is not included.",
    near.length > 0 && `Did you mean ${listed(near)}?`,
    elsewhere.length > 0 && `It is in ${listed(elsewhere, 'and')}: write \`use ${elsewhere[0]}\` first.`,
    service === 'data' && isPlainName(id) && 'The id of data is its object and its name, as in "HUB:SPOT".',
  ].filter(Boolean);
  const noun = {
    object: 'object',
    data: 'data',
    curve: 'curve',
    calendar: 'calendar',
    expiry: 'expiry calendar',
    environment: 'description of',
    script: 'script',
    type: 'type',
    transformer: 'transformer',
    document: 'object',
    tau: 'schedule, frame or lens',
  };
  const message = `There is no ${noun[service]} ${quote(id)} in the environment ${view.environment}`;
  return storeProblem('unknownId', message, hints.join(' ') || '`odsl ls` lists what is saved.').offering(ids);
}

export function noHistory(id: string): OdslError {
  const hint =
    'TRACKED series, each saved curve, smart and event definitions, calendars, types, and objects of a versioned type have versions.';
  return storeProblem('unknownVersion', `${id} keeps no versions`, hint);
}

/** An item's latest revision, or the one that is selected. */
export function locate(view: Transaction, key: Key, selector?: Selector, builtIn?: readonly string[]): Revision {
  const { catalogue } = view;
  const head = catalogue.find(key);
  if (!head) throw unknownId(view, key, builtIn);
  if (!selector) return head;
  const found = catalogue.find(key, selector);
  if (!hasHistory(head) && (!found || !hasHistory(found) || 'asOf' in selector)) throw noHistory(key.id);
  if (found) return found;

  const history = catalogue.history(key);
  if ('asOf' in selector) {
    const message = `${key.id} had not been saved by ${new Moment(selector.asOf).toString()}`;
    throw storeProblem(
      'unknownVersion',
      message,
      `Its history starts at ${new Moment(history.at(-1)?.recorded ?? 0).toString()}.`,
    );
  }
  if ('version' in selector) {
    throw storeProblem(
      'unknownVersion',
      `${key.id} has no version ${selector.version}`,
      `The latest is ${head.version}, and :* lists them all.`,
    );
  }
  if ('revision' in selector)
    throw storeProblem('unknownVersion', `That version of ${key.id} has been deleted`, 'Read it again.');
  const tags = [...catalogue.tags(key).keys()];
  const hint =
    didYouMean(selector.tag, tags) ??
    (tags.length > 0 ? `Its tags are ${listed(tags, 'and')}.` : 'Give it one with `tag`.');
  throw storeProblem('unknownVersion', `${key.id} has no tag ${quote(selector.tag)}`, hint);
}

/** Records on a value where in the store it was read from, and sets its id. */
export const withOrigin = <Read extends Container>(
  value: Read,
  view: Transaction,
  from: Revision,
  context: Context,
): Read => provenanceOf(view, from, context)(value);

/** Notes the read of an item now, and returns a function that marks the value, which may be loaded later. */
export function provenanceOf(
  view: Transaction,
  from: Revision,
  context: Context,
): <Read extends Container>(value: Read) => Read {
  const { service, id, revision, version, recorded } = from;
  // A tenor's history has an id, but is not an item.
  const isItem = id === from.item.name;
  const named = isItem ? [...view.catalogue.tags(from)] : [];
  const tags = named.flatMap(([tag, tagged]) => (tagged === revision ? [tag] : []));
  const reference = new Reference(service === 'curve' ? 'data' : service, id);
  const baseline = isItem ? context.reads.note(view, from) : undefined;
  return (value) => {
    value.origin = { reference, revision, version, recorded, tags };
    value.baseline = baseline;
    // An object that was saved with an `_id` may also have an ordinary property `id`, which must not be overwritten.
    if (value instanceof PropertyHolder)
      value.setProperty(service === 'object' && value.property('id') !== undefined ? '_id' : 'id', id);
    return value;
  };
}

/** Sets both `tag` and `tags`: the vendor's manual uses `tag` on a single version, and `tags` in a list of versions. */
export function describeVersion(oid: string, version: number, recorded: number, tags: readonly string[]): ObjectValue {
  return ObjectValue.of(
    Object.entries({
      oid,
      version,
      timestamp: new Moment(recorded),
      tags: ListValue.of([...tags]),
      tag: ListValue.of([...tags]),
    }),
  );
}

/** An item's versions, newest first, each with the time of its last save. */
export function versionsOf(view: Transaction, key: Key): ListValue {
  if (!hasHistory(locate(view, key))) throw noHistory(key.id);
  const history = view.catalogue.history(key);
  const tags = [...view.catalogue.tags(key)].map(([tag, named]) => ({
    tag,
    version: history.find(({ revision }) => revision === named)?.version,
  }));
  const lastOfEach = history.filter(({ version }, at) => version !== history[at - 1]?.version);
  return ListValue.of(
    lastOfEach.map(({ version, recorded }) =>
      describeVersion(
        key.id,
        version,
        recorded,
        tags.flatMap((each) => (each.version === version ? [each.tag] : [])),
      ),
    ),
  );
}
