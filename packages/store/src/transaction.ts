import type { Calendar, Series, Taus } from '@odsl/model';
import type { AuditDetails, Stamp } from './audit.js';
import { decodeCalendar } from './calendars.js';
import { Catalogue } from './catalogue.js';
import type { Database } from './database.js';
import type { Json } from './engine.js';
import { EventTable, type StoredEvent } from './events.js';
import { History } from './history/history.js';
import { ItemWriter } from './item-writer.js';
import { isBasicSeries, nameOf, SERVICES, stateOf, type Key, type Revision, type State } from './items.js';
import { damaged } from './problems.js';
import { RevisionTable } from './revisions.js';
import { LOST_ROW } from './rows/table.js';
import { StoredSchedule } from './schedules/schedule.js';
import { ALIVE, checksumTableOf, ITEMS } from './schema.js';
import { BlockTable } from './series/block-table.js';
import { decodeHeader, encodeHeader, type CompileCheck } from './series/header.js';
import { planSave } from './series/plan.js';
import { StoredSeries } from './series/stored.js';

export interface SeriesSave {
  readonly series: Series;
  readonly replaces: boolean;
  /** Returns the series' custom properties, given the stored properties that are to be kept. */
  readonly properties: (stored: Json | undefined) => Json;
  readonly compileCheck: CompileCheck;
}

/**
 * One environment, inside a transaction. Each change is audited, and a save that changes nothing leaves no trace. What
 * it returns may read lazily, and must not be used after the transaction ends.
 */
export class Transaction {
  readonly catalogue: Pick<Catalogue, 'find' | 'history' | 'list' | 'ids' | 'tags' | 'digest' | 'hasChecksums'>;
  private readonly items: Catalogue;

  /** Without a stamp, the transaction is read-only. */
  constructor(
    private readonly database: Database,
    readonly environment: string,
    private readonly stamp?: Stamp,
  ) {
    this.catalogue = this.items = new Catalogue(database, environment);
  }

  get history(): History {
    return new History(this.database, this.environment);
  }

  /** Whether `history` can give a revision that is read here again later. A write may yet be undone. */
  get keepsWhatIsRead(): boolean {
    return this.database.lock === undefined && this.database.source.isChecked;
  }

  /** An object that stands for the open store, under which to cache what has been worked out from it. */
  get connection(): object {
    return this.database.engine;
  }

  /** Calls `undo` if the write that this is part of is rolled back. */
  onRollback(undo: () => void): void {
    this.database.onRollback(undo);
  }

  /** Calls `watcher` with a schedule's size each time that an append to it by this write is rolled back. */
  onUndoneAppend(schedule: Key, watcher: (size: number) => void): void {
    const [{ appendWatchers, lock }, name] = [this.database, nameOf(this.environment, schedule)];
    if (lock) appendWatchers.set(name, [...(appendWatchers.get(name) ?? []), watcher]);
  }

  /** How an item stood before this write changed it, if it did. Undefined if it did not exist. */
  committedState(revision: Revision): State | undefined {
    const [{ statesBefore }, name] = [this.database, nameOf(this.environment, revision)];
    return statesBefore.has(name) ? statesBefore.get(name) : stateOf(revision.item);
  }

  /** Call this before showing a part of what is being read, since the read can then not be run again. */
  noteOutput(): void {
    this.database.hasOutput = true;
  }

  /** One statement asks both tables, since a write holds no lock on the other environments. */
  environments(): string[] {
    const { engine, source } = this.database;
    if (!source.isChecked)
      return engine.query('SELECT DISTINCT environment FROM items ORDER BY 1', []).flat() as string[];
    const tables = [ITEMS.name, checksumTableOf(ITEMS)];
    const selects = tables.map((table, at) => `SELECT DISTINCT environment, ${at} FROM ${table} WHERE died = ${ALIVE}`);
    const rows = engine.query(`${selects.join(' UNION ALL ')} ORDER BY 1`, []);
    const [names = [], twins] = tables.map((_, at) =>
      rows.flatMap(([name, from]) => (from === at ? (name as string) : [])),
    );
    if (JSON.stringify(names) !== JSON.stringify(twins)) throw damaged('the list of environments', LOST_ROW);
    return names;
  }

  /** For a hint, so it is not checked. */
  environmentsWith({ service, id }: Key): string[] {
    const { engine, source } = this.database;
    const named = source.isChecked ? `died = ${ALIVE} AND name` : 'id';
    const sql = `SELECT 1 FROM items WHERE environment = ? AND service = ? AND ${named} = ?`;
    return this.environments().filter((name) => engine.query(sql, [name, service, id]).length > 0);
  }

  /** The editions of each saved calendar, oldest first. */
  calendarEditions(): Calendar[][] {
    return this.catalogue
      .list('calendar')
      .map(({ item }) =>
        new RevisionTable(this.database, item)
          .where('died = ? ORDER BY revision', [ALIVE])
          .map(({ document }) => decodeCalendar(document)),
      );
  }

  events(revision: Revision): Pick<EventTable, 'read' | 'last' | 'extent' | 'differences' | 'named'> {
    const { item } = revision;
    return new EventTable(this.database, item, revision.revision === item.head ? undefined : revision.revision);
  }

  series(revision: Revision, compileCheck?: CompileCheck): StoredSeries {
    return new StoredSeries(this.database, revision, compileCheck);
  }

  schedule({ item }: Revision, asOf?: number): StoredSchedule {
    return new StoredSchedule(this.database, asOf === undefined ? item : this.items.itemAt(item, asOf), asOf);
  }

  append(id: string, taus: Taus): void {
    if (taus.values.length === 0) return;
    const writer = this.writer();
    const head = writer.head({ service: 'tau', id }) as Revision;
    const size = this.schedule(head).append(taus, writer.stamp.recorded);
    const name = nameOf(this.environment, head);
    this.onRollback(() => {
      for (const watcher of this.database.appendWatchers.get(name) ?? []) watcher(size);
    });
    writer.record(head, { action: 'append', state: stateOf(head.item) });
  }

  /** Saves an item that is wholly in its document. If `isVersioned`, the old document stays as the previous version. */
  put(key: Key, kind: string, document: Json, isVersioned: boolean, changes?: AuditDetails['changes']): void {
    const writer = this.writer();
    const head = writer.head(key);
    if (head?.kind === kind && head.row.document === JSON.stringify(document)) return;
    writer.addRevision(head?.item ?? writer.newItem(key), head, {
      kind,
      document,
      startsVersion: isVersioned,
      previous: isVersioned ? 'stays' : 'dies',
      changes,
    });
  }

  saveSeries(id: string, save: SeriesSave): void {
    const [writer, key] = [this.writer(), { service: 'data', id } as const];
    const head = writer.head(key);
    const item = head?.item ?? writer.newItem(key);
    const stored = head && decodeHeader(head.document, save.compileCheck);
    const table = new BlockTable(this.database, item);
    const plan = planSave(id, { ...save, editions: () => this.calendarEditions() }, stored, table);
    const properties = save.properties(save.replaces ? undefined : stored?.properties);
    const document = encodeHeader({ ...plan, properties });
    const hasNewBlocks = plan.retired.length + plan.added.length > 0 || plan.extended;
    if (!hasNewBlocks && JSON.stringify(document) === head?.row.document) return;

    const wasBasic = head !== undefined && isBasicSeries(head);
    // What a BASIC series held is dropped only while it stays BASIC.
    const drops = wasBasic && plan.attributes.valueType === 'BASIC';
    const { step } = writer.addRevision(item, head, {
      kind: 'TimeSeries',
      document,
      startsVersion: plan.corrects && !wasBasic,
      previous: drops ? 'is dropped' : wasBasic ? 'dies' : 'stays',
    });
    table.write(step, plan.retired, plan.added, plan.extended);
    if (drops) table.sweep(head.revision, (first) => new RevisionTable(this.database, item).numbersFrom(first));
  }

  saveEvents(id: string, events: readonly StoredEvent[], replaces: boolean): void {
    const [writer, key] = [this.writer(), { service: 'data', id } as const];
    const head = writer.head(key);
    const item = head?.item ?? writer.newItem(key);
    const [table, revision] = [new EventTable(this.database, item), item.step + 1];
    const removed = replaces ? table.keepOnly(new Set(events.map(({ identity }) => identity)), revision) : 0;
    const before = (head?.document as { saved: number } | undefined)?.saved ?? 0;
    let saved = before;
    for (const event of events) if (table.put(event, saved, revision, head === undefined)) saved++;
    if (head && removed === 0 && saved === before) return;
    writer.addRevision(item, head, { kind: 'Events', document: { saved }, startsVersion: false, previous: 'dies' });
  }

  /** Tags a revision. If another revision of the item has the tag, the tag moves. */
  tag({ item, revision, version }: Revision, tag: string): void {
    const changes = [{ kind: 'N', path: ['tag'], rhs: tag }];
    this.writer().setTag(item, tag, revision, { action: 'tag', version, changes });
  }

  untag({ item, version }: Revision, tag: string): void {
    const changes = [{ kind: 'D', path: ['tag'], lhs: tag }];
    this.writer().setTag(item, tag, undefined, { action: 'untag', version, changes });
  }

  /** Removes one version with its tags. If it was the latest, the previous version becomes the latest. */
  removeVersion(key: Key, version: number): void {
    const writer = this.writer();
    const head = writer.head(key) as Revision;
    if (this.catalogue.history(key).some((each) => each.version !== version)) writer.removeVersion(head, version);
    else writer.remove(this.items.family(key), { action: 'delete', version });
  }

  /** Removes an item with all its versions, and all that is saved below it. */
  remove(key: Key): void {
    this.writer().remove(this.items.family(key));
  }

  /** Removes everything in the environment. */
  removeAll(): void {
    const writer = this.writer();
    writer.record({ service: 'environment', id: this.environment }, { action: 'delete', isGone: true });
    const items = SERVICES.flatMap((service) => writer.catalogue.items(service));
    writer.remove(items, { action: 'delete', isImplied: true });
  }

  /** Renames an item, along with its history, its tags and everything saved below it. */
  rename(key: Key, id: string): void {
    const writer = this.writer();
    for (const [at, item] of this.items.family(key).entries())
      writer.rename(item, id + item.name.slice(key.id.length), at === 0 ? undefined : true);
  }

  /** For the code in `history/`, which changes items in ways that a script cannot. */
  writer(): ItemWriter {
    if (!this.stamp) throw new Error('A read tried to write');
    return new ItemWriter(this.database, this.environment, this.stamp);
  }
}
