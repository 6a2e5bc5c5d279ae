import { ItemId } from '@odsl/model';
import type { AuditRecord } from '../audit.js';
import type { ItemWriter } from '../item-writer.js';
import { isInFamily, type Key } from '../items.js';
import { storeProblem } from '../problems.js';
import { RevisionTable, TagTable } from '../revisions.js';
import { ALIVE } from '../schema.js';
import { purged, revive, reviveVersion, taken, type Restored } from './revive.js';

/**
 * Undoes the latest statement that deleted an item, or something below it, or a version or a tag of those. Deletes that
 * have been undone already are passed over. Returns nothing if there is none left.
 */
export function undelete(writer: ItemWriter, key: Key): Restored[] {
  const isEnvironment = key.service === 'environment';
  const records = writer.audit.read(isEnvironment ? undefined : key.id);
  const statements = new Map<string, AuditRecord[]>();
  for (const record of records) {
    if (!record.state || !['delete', 'untag'].includes(record.action)) continue;
    if (!isEnvironment && !isInFamily(key, record)) continue;
    const name = `${record.run} ${record.write}`;
    (statements.get(name) ?? statements.set(name, []).get(name))?.push(record);
  }
  for (const deletes of [...statements.values()].reverse()) {
    // An item's id is shorter than the ids below it, and it must come back before them.
    const undone = deletes.sort((a, b) => a.id.length - b.id.length).filter((record) => undo(writer, record, records));
    if (undone.length > 0) return undone.map(({ service, id }) => ({ service, id, outcome: 'restored' }));
  }
  return [];
}

/** Returns false if the delete has been undone already. */
function undo(writer: ItemWriter, record: AuditRecord, records: readonly AuditRecord[]): boolean {
  const { id, action, version, isGone } = record;
  const { storage, step } = record.state as NonNullable<AuditRecord['state']>;
  const item = writer.catalogue.stored(record, storage);
  if (!item) throw purged(id);
  if (isGone) {
    if (item.died !== step) return false;
    if (writer.head(record)) throw taken(id, ItemId.parse(id).owner);
    revive(writer, record, storage);
    return true;
  }
  // Whatever else became of the item is the business of a later record.
  if (item.died !== ALIVE || item.name !== id) return false;
  const revisions = new RevisionTable(writer.database, item);
  const isUndone = (): boolean =>
    records.some((each) => each.action === 'restore' && each.state?.storage === storage && each.state.step > step);

  if (action === 'untag') {
    const tags = new TagTable(writer.database, item);
    const [removed] = tags.removedAt(step);
    if (!removed) throw purged(`the tag of ${id}`);
    if (tags.living().some(({ tag }) => tag === removed.tag) || !revisions.last('revision = ?', removed.revision))
      return false;
    const changes = [{ kind: 'N', path: ['tag'], rhs: removed.tag }];
    writer.setTag(item, removed.tag, removed.revision, { action: 'restore', version, changes });
    return true;
  }
  const isKept = revisions.where('died = ? LIMIT 1', [step]).length > 0;
  if (!isKept && isUndone()) return false;
  if (!isKept) throw purged(`version ${version} of ${id}`);
  if (reviveVersion(writer, item, step)) return true;
  const hint = 'Nothing was changed. With --as-of and a time before the delete, it comes back as a new version.';
  throw storeProblem('conflict', `${id} has been saved since its version ${version} was deleted`, hint);
}
