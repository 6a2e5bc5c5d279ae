import { ItemId, quote, type OdslError } from '@odsl/model';
import type { ItemWriter } from '../item-writer.js';
import { ancestorsOf, keyOfItem, type Item, type Key, type Revision } from '../items.js';
import { storeProblem } from '../problems.js';
import { RevisionTable, TagTable } from '../revisions.js';
import { ALIVE } from '../schema.js';

// What undoing a delete and restoring an earlier state have in common.

/** What a restore has done to one item. */
export interface Restored extends Key {
  /** If the store has no record of how an item stood, it is `left` as it is, or `revived` as it was when deleted. */
  readonly outcome: 'restored' | 'removed' | 'left' | 'revived';
}

export const purged = (id: string): OdslError =>
  storeProblem(
    'unknownVersion',
    `What was removed of ${id} has been purged`,
    'Nothing was changed. Only a backup has it now.',
  );

const renamed = ({ id }: Key, { name }: Item): OdslError =>
  storeProblem(
    'conflict',
    `${id} has since been renamed to ${name}`,
    'Nothing was changed. Rename it back, and then restore it.',
  );

/** Puts a deleted item back under an id that is free. */
export function revive(writer: ItemWriter, key: Key, storage: string): Item {
  const item = writer.catalogue.stored(key, storage);
  if (!item) throw purged(key.id);
  if (item.died === ALIVE) throw renamed(key, item);
  reviveAncestors(writer, key);
  return writer.revive(item, key.id);
}

/** Data needs its object, and a curve its set. One that was deleted comes back alone, without its other members. */
function reviveAncestors(writer: ItemWriter, key: Key): void {
  for (const ancestor of ancestorsOf(key)) {
    const isObject = ancestor.service === 'object';
    if (!writer.head(ancestor)) {
      const [last] = writer.audit.backwards(ancestor);
      const item = last?.state && writer.catalogue.stored(ancestor, last.state.storage);
      const empty = isObject ? { kind: 'Object', document: [] } : { kind: 'Curves', document: null };
      if (item?.died === ALIVE) throw renamed(ancestor, item);
      if (item) writer.revive(item, ancestor.id);
      else
        writer.addRevision(writer.newItem(ancestor), undefined, { ...empty, startsVersion: false, previous: 'dies' });
    }
    const { kind, document } = writer.head(ancestor) as Revision;
    const { name } = ItemId.parse(key.id);
    if (isObject ? (document as [string][]).some(([property]) => property === name) : kind !== 'Curves')
      throw taken(isObject ? `${ancestor.id}:${name}` : ancestor.id, ItemId.parse(key.id).owner);
  }
}

export function taken(id: string, owner: string): OdslError {
  const hint = `Nothing was changed. To go back to before that, restore ${quote(owner)} with --as-of.`;
  return storeProblem('conflict', `Something else has been saved as ${id} since it was deleted`, hint);
}

/**
 * Brings back the version that was deleted at a step, with those of its tags whose names are free. Returns false if a
 * later save has taken its place among the versions.
 */
export function reviveVersion(writer: ItemWriter, item: Item, died: number): boolean {
  const [revisions, tags] = [new RevisionTable(writer.database, item), new TagTable(writer.database, item)];
  const removed = revisions.where('died = ? ORDER BY revision', [died]);
  const [first, last] = [removed[0], removed.at(-1)];
  if (!first || !last) return false;
  const before = revisions.last('revision < ?', first.revision);
  const [after] = revisions.where('died = ? AND revision > ? ORDER BY revision LIMIT 1', [ALIVE, first.revision]);
  const follows = (a: Revision | undefined, b: Revision | undefined): boolean =>
    !a || !b || (a.version < b.version && a.recorded <= b.recorded);
  if (!follows(before, first) || !follows(last, after)) return false;

  for (const { row } of removed) revisions.table.update(row, { died: ALIVE });
  const names = new Set(tags.living().map(({ tag }) => tag));
  const free = tags.removedAt(died).filter(({ tag }) => !names.has(tag));
  for (const { tag, revision } of free) tags.add(tag, revision, item.step + 1);
  const head = after ? (writer.head(keyOfItem(item)) as Revision) : last;
  writer.moveHead(item, head, item.tags + free.length, { action: 'restore', version: last.version });
  return true;
}
