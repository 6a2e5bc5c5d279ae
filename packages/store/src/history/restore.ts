import { Moment } from '@odsl/model';
import type { AuditRecord } from '../audit.js';
import { EventTable } from '../events.js';
import type { ItemWriter } from '../item-writer.js';
import { hasHistory, isBasicSeries, isInFamily, type Key, type Revision, type State } from '../items.js';
import { storeProblem } from '../problems.js';
import { RevisionTable, TagTable } from '../revisions.js';
import { StoredSchedule } from '../schedules/schedule.js';
import { ALIVE } from '../schema.js';
import { BlockTable } from '../series/block-table.js';
import { StoredSeries } from '../series/stored.js';
import { pastOf, renamedFrom, type PastState } from './past.js';
import { purged, revive, reviveVersion, type Restored } from './revive.js';

/** Brings an item and all below it back to how they stood at a time. Each change that this makes can be undone too. */
export function restoreAsOf(writer: ItemWriter, key: Key, time: number): Restored[] {
  const isEnvironment = key.service === 'environment';
  const byItem = new Map<string, AuditRecord[]>();
  for (const record of writer.audit.read(isEnvironment ? undefined : key.id)) {
    const name = `${record.service} ${record.id}`;
    if (isEnvironment || isInFamily(key, record)) (byItem.get(name) ?? byItem.set(name, []).get(name))?.push(record);
  }
  // An item's id is shorter than the ids below it, and it must come back before them.
  const family = Array.from(byItem.values(), (records) => {
    const { service, id } = records[0] as AuditRecord;
    return { member: { service, id }, past: pastOf(writer, records, time) };
  }).sort((a, b) => a.member.id.length - b.member.id.length);
  if (family.every(({ past }) => past === 'absent')) throw notSavedThen(key, byItem, time);

  const done = new Map<Key, Restored['outcome']>();
  for (const { member, past } of family) {
    const item = writer.head(member)?.item;
    if (!item || past === 'unknown' || (past !== 'absent' && past.storage === item.id)) continue;
    writer.remove([item]);
    done.set(member, 'removed');
  }
  for (const { member, past } of family) {
    const outcome = past === 'unknown' ? 'left' : past === 'absent' ? undefined : restore(writer, member, past, time);
    if (outcome) done.set(member, outcome);
  }
  return family.flatMap(({ member }) => {
    const outcome = done.get(member);
    return outcome ? { ...member, outcome } : [];
  });
}

function notSavedThen({ service, id }: Key, byItem: ReadonlyMap<string, AuditRecord[]>, time: number): Error {
  const next = byItem.get(`${service} ${id}`)?.find(({ recorded, isGone }) => recorded > time && !isGone);
  const oldId = next?.action === 'rename' ? renamedFrom(next) : undefined;
  const hint =
    oldId === undefined ? '`odsl history` lists its changes.' : `It was ${oldId} then: rename it back first.`;
  return storeProblem(
    'unknownVersion',
    `There was no ${id} at ${new Moment(time).toString()} UTC`,
    `Nothing was changed. ${hint}`,
  );
}

/** Returns undefined if the item already stands as it did. */
function restore(writer: ItemWriter, key: Key, past: PastState, time: number): Restored['outcome'] | undefined {
  const { database } = writer;
  const latest = (): Revision => writer.head(key) as Revision;
  const before = writer.head(key)?.item;
  if (!before) revive(writer, key, past.storage);
  const kept = (revision: number): Revision | undefined => new RevisionTable(database, latest().item).kept(revision);
  const wanted = kept(past.head);
  if (!wanted) {
    const next = new RevisionTable(database, latest().item).numbersFrom(past.head)[0] ?? 0;
    if (isBasicSeries(kept(next) ?? latest())) return before ? 'left' : 'revived';
    throw purged(key.id);
  }

  const tags = new TagTable(database, latest().item).at(past.step);
  if (tags.length < past.tags) throw purged(`the tags of ${key.id}`);
  if (hasHistory(wanted)) reviveVersions(writer, key, past);
  const targets = new Map(
    tags.flatMap(({ tag, revision }) => (revision <= past.head ? [[tag, revision] as const] : [])),
  );
  for (const [tag, revision] of past.movedTags ?? []) {
    if (revision === undefined) targets.delete(tag);
    else targets.set(tag, revision);
  }
  for (const [tag, revision] of targets) {
    const tagged = kept(revision);
    if (!tagged) throw purged(key.id);
    if (tagged.row.died !== ALIVE) targets.set(tag, copyRevision(writer, tagged, latest()));
  }
  if (!hasSameContent(writer, kept(past.head) as Revision, latest())) copyRevision(writer, wanted, latest());
  if (wanted.kind === 'Schedule') dropLaterTaus(writer, latest(), time);

  const present = writer.catalogue.tags(key);
  for (const tag of new Set([...present.keys(), ...targets.keys()])) {
    if (present.get(tag) === targets.get(tag)) continue;
    const changes = [
      targets.has(tag) ? { kind: 'N', path: ['tag'], rhs: tag } : { kind: 'D', path: ['tag'], lhs: tag },
    ];
    writer.setTag(latest().item, tag, targets.get(tag), { action: 'restore', changes });
  }
  return before?.id === latest().item.id && before.step === latest().item.step ? undefined : 'restored';
}

/** Brings back the versions that the item had then and that were deleted since, where they still fit. */
function reviveVersions(writer: ItemWriter, key: Key, past: State): void {
  const item = (): Revision['item'] => (writer.head(key) as Revision).item;
  const clauses = 'died > ? AND died < ? AND revision <= ? ORDER BY revision';
  const deleted = new RevisionTable(writer.database, item()).where(clauses, [past.step, ALIVE, past.head]);
  for (const step of new Set(deleted.map(({ row }) => row.died))) reviveVersion(writer, item(), step);
}

function hasSameContent({ database }: ItemWriter, earlier: Revision, head: Revision): boolean {
  if (earlier.revision === head.revision) return true;
  if (earlier.kind === 'Events') {
    const { removed, added } = new EventTable(database, head.item).differences(earlier.revision, head.revision);
    const spell = (rows: typeof added): string =>
      rows
        .map((row) => `${row.sequence} ${row.document}`)
        .sort()
        .join();
    return spell(removed) === spell(added);
  }
  return (
    earlier.kind === head.kind &&
    earlier.row.document === head.row.document &&
    (head.kind !== 'TimeSeries' ||
      new StoredSeries(database, earlier).hasSameObservations(new StoredSeries(database, head)))
  );
}

/** Saves the content of an earlier revision as the next, and returns its number. */
function copyRevision(writer: ItemWriter, earlier: Revision, head: Revision): number {
  const { database } = writer;
  const { kind } = earlier;
  const isVersioned = hasHistory(head);
  const { step } = writer.addRevision(head.item, head, {
    // An object that has versions goes on having them, and the count of events ever saved never falls.
    kind: head.kind === 'VersionedObject' ? head.kind : kind,
    document: (kind === 'Events' ? head : earlier).document,
    startsVersion: isVersioned,
    previous: isVersioned ? 'stays' : 'dies',
    action: 'restore',
  });
  if (kind === 'TimeSeries') new BlockTable(database, head.item).resetTo(earlier.revision, step);
  if (kind === 'Events') new EventTable(database, head.item).resetTo(earlier.revision, step);
  return step;
}

/** A schedule only grows, so it is replaced by a copy of what it held then. */
function dropLaterTaus(writer: ItemWriter, head: Revision, time: number): void {
  const { database } = writer;
  const schedule = new StoredSchedule(database, head.item);
  if (schedule.sizeAt(time) === schedule.size) return;
  writer.remove([head.item], { action: 'restore', isImplied: true });
  const item = { ...writer.newItem(head), restored: writer.stamp.recorded };
  const { document } = head;
  writer.addRevision(item, undefined, {
    kind: 'Schedule',
    document,
    startsVersion: false,
    previous: 'dies',
    action: 'restore',
  });
  new StoredSchedule(database, item).copyFrom(database, head.item, time);
}
