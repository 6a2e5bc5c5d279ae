import type { Engine } from '../engine.js';
import type { Block } from './block.js';

/** The value of `died` for a block that is part of the latest revision. */
const ALIVE = Number.MAX_SAFE_INTEGER;

interface Row {
  readonly first_time: number;
  readonly size: number;
  readonly times: ArrayBuffer;
  readonly numbers: ArrayBuffer;
  readonly extras: string;
}

const OF_SERIES = 'environment = ? AND id = ?';

export const bytesOf = (column: ArrayBufferView): Uint8Array =>
  Buffer.from(column.buffer, column.byteOffset, column.byteLength);

/** The blocks of one series, as one revision has them. A block belongs to the revisions from `born` up to `died`. */
export class BlockTable {
  private readonly key: readonly string[];
  private readonly visible: string;
  private readonly values: readonly (string | number)[];

  /** Without `pastRevision`, the table shows the latest revision, whose blocks lie together in the index. */
  constructor(
    private readonly engine: Engine,
    environment: string,
    id: string,
    pastRevision?: number,
  ) {
    this.key = [environment, id];
    this.visible = `${OF_SERIES} AND ${pastRevision === undefined ? 'died = ?' : 'died > ? AND born <= ?'}`;
    this.values = [...this.key, ...(pastRevision === undefined ? [ALIVE] : [pastRevision, pastRevision])];
  }

  /** The blocks from the one that contains `from` (or else the first) to the one that contains `to`. */
  spanning(from: number, to: number, most = Number.MAX_SAFE_INTEGER): Block[] {
    const start = `coalesce((SELECT max(first_time) FROM blocks WHERE ${this.visible} AND first_time <= ?), ?)`;
    return this.select(`AND first_time >= ${start} AND first_time <= ? ORDER BY first_time LIMIT ?`, [
      ...this.values,
      from,
      from,
      to,
      most,
    ]);
  }

  /** The first time of the first block that starts after a time. */
  startAfter(time: number): number | undefined {
    const sql = `SELECT min(first_time) AS time FROM blocks WHERE ${this.visible} AND first_time > ?`;
    return this.engine.query<{ time: number | null }>(sql, [...this.values, time])[0]?.time ?? undefined;
  }

  last(count: number): Block[] {
    return this.select('ORDER BY first_time DESC LIMIT ?', [count]).reverse();
  }

  add({ firstTime, size, times, numbers, extras }: Block, revision: number): void {
    const values = [...this.key, ALIVE, firstTime, revision, size, bytesOf(times), extras, bytesOf(numbers)];
    this.engine.execute('INSERT INTO blocks VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)', values);
  }

  /** Extends the last block in place. Earlier revisions record where they end, so they need no copy of the block. */
  extend({ firstTime, size, times, numbers, extras }: Block): void {
    const sql = `UPDATE blocks SET size = ?, times = ?, extras = ?, numbers = ? WHERE ${this.visible} AND first_time = ?`;
    this.engine.execute(sql, [size, bytesOf(times), extras, bytesOf(numbers), ...this.values, firstTime]);
  }

  retire({ firstTime }: Block, revision: number): void {
    this.engine.execute(`UPDATE blocks SET died = ? WHERE ${this.visible} AND first_time = ?`, [
      revision,
      ...this.values,
      firstTime,
    ]);
  }

  /** Makes the blocks of revision `head` the live blocks again, after the later revisions were dropped. */
  rollBackTo(head: number): void {
    this.engine.execute(`DELETE FROM blocks WHERE ${OF_SERIES} AND born > ?`, [...this.key, head]);
    this.engine.execute(`UPDATE blocks SET died = ? WHERE ${OF_SERIES} AND died > ? AND died < ?`, [
      ALIVE,
      ...this.key,
      head,
      ALIVE,
    ]);
  }

  /** Removes the blocks that died after a revision and that no revision has any more. */
  sweep(after: number): void {
    const sql = `DELETE FROM blocks WHERE ${OF_SERIES} AND died > ? AND died < ? AND NOT EXISTS (
      SELECT 1 FROM revisions r WHERE r.environment = blocks.environment AND r.id = blocks.id AND r.service = 'data'
      AND r.revision >= blocks.born AND r.revision < blocks.died)`;
    this.engine.execute(sql, [...this.key, after, ALIVE]);
  }

  private select(clauses: string, values: readonly (string | number)[]): Block[] {
    const sql = `SELECT first_time, size, times, numbers, extras FROM blocks WHERE ${this.visible} ${clauses}`;
    return this.engine.query<Row>(sql, [...this.values, ...values]).map((row) => ({
      firstTime: row.first_time,
      size: row.size,
      times: new Float64Array(row.times),
      numbers: new Float64Array(row.numbers),
      extras: row.extras,
    }));
  }
}
