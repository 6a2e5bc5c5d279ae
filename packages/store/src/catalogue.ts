import type { Engine, Json } from './engine.js';

/**
 * The namespace of an item. `curve` holds the curves of single dates, with ids such as `HUB:FWD:2024-01-31`, where
 * `HUB:FWD` is their set's id in `data`. `tau` holds schedules, frames and lenses, which share one set of names.
 * `document` holds the objects of named collections, whose ids start with their collection and a colon.
 */
export type Service =
  | 'object'
  | 'data'
  | 'curve'
  | 'calendar'
  | 'expiry'
  | 'environment'
  | 'tau'
  | 'script'
  | 'type'
  | 'transformer'
  | 'document';

export interface Key {
  readonly service: Service;
  readonly id: string;
}

/**
 * One saved state of an item. Every save that changes something adds a revision; a correction also starts a version.
 */
export interface Revision extends Key {
  readonly revision: number;
  readonly version: number;
  /** When it was saved. */
  readonly recorded: number;
  readonly kind: string;
  readonly document: Json;
}

/** Selects a revision. A version selects the last revision of that version. */
export type Selector =
  { readonly version: number } | { readonly tag: string } | { readonly asOf: number } | { readonly revision: number };

type Row = Omit<Revision, 'document'> & { readonly document: string };

const COLUMNS = 'r.service, r.id, r.revision, r.version, r.recorded, r.kind, r.document';
const OF_KEY = 'environment = ? AND id = ? AND service = ?';

const parseRow = (row: Row): Revision => ({ ...row, document: JSON.parse(row.document) as Json });

/** The bounds of the ids that start with `id` and a colon. `;` is the character after `:`. */
export const childIdBounds = (id: string): [string, string] => [`${id}:`, `${id};`];

/** The items of one environment, with their revisions and tags. */
export class Catalogue {
  constructor(
    private readonly engine: Engine,
    private readonly environment: string,
  ) {}

  /** The latest revision, or the one that is selected. */
  find(key: Key, selector?: Selector): Revision | undefined {
    if (!selector) return this.latestWhere(key, '', []);
    if ('version' in selector) return this.latestWhere(key, 'AND version = ?', [selector.version]);
    if ('asOf' in selector) return this.latestWhere(key, 'AND recorded <= ?', [selector.asOf]);
    const revision = 'tag' in selector ? this.tags(key).get(selector.tag) : selector.revision;
    return revision === undefined ? undefined : this.latestWhere(key, 'AND revision = ?', [revision]);
  }

  /** Newest first. */
  history(key: Key): Pick<Revision, 'revision' | 'version' | 'recorded'>[] {
    const sql = `SELECT revision, version, recorded FROM revisions WHERE ${OF_KEY} ORDER BY revision DESC`;
    return this.engine.query(sql, this.keyOf(key));
  }

  /** The latest revisions of a service's items in the order of their ids: all, or those below a parent. */
  list(service: Service, parent?: string): Revision[] {
    const sql = `SELECT ${COLUMNS} FROM items i JOIN revisions r
      ON r.environment = i.environment AND r.id = i.id AND r.service = i.service AND r.revision = i.head
      WHERE i.environment = ? AND i.service = ? ${parent === undefined ? '' : 'AND i.id > ? AND i.id < ?'} ORDER BY i.id`;
    return this.engine
      .query<Row>(sql, [this.environment, service, ...(parent === undefined ? [] : childIdBounds(parent))])
      .map(parseRow);
  }

  ids(service: Service, parent?: string): string[] {
    const sql = `SELECT id FROM items WHERE environment = ? AND service = ?
      ${parent === undefined ? '' : 'AND id > ? AND id < ?'} ORDER BY id`;
    const rows = this.engine.query<Key>(sql, [
      this.environment,
      service,
      ...(parent === undefined ? [] : childIdBounds(parent)),
    ]);
    return rows.map(({ id }) => id);
  }

  /** The revision that each tag names. */
  tags(key: Key): Map<string, number> {
    const sql = `SELECT tag, revision FROM tags WHERE ${OF_KEY} ORDER BY tag`;
    return new Map(
      this.engine.query<{ tag: string; revision: number }>(sql, this.keyOf(key)).map((row) => [row.tag, row.revision]),
    );
  }

  setTag(key: Key, tag: string, revision: number | undefined): void {
    this.engine.execute(`DELETE FROM tags WHERE ${OF_KEY} AND tag = ?`, [...this.keyOf(key), tag]);
    if (revision !== undefined)
      this.engine.execute('INSERT INTO tags VALUES (?, ?, ?, ?, ?)', [...this.keyOf(key), tag, revision]);
  }

  add(added: Revision): void {
    const { revision, version, recorded, kind, document } = added;
    const values = [...this.keyOf(added), revision, version, recorded, kind, JSON.stringify(document)];
    this.engine.execute('INSERT INTO revisions VALUES (?, ?, ?, ?, ?, ?, ?, ?)', values);
    this.setHead(added, revision);
  }

  /** Deletes the revisions `from` to `to`, both included, with their tags. Returns the latest that remains, if any. */
  drop(key: Key, from: number, to: number): Revision | undefined {
    for (const table of ['revisions', 'tags']) {
      this.engine.execute(`DELETE FROM ${table} WHERE ${OF_KEY} AND revision BETWEEN ? AND ?`, [
        ...this.keyOf(key),
        from,
        to,
      ]);
    }
    const head = this.find(key);
    if (head) this.setHead(key, head.revision);
    else this.engine.execute(`DELETE FROM items WHERE ${OF_KEY}`, this.keyOf(key));
    return head;
  }

  private setHead(key: Key, revision: number): void {
    const sql =
      'INSERT INTO items VALUES (?, ?, ?, ?) ON CONFLICT (environment, id, service) DO UPDATE SET head = excluded.head';
    this.engine.execute(sql, [...this.keyOf(key), revision]);
  }

  private latestWhere(key: Key, condition: string, values: readonly number[]): Revision | undefined {
    const sql = `SELECT ${COLUMNS} FROM revisions r WHERE ${OF_KEY} ${condition} ORDER BY revision DESC LIMIT 1`;
    return this.engine.query<Row>(sql, [...this.keyOf(key), ...values]).map(parseRow)[0];
  }

  private keyOf({ id, service }: Key): string[] {
    return [this.environment, id, service];
  }
}
