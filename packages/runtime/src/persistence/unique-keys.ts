import { Moment, nameBelow, OdslError, parseDate } from '@odsl/model';
import type { Key, Revision, Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import type { UniqueConstraint } from '../declared-types/objects.js';
import { areEqual } from '../operators/equality.js';
import { ObjectValue } from '../values/object.js';
import type { TypeValue } from '../values/structures.js';
import { unwrap, type Value } from '../values/value.js';
import { Decoder } from './decoder.js';
import { withTypes } from './types.js';

/** The hash of the keys that have to be compared with every other. */
const UNHASHED = '';

/** A text that equal keys share. A string may stand for a date, so both are hashed by their time. */
function hashOf(key: readonly Value[]): string {
  const parts = key.map((given) => {
    const value = unwrap(given);
    if (value instanceof Moment) return value.time;
    if (typeof value === 'string') return timeOf(value) ?? value;
    return typeof value === 'object' && value !== null ? undefined : Number(value);
  });
  return parts.includes(undefined) ? UNHASHED : JSON.stringify(parts);
}

function timeOf(text: string): number | undefined {
  try {
    return parseDate(text).time;
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}

/** The keys that the saved objects have under one `unique` constraint, as of one audit record. */
class KeyIndex {
  sequence = -1;
  private readonly hashes = new Map<string, string>();
  private readonly buckets = new Map<string, Map<string, readonly Value[]>>();

  set(id: string, key: readonly Value[] | undefined): void {
    this.buckets.get(this.hashes.get(id) ?? UNHASHED)?.delete(id);
    this.hashes.delete(id);
    if (!key) return;
    const hash = hashOf(key);
    this.hashes.set(id, hash);
    this.buckets.set(hash, (this.buckets.get(hash) ?? new Map<string, readonly Value[]>()).set(id, key));
  }

  /** The ids that have a key, in order. */
  holdersOf(key: readonly Value[]): string[] {
    const hash = hashOf(key);
    const buckets =
      hash === UNHASHED ? [...this.buckets.values()] : [this.buckets.get(hash), this.buckets.get(UNHASHED)];
    const isEqual = (other: readonly Value[]): boolean => other.every((part, at) => areEqual(part, key[at] ?? null));
    return buckets.flatMap((bucket) => [...(bucket ?? [])].flatMap(([id, other]) => (isEqual(other) ? id : []))).sort();
  }
}

const indexesByStore = new WeakMap<object, Map<string, KeyIndex>>();

/**
 * The id of another saved object that has a key. `saved` is the one that is being saved, and `collection` its collection.
 * The keys of all the objects are read once for each open store, and then kept up to date from the audit records.
 */
export function findDuplicate(
  change: Transaction,
  saved: Key,
  collection: string | undefined,
  constraint: UniqueConstraint,
  context: Context,
): string | undefined {
  const { owner, keyOf, key, isStable } = constraint;
  const indexes = indexesByStore.get(change.connection) ?? new Map<string, KeyIndex>();
  indexesByStore.set(change.connection, indexes);
  const name = JSON.stringify([change.environment, collection, constraint.signature]);
  const known = isStable ? indexes.get(name) : undefined;
  const records = known ? change.history.recordsAfter(known.sequence) : [];
  const index = known && !records.some(({ service }) => service === 'type') ? known : new KeyIndex();

  const types = new Map<Value | undefined, TypeValue | undefined>();
  const keyIn = ({ id, document }: Revision): Value[] | undefined => {
    const object = withTypes(new Decoder(context.compileCheck).properties(new ObjectValue(), document), context, types);
    if (collection === undefined) object.setProperty(object.property('id') === undefined ? 'id' : '_id', id);
    return object.type?.lineage.some((type) => type.id === owner.id) ? keyOf(object) : undefined;
  };
  // An error below leaves the index half made, as does a rollback.
  change.onRollback(() => indexes.delete(name));
  if (index === known) {
    for (const { service, id, sequence } of records) {
      index.sequence = sequence;
      if (service !== saved.service || (collection !== undefined && !id.startsWith(`${collection}:`))) continue;
      const item = change.catalogue.find({ service, id });
      index.set(id, item && keyIn(item));
    }
  } else {
    index.sequence = change.history.lastSequence();
    for (const item of change.catalogue.list(saved.service, collection)) index.set(item.id, keyIn(item));
    indexes.set(name, index);
  }
  const other = index.holdersOf(key).find((id) => id !== saved.id);
  return other !== undefined && collection !== undefined ? nameBelow(collection, other) : other;
}
