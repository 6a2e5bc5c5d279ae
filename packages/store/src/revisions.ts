import type { SqlValue } from './engine.js';
import { keyOfItem, type Item, type Revision } from './items.js';
import { parseDocument, Table, type Connection } from './rows/table.js';
import { ALIVE, REVISIONS, TAGS, type RowOf } from './schema.js';

const OF_ITEM = 'FROM $table t WHERE environment = ? AND id = ? AND service = ?';

const keyValues = ({ environment, id, service }: Item): string[] => [environment, id, service];

export function revisionOf(item: Item, row: RowOf<typeof REVISIONS>): Revision {
  const { revision, version, recorded, kind } = row;
  const { service, id } = keyOfItem(item);
  const document = parseDocument(row.document, id) as Revision['document'];
  return { service, id, revision, version, recorded, kind, document, item, row };
}

export type Summary = Pick<Revision, 'revision' | 'version' | 'recorded'>;

/** The revisions of one item. One that was deleted or replaced stays until a purge, with the step at which it `died`. */
export class RevisionTable {
  readonly table: Table<typeof REVISIONS>;

  constructor(
    connection: Connection,
    private readonly item: Item,
  ) {
    this.table = new Table(connection, REVISIONS, item.name);
  }

  /** The last living revision that meets a condition such as `version = ?`. */
  last(condition: string, value: number): Revision | undefined {
    return this.where(`died = ? AND ${condition} ORDER BY revision DESC LIMIT 1`, [ALIVE, value])[0];
  }

  /** A revision by its number, even if it has died. */
  kept(revision: number): Revision | undefined {
    return (
      this.last('revision = ?', revision) ??
      this.where('died > ? AND died < ? AND revision = ? ORDER BY died LIMIT 1', [revision, ALIVE, revision])[0]
    );
  }

  /** The living revisions, newest first. */
  summaries(): Summary[] {
    const sql = `SELECT revision, version, recorded ${OF_ITEM} AND died = ? ORDER BY revision DESC`;
    return this.table
      .lookUp<[number, number, number]>(sql, [...keyValues(this.item), ALIVE])
      .map(([revision, version, recorded]) => ({ revision, version, recorded }));
  }

  /** The numbers of all the revisions from `first` on that are still stored, living or dead, in order. */
  numbersFrom(first: number): number[] {
    const sql = `SELECT revision ${OF_ITEM} AND died > ? AND died < ? AND revision >= ?
      UNION ALL SELECT revision ${OF_ITEM} AND died = ? AND revision >= ? ORDER BY 1`;
    const key = keyValues(this.item);
    return this.table.lookUp<[number]>(sql, [...key, first, ALIVE, first, ...key, ALIVE, first]).flat();
  }

  where(clauses: string, values: readonly SqlValue[]): Revision[] {
    return this.table
      .select(`${OF_ITEM} AND ${clauses}`, [...keyValues(this.item), ...values])
      .map((row) => revisionOf(this.item, row));
  }
}

export type TagRow = RowOf<typeof TAGS>;

/** The tags of one item. Each belongs to the steps from `born` up to `died`. */
export class TagTable {
  private readonly table: Table<typeof TAGS>;

  constructor(
    connection: Connection,
    private readonly item: Item,
  ) {
    this.table = new Table(connection, TAGS, item.name);
  }

  living(): TagRow[] {
    return this.item.tags === 0 ? [] : this.where('died = ?', [ALIVE]);
  }

  at(step: number): TagRow[] {
    return this.where('died > ? AND born <= ?', [step, step]);
  }

  removedAt(step: number): TagRow[] {
    return this.where('died = ?', [step]);
  }

  add(tag: string, revision: number, born: number): void {
    const { environment, id, service } = this.item;
    this.table.insert({ environment, id, service, died: ALIVE, tag, born, revision });
  }

  retire(row: TagRow, died: number): void {
    this.table.update(row, { died });
  }

  private where(condition: string, values: readonly number[]): TagRow[] {
    return this.table.select(`${OF_ITEM} AND ${condition} ORDER BY tag`, [...keyValues(this.item), ...values]);
  }
}
