import { AuditLog } from './audit.js';
import type { Database } from './database.js';
import type { SqlValue } from './engine.js';
import {
  childIdBounds,
  keyOfItem,
  nameOf,
  servicesBelow,
  type Item,
  type Key,
  type Revision,
  type Selector,
  type Service,
} from './items.js';
import { damaged } from './problems.js';
import { revisionOf, RevisionTable, TagTable, type Summary } from './revisions.js';
import { Layout, type Source } from './rows/layout.js';
import { BAD_CHECKSUM, LOST_ROW, Table } from './rows/table.js';
import { ALIVE, checksumTableOf, ITEMS, REVISIONS, type RowOf } from './schema.js';

const MOST_CACHED = 256;

const LIVING = `t.environment = ? AND t.service = ? AND t.died = ${ALIVE}`;
const [NAMED, BELOW] = [`${LIVING} AND t.name = ?`, `${LIVING} AND t.name > ? AND t.name < ?`];

const joins = new Map<Source, Map<string, string>>();

/** The query for the items that meet a condition, each followed by its latest revision. */
function withHeads(source: Source, condition: string): string {
  const known = joins.get(source) ?? new Map<string, string>();
  if (!known.has(condition)) {
    const [items, revisions] = [Layout.of(ITEMS), Layout.of(REVISIONS)];
    const sql = `SELECT ${items.selection('t')}, ${revisions.selection('r')}
      FROM ${items.tableIn(source)} t CROSS JOIN ${revisions.tableIn(source)} r
      WHERE ${condition} AND r.environment = t.environment AND r.id = t.id AND r.service = t.service
      AND r.died = ${ALIVE} AND r.revision = t.head ORDER BY t.name`;
    joins.set(source, known.set(condition, sql));
  }
  return known.get(condition) as string;
}

/** Looks up the items of one environment, with their revisions and tags. */
export class Catalogue {
  constructor(
    private readonly database: Database,
    private readonly environment: string,
  ) {}

  /** False for a store of format 1. */
  get hasChecksums(): boolean {
    return this.database.source.isChecked;
  }

  /** The latest revision, or the one that is selected. */
  find(key: Key, selector?: Selector): Revision | undefined {
    const head = this.head(key);
    if (!head || !selector) return head;
    const revisions = new RevisionTable(this.database, head.item);
    if ('version' in selector) return revisions.last('version = ?', selector.version);
    if ('asOf' in selector) {
      const item = this.itemAt(head.item, selector.asOf);
      const found = new RevisionTable(this.database, item).last('recorded <= ?', selector.asOf);
      return item === head.item || found?.kind === head.kind ? found : undefined;
    }
    const revision = 'tag' in selector ? this.tags(key).get(selector.tag) : selector.revision;
    return revision === undefined ? undefined : revisions.last('revision = ?', revision);
  }

  /** Newest first. */
  history(key: Key): Summary[] {
    const head = this.head(key);
    return head ? new RevisionTable(this.database, head.item).summaries() : [];
  }

  /** The latest revisions of a service's items in the order of their ids: all, or those below a parent. */
  list(service: Service, parent?: string): Revision[] {
    const [condition, values] = this.below(service, parent);
    const { source } = this.database;
    const [, totals] = Layout.of(ITEMS).select(source, `FROM $table t WHERE ${condition}`);
    const queries = [withHeads(source, condition), ...(totals === undefined ? [] : [totals])];
    const [rows = [], counted] = this.table(parent).ask(queries, values);
    const heads = rows.flatMap((row) => this.headIn(row) ?? []);
    const sum = rows.reduce((total, row) => total + (row[Layout.of(ITEMS).columns.length] as number), 0);
    const [count, expected] = counted?.[0] ?? [rows.length, sum];
    if (heads.length === rows.length && heads.length === count && sum === expected) {
      for (const head of heads.slice(0, MOST_CACHED / 2)) this.remember(head, head);
      return heads;
    }
    // Looking them up one by one finds which is damaged.
    for (const id of this.ids(service, parent)) this.head({ service, id });
    throw damaged(subjectOf(parent), LOST_ROW);
  }

  /** The ids of a service's items in order: all, or those below a parent. With `last`, only that many from the end. */
  ids(service: Service, parent?: string, last?: number): string[] {
    const [condition, values] = this.below(service, parent);
    const order = last === undefined ? '' : `DESC LIMIT ${last}`;
    const sql = `SELECT name FROM $table t WHERE ${condition} ORDER BY name ${order}`;
    const ids = this.table(parent).lookUp<[string]>(sql, values, true).flat();
    return last === undefined ? ids : ids.reverse();
  }

  /**
   * A text that changes whenever one of a service's items below a parent does. It is the same before and after
   * a migration. With checksums it is far quicker to get than the ids.
   */
  digest(service: Service, parent: string): string {
    if (!this.hasChecksums) {
      const items = this.items(service, parent);
      const sum = (termOf: (item: Item) => number): number => items.reduce((total, item) => total + termOf(item), 0);
      return [items.length, sum(({ step }) => step), sum((item) => Layout.of(ITEMS).checksum(item))].join();
    }
    // Checksums alone would not do: those of two rows that change in the same way may cancel out.
    const sums = ['step', 'checksum'].map((name) => `CAST(coalesce(sum(${name}), 0) AS BIGINT)`).join(', ');
    const [condition, values] = this.below(service, parent);
    const sql = `SELECT count(*), ${sums} FROM ${checksumTableOf(ITEMS)} t WHERE ${condition}`;
    return this.table(parent).ask([sql], values).join();
  }

  /** The revision that each tag names. */
  tags(key: Key): Map<string, number> {
    const item = this.head(key)?.item;
    const rows = item ? new TagTable(this.database, item).living() : [];
    return new Map(rows.map(({ tag, revision }) => [tag, revision]));
  }

  /** The rows of a service's items: all, or those below a parent. */
  items(service: Service, parent?: string): Item[] {
    const [condition, values] = this.below(service, parent);
    return this.table(parent).select(`FROM $table t WHERE ${condition} ORDER BY name`, values);
  }

  /** The rows of an item and of all that lies below it, or none if there is no such item. */
  family(key: Key): Item[] {
    const item = this.head(key)?.item;
    return item ? [item, ...servicesBelow(key.service).flatMap((service) => this.items(service, key.id))] : [];
  }

  /** The item that has a storage id, even if it has been deleted or renamed. `key` is the one that it is known by. */
  stored({ service, id }: Key, storage: string): Item | undefined {
    this.database.claim(this.environment, 'read', service, id);
    const from = 'FROM $table t WHERE environment = ? AND id = ? AND service = ?';
    return this.table(id).select(from, [this.environment, storage, service])[0];
  }

  /** The item that had this one's name at a time. It is another only if a restore has put this one in its place since. */
  itemAt(item: Item, time: number): Item {
    if (time >= item.restored) return item;
    const key = keyOfItem(item);
    const clauses = 'id = ? AND service = ? AND recorded <= ? ORDER BY sequence DESC LIMIT 1';
    const [last] = new AuditLog(this.database, this.environment).where(clauses, [key.id, key.service, time], key.id);
    const other = last?.state && !last.isGone && last.state.storage !== item.id && this.stored(key, last.state.storage);
    return other ? { ...other, name: item.name } : item;
  }

  forget(key: Key): void {
    this.database.cache.delete(nameOf(this.environment, key));
  }

  private head(key: Key): Revision | undefined {
    const { database, environment } = this;
    const cached = database.cache.get(nameOf(this.environment, key)) as Revision | null | undefined;
    if (cached !== undefined) return cached ?? undefined;
    const { service, id } = key;
    database.claim(environment, 'read', service, id);
    const [table, values] = [this.table(id), [environment, service, id]];
    const [row] = table.ask([withHeads(database.source, NAMED)], values)[0] ?? [];
    const head = row && this.headIn(row);
    // Rows that pass their checksums and have the key that was asked for need no second opinion. Their absence does.
    if (row && (head?.id !== id || head.service !== service)) throw damaged(id, BAD_CHECKSUM);
    if (!row && table.select(`FROM $table t WHERE ${NAMED}`, values).length > 0) throw damaged(id, LOST_ROW);
    this.remember(key, head);
    return head;
  }

  /** Returns undefined if the two rows are damaged, or do not belong together. */
  private headIn(values: readonly SqlValue[]): Revision | undefined {
    const [items, { isChecked }] = [Layout.of(ITEMS), this.database.source];
    const item = items.rowOf(values, 0, isChecked) as Item | undefined;
    const row = Layout.of(REVISIONS).rowOf(values, items.columns.length + 1, isChecked) as
      RowOf<typeof REVISIONS> | undefined;
    if (item?.environment !== this.environment || item.died !== ALIVE || row?.environment !== item.environment)
      return undefined;
    const belongs = row.id === item.id && row.service === item.service && row.revision === item.head;
    return belongs ? revisionOf(item, row) : undefined;
  }

  private remember(key: Key, head: Revision | undefined): void {
    const { cache } = this.database;
    if (cache.size >= MOST_CACHED) cache.clear();
    cache.set(nameOf(this.environment, key), head ?? null);
  }

  private below(service: Service, parent: string | undefined): [condition: string, values: string[]] {
    this.database.claim(this.environment, 'read', service, parent);
    const values = [this.environment, service];
    return parent === undefined ? [LIVING, values] : [BELOW, [...values, ...childIdBounds(parent)]];
  }

  private table(id: string | undefined): Table<typeof ITEMS> {
    return new Table(this.database, ITEMS, subjectOf(id));
  }
}

const subjectOf = (id: string | undefined): string => id ?? 'the list of items';
