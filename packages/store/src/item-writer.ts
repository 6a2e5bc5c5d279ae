import { AuditLog, type AuditDetails, type Stamp } from './audit.js';
import { Catalogue } from './catalogue.js';
import type { Database } from './database.js';
import type { Json } from './engine.js';
import { keyOfItem, nameOf, stateOf, type Item, type Key, type Revision } from './items.js';
import { RevisionTable, TagTable } from './revisions.js';
import { Table } from './rows/table.js';
import { ALIVE, ITEMS } from './schema.js';
import { BlockTable } from './series/block-table.js';

export interface NewRevision {
  readonly kind: string;
  readonly document: Json;
  readonly startsVersion: boolean;
  /** What becomes of the latest revision: it stays readable, is kept only to be restored, or is dropped for good. */
  readonly previous: 'stays' | 'dies' | 'is dropped';
  readonly changes?: AuditDetails['changes'];
  readonly action?: 'restore';
}

/** No id can hold this character, so a storage id that has it is never the id of an item. */
const GENERATION_MARK = '\x1f';

/** Makes the changes of one statement to the items of one environment. Each is a step of its item, and is audited. */
export class ItemWriter {
  readonly catalogue: Catalogue;
  readonly audit: AuditLog;

  constructor(
    readonly database: Database,
    readonly environment: string,
    readonly stamp: Stamp,
  ) {
    this.catalogue = new Catalogue(database, environment);
    this.audit = new AuditLog(database, environment);
  }

  /** The latest revision of an item that is about to be changed. */
  head(key: Key): Revision | undefined {
    this.database.claim(this.environment, 'write', key.service, key.id);
    return this.catalogue.find(key);
  }

  /** The row that an item would start with, at step 0. An id that has been used before gets a new storage id. */
  newItem({ service, id }: Key): Item {
    const earlier = this.audit.lastSequence({ service, id });
    const storage = earlier === 0 ? id : `${id}${GENERATION_MARK}${earlier}`;
    return {
      environment: this.environment,
      id: storage,
      service,
      name: id,
      died: ALIVE,
      head: 0,
      step: 0,
      tags: 0,
      restored: -ALIVE,
    };
  }

  /** Adds the next revision to an item, whose number is the step of the item that this returns. */
  addRevision(item: Item, head: Revision | undefined, added: NewRevision): Item {
    const { kind, document, startsVersion, previous, changes, action } = added;
    const { environment, id, service } = item;
    const { table } = new RevisionTable(this.database, item);
    const revision = item.step + 1;
    const version = head ? head.version + Number(startsVersion) : 1;
    // A clock that is set back must not make a later save look older than the one that it built on.
    const recorded = Math.max(this.stamp.recorded, head?.recorded ?? -Infinity);
    const text = JSON.stringify(document);
    table.insert({ environment, id, service, died: ALIVE, revision, version, recorded, kind, document: text });
    if (head && previous === 'dies') table.update(head.row, { died: revision });
    if (head && previous === 'is dropped') table.delete(head.row);
    return this.step(item, { head: revision }, { action: action ?? (head ? 'update' : 'create'), version, changes });
  }

  /** Gives a tag to a revision, or without one removes it. */
  setTag(item: Item, tag: string, revision: number | undefined, details: AuditDetails): Item {
    const tags = new TagTable(this.database, item);
    const old = tags.living().find((row) => row.tag === tag);
    if (old) tags.retire(old, item.step + 1);
    if (revision !== undefined) tags.add(tag, revision, item.step + 1);
    return this.step(item, { tags: item.tags + Number(revision !== undefined) - Number(old !== undefined) }, details);
  }

  /** Removes one of several versions, with its tags. If it was the latest, the previous version becomes the latest. */
  removeVersion({ item }: Revision, version: number): void {
    const [revisions, tags] = [new RevisionTable(this.database, item), new TagTable(this.database, item)];
    const remaining = revisions.last('version <> ?', version) as Revision;
    const step = item.step + 1;
    const removed = revisions.where('died = ? AND version = ?', [ALIVE, version]);
    for (const { row } of removed) revisions.table.update(row, { died: step });
    const numbers = new Set(removed.map(({ revision }) => revision));
    const untagged = tags.living().filter(({ revision }) => numbers.has(revision));
    for (const row of untagged) tags.retire(row, step);
    this.moveHead(item, remaining, item.tags - untagged.length, { action: 'delete', version });
  }

  /** Makes a stored revision the latest, in a step that adds no revision. */
  moveHead(item: Item, head: Revision, tags: number, details: AuditDetails): Item {
    if (head.kind === 'TimeSeries' && head.revision !== item.head)
      new BlockTable(this.database, item).resetTo(head.revision, item.step + 1);
    return this.step(item, { head: head.revision, tags }, details);
  }

  /** Takes items out of the catalogue, and leaves their contents. All but the first only go along with that. */
  remove(items: readonly Item[], details: AuditDetails = { action: 'delete' }): void {
    for (const [at, item] of items.entries())
      this.step(item, { died: item.step + 1 }, at === 0 ? details : { action: 'delete', isImplied: true });
  }

  /** Puts a removed item back into the catalogue, under an id. */
  revive(item: Item, name: string): Item {
    return this.step(
      item,
      { died: ALIVE, name, restored: Math.max(item.restored, this.stamp.recorded) },
      { action: 'restore' },
    );
  }

  rename(item: Item, name: string, isImplied: true | undefined): void {
    const changes = [{ kind: 'E', path: ['id'], lhs: item.name, rhs: name }];
    const details: AuditDetails = { action: 'rename', changes, isImplied };
    const state = { ...stateOf(item), step: item.step + 1 };
    this.record(keyOfItem(item), { ...details, state, isGone: true });
    this.step(item, { name }, details);
  }

  record(key: Key, details: AuditDetails): void {
    this.database.claim(this.environment, 'write', key.service, key.id);
    this.audit.add(key, this.stamp, details);
  }

  private step(item: Item, changes: Partial<Item>, details: AuditDetails): Item {
    const table = new Table(this.database, ITEMS, item.name);
    const next = { ...item, ...changes, step: item.step + 1 };
    if (item.step === 0) table.insert(next);
    else table.update(item, next);
    const { statesBefore } = this.database;
    for (const each of [item, next]) {
      this.catalogue.forget(keyOfItem(each));
      const name = nameOf(this.environment, keyOfItem(each));
      const existed = each === item && item.step > 0 && item.died === ALIVE;
      if (!statesBefore.has(name)) statesBefore.set(name, existed ? stateOf(item) : undefined);
    }
    this.record(keyOfItem(next), { ...details, state: stateOf(next), isGone: next.died === ALIVE ? undefined : true });
    return next;
  }
}
