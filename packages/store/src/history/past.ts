import { lastRecordBy, type AuditRecord } from '../audit.js';
import type { ItemWriter } from '../item-writer.js';
import type { Revision, State } from '../items.js';
import { RevisionTable } from '../revisions.js';
import { ALIVE } from '../schema.js';
import { purged } from './revive.js';

/** How an item stood at a time. It is `unknown` if it was changed after that time, but before format 2. */
export type Past = PastState | 'absent' | 'unknown';

export interface PastState extends State {
  /** For a time in format 1: the revision of each tag that has been moved since, or undefined if it did not exist. */
  readonly movedTags?: ReadonlyMap<string, number | undefined>;
}

export const renamedFrom = ({ changes }: AuditRecord): string => (changes?.[0] as { lhs: string }).lhs;

/** `records` are all those of one item, oldest first. */
export function pastOf(writer: ItemWriter, records: readonly AuditRecord[], time: number): Past {
  const last = lastRecordBy(records, time);
  if (last?.isGone) return 'absent';
  if (last?.state) return last.state;
  // Format 1 recorded no states. Its revisions have their times, as far as it kept them.
  const wasAbsent = !last || last.action === 'delete' || (last.action === 'rename' && renamedFrom(last) === last.id);
  const migration = records.find(({ action }) => action === 'migrate');
  if (!migration?.state) return wasAbsent ? 'absent' : 'unknown';
  if (wasAbsent && records.some(({ action, recorded, state }) => action === 'create' && !state && recorded > time))
    return 'absent';
  const { state } = migration;
  const item = writer.catalogue.stored(migration, state.storage);
  if (!item) throw purged(migration.id);
  const revisions = new RevisionTable(writer.database, item);
  const revisionAt = (when: number, version = ALIVE): Revision | undefined =>
    revisions.where('recorded <= ? AND version <= ? AND revision <= ? ORDER BY revision DESC LIMIT 1', [
      when,
      version,
      state.head,
    ])[0];
  const then = revisionAt(time);
  const [earlier, later] = [true, false].map((side) =>
    records.filter((each) => !each.state && each.recorded <= time === side),
  ) as [AuditRecord[], AuditRecord[]];
  const lastSave = earlier.findLast(({ action }) => ['create', 'update', 'delete'].includes(action));
  const isLost =
    lastSave?.action !== 'delete' &&
    later.some(({ action, version }) => action === 'delete' && version === lastSave?.version);
  if (!then || isLost) return 'unknown';
  const movedTags = new Map<string, number | undefined>();
  for (const tag of later.flatMap((record) => tagOf(record) ?? [])) {
    const given = earlier.findLast((record) => tagOf(record) === tag);
    const tagged = given?.action === 'tag' ? revisionAt(given.recorded, given.version) : undefined;
    movedTags.set(tag, tagged?.version === given?.version ? tagged?.revision : undefined);
  }
  return { ...state, head: then.revision, movedTags };
}

function tagOf({ action, changes }: AuditRecord): string | undefined {
  const { lhs, rhs } = (changes?.[0] ?? {}) as { lhs?: string; rhs?: string };
  return action === 'tag' ? rhs : action === 'untag' ? lhs : undefined;
}
