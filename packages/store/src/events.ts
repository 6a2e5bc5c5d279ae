import type { Period } from '@odsl/model';
import type { Json, SqlValue } from './engine.js';
import type { Item } from './items.js';
import { parseDocument, Table, type Connection } from './rows/table.js';
import { ALIVE, EVENTS, type RowOf } from './schema.js';

export interface StoredEvent {
  /** Saving an event with the same identity replaces this event. */
  readonly identity: string;
  readonly start: number;
  readonly time: number;
  readonly document: Json;
}

/** Which of an event's two times a query uses. */
export type EventClock = 'start' | 'time';

type Row = RowOf<typeof EVENTS>;

const COLUMN = { start: 'start_time', time: 'event_time' } as const;
const OF_LIST = 'FROM $table t WHERE environment = ? AND id = ?';

/**
 * The events of one list. Events at the same time are in the order in which they were saved. An event belongs to the
 * revisions from `born` up to `died`.
 */
export class EventTable {
  private readonly table: Table<typeof EVENTS>;
  private readonly visible: string;
  private readonly values: readonly SqlValue[];

  /** Without `pastRevision`, the table shows the latest revision. */
  constructor(
    connection: Connection,
    private readonly item: Item,
    pastRevision?: number,
  ) {
    this.table = new Table(connection, EVENTS, item.name);
    this.visible = `${OF_LIST} AND ${pastRevision === undefined ? `died = ${ALIVE}` : 'died > ? AND born <= ?'}`;
    this.values = [item.environment, item.id, ...(pastRevision === undefined ? [] : [pastRevision, pastRevision])];
  }

  read(clock: EventClock, { start, end }: Period = { start: -Infinity, end: Infinity }): Json[] {
    const column = COLUMN[clock];
    const bounds = [Math.max(start, Number.MIN_SAFE_INTEGER), Math.min(end, Number.MAX_SAFE_INTEGER)];
    return this.documents(`AND ${column} >= ? AND ${column} < ? ORDER BY ${column}, sequence`, bounds);
  }

  last(count: number): Json[] {
    return this.documents('ORDER BY start_time DESC, sequence DESC LIMIT ?', [count]).reverse();
  }

  named(identity: string): StoredEvent | undefined {
    const [row] = this.rows('AND identity = ?', [identity]);
    const document = row && (parseDocument(row.document, this.item.name) as Json);
    return row && { identity, start: row.start_time, time: row.event_time, document: document ?? null };
  }

  extent(): { count: number; first: number | null; last: number | null } {
    const sql = `SELECT count(*), min(start_time), max(start_time) ${this.visible}`;
    const [[count, first, last] = [0, null, null]] = this.table.lookUp<[number, number, number]>(sql, this.values);
    return { count, first, last };
  }

  /** Saves an event, and returns whether it was new or different. In a new list there is none to look for. */
  put(
    { identity, start, time, document }: StoredEvent,
    sequence: number,
    revision: number,
    isNewList: boolean,
  ): boolean {
    const { environment, id } = this.item;
    const text = JSON.stringify(document);
    const [stored] = isNewList ? [] : this.rows('AND identity = ?', [identity]);
    if (stored?.document === text) return false;
    if (stored) this.table.update(stored, { died: revision });
    const life = { born: revision, died: ALIVE };
    this.table.insert({
      environment,
      id,
      identity,
      ...life,
      start_time: start,
      event_time: time,
      sequence,
      document: text,
    });
    return true;
  }

  /** Removes the events whose identities are not listed, and returns how many were removed. */
  keepOnly(identities: ReadonlySet<string>, revision: number): number {
    const others = this.rows('', []).filter(({ identity }) => !identities.has(identity));
    for (const row of others) this.table.update(row, { died: revision });
    return others.length;
  }

  /** The events that revision `from` has and `to` has not, and the reverse. A changed event is among both. */
  differences(from: number, to: number): { removed: Row[]; added: Row[] } {
    const { environment, id } = this.item;
    const select = (condition: string, ...steps: number[]): Row[] =>
      this.table.select(`${OF_LIST} AND ${condition}`, [environment, id, ...steps]);
    return {
      removed: select('died > ? AND died <= ? AND born <= ?', from, to, from),
      added: select('born > ? AND born <= ? AND died > ?', from, to, to),
    };
  }

  /** Gives a new revision the events of an earlier one. */
  resetTo(earlier: number, revision: number): void {
    const { removed, added } = this.differences(earlier, revision - 1);
    for (const row of added) this.table.update(row, { died: revision });
    for (const row of removed) this.table.insert({ ...row, born: revision, died: ALIVE });
  }

  private rows(clauses: string, values: readonly SqlValue[]): Row[] {
    return this.table.select(`${this.visible} ${clauses}`, [...this.values, ...values]);
  }

  private documents(clauses: string, values: readonly number[]): Json[] {
    return this.table.selectDocuments(`${this.visible} ${clauses}`, [...this.values, ...values]) as Json[];
  }
}
