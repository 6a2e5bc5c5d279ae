import type { Range, Series, Taus, Timeline } from '@odsl/model';
import { readAudit, recordAudit, type AuditDetails, type AuditRecord } from './audit.js';
import { Catalogue, type Key, type Revision } from './catalogue.js';
import type { Engine, Json } from './engine.js';
import { EventTable, type StoredEvent } from './events.js';
import { removeEnvironment, removeFamily, renameFamily } from './families.js';
import { StoredSchedule } from './schedules/schedule.js';
import { BlockTable } from './series/block-table.js';
import { decodeHeader, encodeHeader, type CompileCheck, type SeriesHeader } from './series/header.js';
import { planSave } from './series/plan.js';
import { readSeries } from './series/read.js';
import { SeriesTimeline } from './series/timeline.js';
import type { Author } from './store.js';

export interface SeriesSave {
  readonly series: Series;
  /** Returns the series' custom properties, given the stored properties that are to be kept. */
  readonly properties: (stored: Json | undefined) => Json;
  readonly replaces: boolean;
  readonly compileCheck: CompileCheck;
}

interface NewRevision {
  readonly kind: string;
  readonly document: Json;
  readonly startsVersion: boolean;
  /** Whether the previous revision is deleted. */
  readonly supersedes: boolean;
  readonly changes?: AuditDetails['changes'];
}

/** One environment, inside a transaction. Each change is audited, and a save that changes nothing leaves no trace. */
export class Transaction {
  readonly catalogue: Pick<Catalogue, 'find' | 'history' | 'list' | 'ids' | 'tags'>;
  private readonly items: Catalogue;

  /** Without an author, the transaction is read-only. */
  constructor(
    private readonly engine: Engine,
    readonly environment: string,
    private readonly author?: Author,
  ) {
    this.catalogue = this.items = new Catalogue(engine, environment);
  }

  environments(): string[] {
    return this.engine
      .query<{ name: string }>('SELECT DISTINCT environment AS name FROM items ORDER BY 1', [])
      .map(({ name }) => name);
  }

  environmentsWith({ service, id }: Key): string[] {
    return this.environments().filter((name) => new Catalogue(this.engine, name).find({ service, id }));
  }

  audit(id?: string): AuditRecord[] {
    return readAudit(this.engine, this.environment, id);
  }

  events(id: string): Pick<EventTable, 'read' | 'last' | 'times' | 'extent'> {
    return new EventTable(this.engine, this.environment, id);
  }

  readSeries(
    revision: Revision,
    range: Range | undefined,
    compileCheck: CompileCheck,
  ): { series: Series; header: SeriesHeader } {
    const header = decodeHeader(revision.document, compileCheck);
    return { series: readSeries(revision.id, header, this.blocksOf(revision), range), header };
  }

  /** Like `schedule`, the result reads lazily, so it must not be used after the transaction ends. */
  seriesTimeline(revision: Revision, compileCheck: CompileCheck): Timeline {
    return new SeriesTimeline(revision.id, decodeHeader(revision.document, compileCheck), this.blocksOf(revision));
  }

  schedule(id: string, asOf?: number): StoredSchedule {
    return new StoredSchedule(this.engine, this.environment, id, asOf);
  }

  append(id: string, taus: Taus): void {
    if (taus.values.length === 0) return;
    this.schedule(id).append(taus, this.writer().time);
    this.record({ service: 'tau', id }, { action: 'append' });
  }

  /** Saves an item that is wholly in its document. If `isVersioned`, the old document stays as the previous version. */
  put(key: Key, kind: string, document: Json, isVersioned: boolean, changes?: AuditDetails['changes']): void {
    const head = this.items.find(key);
    if (head?.kind === kind && JSON.stringify(head.document) === JSON.stringify(document)) return;
    this.add(key, head, { kind, document, startsVersion: isVersioned, supersedes: !isVersioned, changes });
  }

  saveSeries(id: string, { series, properties, replaces, compileCheck }: SeriesSave): void {
    const key: Key = { service: 'data', id };
    const head = this.items.find(key);
    const stored = head && decodeHeader(head.document, compileCheck);
    const table = new BlockTable(this.engine, this.environment, id);
    const plan = planSave(id, series, stored, table, replaces);
    const document = encodeHeader({ ...plan, properties: properties(replaces ? undefined : stored?.properties) });
    const hasNewBlocks = plan.retired.length + plan.added.length > 0 || plan.extended;
    if (!hasNewBlocks && JSON.stringify(document) === JSON.stringify(head?.document)) return;

    const wasBasic = stored?.attributes.valueType === 'BASIC';
    const { revision } = this.add(key, head, {
      kind: 'TimeSeries',
      document,
      startsVersion: plan.corrects && !wasBasic,
      supersedes: wasBasic,
    });
    for (const block of plan.retired) table.retire(block, revision);
    for (const block of plan.added) table.add(block, revision);
    if (plan.extended) table.extend(plan.extended);
    if (wasBasic) table.sweep(revision - 1);
  }

  saveEvents(id: string, events: readonly StoredEvent[], replaces: boolean): void {
    const key: Key = { service: 'data', id };
    const head = this.items.find(key);
    const table = new EventTable(this.engine, this.environment, id);
    const removed = replaces ? table.keepOnly(new Set(events.map(({ identity }) => identity))) : 0;
    const before = (head?.document as { saved: number } | undefined)?.saved ?? 0;
    let saved = before;
    for (const event of events) if (table.put(event, saved)) saved++;
    if (head && removed === 0 && saved === before) return;
    this.add(key, head, { kind: 'Events', document: { saved }, startsVersion: false, supersedes: true });
  }

  /** Tags a revision. If another revision of the item has the tag, the tag moves. */
  tag(revision: Revision, tag: string): void {
    this.items.setTag(revision, tag, revision.revision);
    this.record(revision, {
      action: 'tag',
      version: revision.version,
      changes: [{ kind: 'N', path: ['tag'], rhs: tag }],
    });
  }

  untag(revision: Revision, tag: string): void {
    this.items.setTag(revision, tag, undefined);
    this.record(revision, {
      action: 'untag',
      version: revision.version,
      changes: [{ kind: 'D', path: ['tag'], lhs: tag }],
    });
  }

  /** Removes one version with its tags. If it was the latest, the previous version becomes the latest. */
  removeVersion(key: Key, version: number): void {
    const history = this.items.history(key);
    const revisions = history.filter((each) => each.version === version).map(({ revision }) => revision);
    const [from, to] = [revisions.at(-1) ?? 0, revisions[0] ?? 0];
    const head = this.items.drop(key, from, to);
    if (!head) {
      removeFamily(this.engine, this.environment, key);
    } else if (head.kind === 'TimeSeries') {
      const table = new BlockTable(this.engine, this.environment, key.id);
      if (head.revision < from) table.rollBackTo(head.revision);
      table.sweep(from);
    }
    this.record(key, { action: 'delete', version });
  }

  /** Removes an item with all its versions, and all that is saved below it. */
  remove(key: Key): void {
    removeFamily(this.engine, this.environment, key);
    this.record(key, { action: 'delete' });
  }

  /** Removes everything in the environment except its audit records. */
  removeAll(): void {
    removeEnvironment(this.engine, this.environment);
    this.record({ service: 'environment', id: this.environment }, { action: 'delete' });
  }

  /** Renames an item, along with its history, its tags and everything saved below it. */
  rename(key: Key, id: string): void {
    renameFamily(this.engine, this.environment, key, id);
    const details: AuditDetails = { action: 'rename', changes: [{ kind: 'E', path: ['id'], lhs: key.id, rhs: id }] };
    for (const each of [key.id, id]) this.record({ ...key, id: each }, details);
  }

  private blocksOf(revision: Revision): BlockTable {
    const isLatest = this.items.find(revision)?.revision === revision.revision;
    return new BlockTable(this.engine, this.environment, revision.id, isLatest ? undefined : revision.revision);
  }

  private add(
    key: Key,
    head: Revision | undefined,
    { kind, document, startsVersion, supersedes, changes }: NewRevision,
  ): Revision {
    const added: Revision = {
      service: key.service,
      id: key.id,
      kind,
      document,
      revision: (head?.revision ?? 0) + 1,
      version: head ? head.version + (startsVersion ? 1 : 0) : 1,
      // A clock that is set back must not make a later save look older than the one that it built on.
      recorded: Math.max(this.writer().time, head?.recorded ?? -Infinity),
    };
    this.items.add(added);
    if (head && supersedes) this.items.drop(key, head.revision, head.revision);
    this.record(key, { action: head ? 'update' : 'create', version: added.version, changes });
    return added;
  }

  private record(key: Key, details: AuditDetails): void {
    recordAudit(this.engine, this.environment, key, this.writer(), details);
  }

  private writer(): Author {
    if (!this.author) throw new Error('A read tried to write');
    return this.author;
  }
}
