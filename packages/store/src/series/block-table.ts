import type { SqlValue } from '../engine.js';
import type { Item } from '../items.js';
import { damaged } from '../problems.js';
import { Table, type Connection } from '../rows/table.js';
import { ALIVE, BLOCKS, type RowOf } from '../schema.js';
import type { Block } from './block.js';

type Row = RowOf<typeof BLOCKS>;

const OF_SERIES = 'FROM $table t WHERE environment = ? AND id = ?';

export const bytesOf = (column: ArrayBufferView): Uint8Array =>
  Buffer.from(column.buffer, column.byteOffset, column.byteLength);

/** The blocks of one series, as one revision has them. A block belongs to the revisions from `born` up to `died`. */
export class BlockTable {
  private readonly table: Table<typeof BLOCKS>;
  private readonly key: readonly string[];
  private readonly visible: string;
  private readonly values: readonly SqlValue[];
  /** The rows that `spanning` last gave. A change needs a row for its new checksum. */
  private spanned: readonly Row[] = [];

  /** Without `pastRevision`, the table shows the latest revision, whose blocks lie together in the index. */
  constructor(
    connection: Connection,
    private readonly item: Pick<Item, 'environment' | 'id' | 'name'>,
    pastRevision?: number,
  ) {
    this.table = new Table(connection, BLOCKS, item.name);
    this.key = [item.environment, item.id];
    this.visible = `${OF_SERIES} AND ${pastRevision === undefined ? `died = ${ALIVE}` : 'died > ? AND born <= ?'}`;
    this.values = [...this.key, ...(pastRevision === undefined ? [] : [pastRevision, pastRevision])];
  }

  /** The blocks from the one that contains `from` (or else the first) to the one that contains `to`. */
  spanning(from: number, to: number, most = Number.MAX_SAFE_INTEGER): Block[] {
    const start = `coalesce((SELECT max(first_time) ${this.visible} AND first_time <= ?), ?)`;
    const clauses = `AND first_time >= ${start} AND first_time <= ? ORDER BY first_time LIMIT ?`;
    this.spanned = this.select(clauses, [...this.values, from, from, to, most]);
    return this.spanned.map((row) => this.blockOf(row));
  }

  /** The first time of the first block that starts after a time. */
  startAfter(time: number): number | undefined {
    const sql = `SELECT min(first_time) ${this.visible} AND first_time > ?`;
    return this.table.lookUp<[number | null]>(sql, [...this.values, time])[0]?.[0] ?? undefined;
  }

  last(count: number): Block[] {
    return this.select('ORDER BY first_time DESC LIMIT ?', [count])
      .map((row) => this.blockOf(row))
      .reverse();
  }

  /** The first times of the earliest and the latest block that was born or died after step `from`, up to step `to`. */
  changedBetween(from: number, to: number): number[] {
    const sql = `SELECT min(first_time), max(first_time) ${OF_SERIES} AND died > ? AND (died <= ? OR (born > ? AND born <= ?))`;
    const [bounds = []] = this.table.lookUp<(number | null)[]>(sql, [...this.key, from, to, from, to]);
    return bounds.filter((time) => time !== null);
  }

  /**
   * Makes a new revision of the blocks that `spanning` gave. The last may be `extended` in place: earlier revisions
   * record where they end, so they need no copy of it.
   */
  write(revision: number, retired: readonly Block[], added: readonly Block[], extended: Block | undefined): void {
    const { environment, id } = this.item;
    const rows = new Map(this.spanned.map((row) => [row.first_time, row]));
    for (const { firstTime } of retired) this.table.update(rows.get(firstTime) as Row, { died: revision });
    for (const block of added)
      this.table.insert({
        environment,
        id,
        died: ALIVE,
        first_time: block.firstTime,
        born: revision,
        ...contentOf(block),
      });
    if (extended) this.table.update(rows.get(extended.firstTime) as Row, contentOf(extended));
  }

  /**
   * Makes the blocks of an earlier revision the living ones, from a step on. The last is always copied, since it may
   * grow in place, and the revisions in between may need what it holds now.
   */
  resetTo(earlier: number, step: number): void {
    const select = (clauses: string, ...values: number[]): Row[] =>
      this.table.select(`${OF_SERIES} AND ${clauses}`, [...this.key, ...values]);
    const last = select('died > ? AND born <= ? ORDER BY first_time DESC LIMIT 1', earlier, earlier);
    const shared = last.filter(({ died }) => died === ALIVE);
    const returning = [...select('died > ? AND died < ? AND born <= ?', earlier, ALIVE, earlier), ...shared];
    for (const row of [...select('died = ? AND born > ?', ALIVE, earlier), ...shared])
      this.table.update(row, { died: step });
    for (const row of returning) this.table.insert({ ...row, born: step, died: ALIVE });
  }

  /**
   * Deletes the blocks that died after a step, and that no revision has any more. `revisionsFrom` lists the stored
   * revisions from a number on, in order.
   */
  sweep(after: number, revisionsFrom: (first: number) => number[]): void {
    const { environment, id } = this.item;
    const sql = `SELECT born, died, first_time ${OF_SERIES} AND died > ? AND died < ? ORDER BY born, died, first_time`;
    const dead = this.table.lookUp<[number, number, number]>(sql, [...this.key, after, ALIVE]);
    const revisions = dead[0] ? revisionsFrom(dead[0][0]) : [];
    let next = 0;
    for (const [born, died, firstTime] of dead) {
      while ((revisions[next] ?? Infinity) < born) next++;
      if ((revisions[next] ?? Infinity) >= died) this.table.delete({ environment, id, died, first_time: firstTime });
    }
  }

  private select(clauses: string, values: readonly SqlValue[]): Row[] {
    return this.table.select(`${this.visible} ${clauses}`, [...this.values, ...values]);
  }

  private blockOf({ first_time: firstTime, size, times, numbers, extras }: Row): Block {
    if (![times.length, numbers.length].every((length) => length === 0 || length === 8 * size))
      throw damaged(this.item.name, 'a block has the wrong size');
    return {
      firstTime,
      size,
      times: new Float64Array(times.buffer),
      numbers: new Float64Array(numbers.buffer),
      extras,
    };
  }
}

const contentOf = ({ size, times, numbers, extras }: Block): Pick<Row, 'size' | 'times' | 'numbers' | 'extras'> => ({
  size,
  times: bytesOf(times),
  numbers: bytesOf(numbers),
  extras,
});
