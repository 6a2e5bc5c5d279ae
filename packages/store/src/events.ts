import type { Period } from '@odsl/model';
import type { Engine, Json } from './engine.js';

export interface StoredEvent {
  /** Saving an event with the same identity replaces this event. */
  readonly identity: string;
  readonly start: number;
  readonly time: number;
  readonly document: Json;
}

/** Which of an event's two times a query uses. */
export type EventClock = 'start' | 'time';

const COLUMN = { start: 'start_time', time: 'event_time' } as const;
const OF_LIST = 'environment = ? AND id = ?';

/** The events of one list. Events at the same time are in the order in which they were saved. */
export class EventTable {
  private readonly key: readonly string[];

  constructor(
    private readonly engine: Engine,
    environment: string,
    id: string,
  ) {
    this.key = [environment, id];
  }

  read(clock: EventClock, { start, end }: Period = { start: -Infinity, end: Infinity }): Json[] {
    const column = COLUMN[clock];
    const sql = `SELECT document FROM events WHERE ${OF_LIST} AND ${column} >= ? AND ${column} < ? ORDER BY ${column}, sequence`;
    return this.documents(sql, [Math.max(start, Number.MIN_SAFE_INTEGER), Math.min(end, Number.MAX_SAFE_INTEGER)]);
  }

  last(count: number): Json[] {
    return this.documents(
      `SELECT document FROM events WHERE ${OF_LIST} ORDER BY start_time DESC, sequence DESC LIMIT ?`,
      [count],
    ).reverse();
  }

  /** The distinct times, in order. */
  times(clock: EventClock): number[] {
    const sql = `SELECT DISTINCT ${COLUMN[clock]} AS time FROM events WHERE ${OF_LIST} ORDER BY 1`;
    return this.engine.query<{ time: number }>(sql, this.key).map(({ time }) => time);
  }

  extent(): { count: number; first: number | null; last: number | null } {
    const sql = `SELECT count(*) AS count, min(start_time) AS first, max(start_time) AS last FROM events WHERE ${OF_LIST}`;
    return (
      this.engine.query<ReturnType<EventTable['extent']>>(sql, this.key)[0] ?? { count: 0, first: null, last: null }
    );
  }

  /** Saves an event, and returns whether it was new or different. */
  put({ identity, start, time, document }: StoredEvent, sequence: number): boolean {
    const [key, text] = [[...this.key, identity], JSON.stringify(document)];
    const [stored] = this.engine.query<{ document: string }>(
      `SELECT document FROM events WHERE ${OF_LIST} AND identity = ?`,
      key,
    );
    if (stored?.document === text) return false;
    if (stored) this.engine.execute(`DELETE FROM events WHERE ${OF_LIST} AND identity = ?`, key);
    this.engine.execute('INSERT INTO events VALUES (?, ?, ?, ?, ?, ?, ?)', [...key, start, time, sequence, text]);
    return true;
  }

  /** Removes the events whose identities are not listed, and returns how many were removed. */
  keepOnly(identities: ReadonlySet<string>): number {
    const rows = this.engine.query<{ identity: string }>(`SELECT identity FROM events WHERE ${OF_LIST}`, this.key);
    const others = rows.filter(({ identity }) => !identities.has(identity));
    for (const { identity } of others)
      this.engine.execute(`DELETE FROM events WHERE ${OF_LIST} AND identity = ?`, [...this.key, identity]);
    return others.length;
  }

  private documents(sql: string, values: readonly number[]): Json[] {
    return this.engine
      .query<{ document: string }>(sql, [...this.key, ...values])
      .map(({ document }) => JSON.parse(document) as Json);
  }
}
