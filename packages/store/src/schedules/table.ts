import {
  clamped,
  difference,
  filterTaus,
  joinTaus,
  latestOf,
  numberedFrom,
  sequenceAt,
  timeAt,
  type Taus,
} from '@odsl/model';
import type { Engine, SqlValue } from '../engine.js';
import { decodeTaus, encodeTaus } from './block.js';

export interface TauBlock {
  readonly taus: Taus;
  /** From this time on, later Taus hide all of these that have not expired. */
  readonly inForceUntil: bigint;
}

interface Row {
  readonly first_sequence: number;
  readonly content: ArrayBuffer;
}

const OF_SCHEDULE = 'environment = ? AND id = ?';

/**
 * A block's level is the number of hexadecimal digits of its length in time. One that reaches a time must start within
 * that length of it, so it is found by a short look at each level, however long the schedule and its Taus are.
 */
const LEVELS = Array.from({ length: 16 }, (_, at) => at + 1);
const levelOf = (length: bigint): number => length.toString(16).length;

const numbered = (taus: Taus, first: number): Taus => (taus.sequences ? taus : numberedFrom(taus, first));

/** The blocks of one schedule, in the order of their first Taus. It sees the first `known` Taus, or all. */
export class TauTable {
  private readonly key: readonly string[];

  constructor(
    private readonly engine: Engine,
    environment: string,
    id: string,
    private readonly known?: number,
  ) {
    this.key = [environment, id];
  }

  /** The times at which blocks start: those at or before a time, or those after it. The nearest comes first. */
  starts(side: 'before' | 'after', time: bigint, most: number): bigint[] {
    const [operator, order] = side === 'before' ? ['<=', 'DESC'] : ['>', 'ASC'];
    const sql = `SELECT CAST(first_valid AS TEXT) AS time FROM taus
      WHERE ${OF_SCHEDULE} AND first_valid ${operator} ? ${this.known === undefined ? '' : 'AND least_sequence < ?'}
      ORDER BY first_valid ${order} LIMIT ?`;
    const values = [...this.key, time, ...(this.known === undefined ? [] : [this.known]), most];
    return this.engine.query<{ time: string }>(sql, values).map((row) => BigInt(row.time));
  }

  /** The Taus of the blocks that overlap some times, both included: of all such blocks, or of those in force there. */
  read(from: bigint, to: bigint, which: 'all' | 'inForce'): Taus {
    const { known } = this;
    const bound = which === 'inForce' && known === undefined ? 'in_force' : 'reach';
    const conditions: [string, ...SqlValue[]][] = [[`${bound} > ? AND first_valid <= ?`, from, to]];
    if (known !== undefined) conditions.push(['least_sequence < ?', known]);
    // What hides a block now may not have been known then.
    if (known !== undefined && which === 'inForce') conditions.push(['(in_force > ? OR written > ?)', from, known]);
    const sql = `WITH levels (level, earliest) AS (VALUES ${LEVELS.map((level) => `(${level}, CAST(? AS BIGINT))`).join(', ')})
      SELECT first_sequence, content FROM levels CROSS JOIN taus
      WHERE ${OF_SCHEDULE} AND ${bound}_level = level AND first_valid >= earliest AND ${conditions.map(([text]) => text).join(' AND ')}`;
    const earliest = LEVELS.map((level) => clamped(from - 16n ** BigInt(level)));
    const rows = this.engine.query<Row>(sql, [
      ...earliest,
      ...this.key,
      ...conditions.flatMap(([, ...values]) => values),
    ]);
    const blocks = rows.map((row) => ({ taus: decodeTaus(row.content), first: row.first_sequence }));
    blocks.sort((a, b) => difference(a.taus.valid, 0, b.taus.valid, 0) || a.first - b.first);
    // Taus that were appended in the order of their times need no column to say so.
    const isInOrder =
      known === undefined &&
      blocks.every(({ taus, first }, at) => !taus.sequences && first > (blocks[at - 1]?.first ?? -1));
    const all = joinTaus(blocks.map(({ taus, first }) => (isInOrder ? taus : numbered(taus, first))));
    return known === undefined ? all : filterTaus(all, (at) => sequenceAt(all, at) < known);
  }

  /** The block that a new Tau belongs in: the last that starts at or before it, or else the first. */
  home(valid: bigint): TauBlock | undefined {
    const select = (clauses: string, values: readonly SqlValue[]): (Row & { until: string }) | undefined => {
      const sql = `SELECT first_sequence, content, CAST(in_force AS TEXT) AS until FROM taus WHERE ${OF_SCHEDULE} ${clauses} LIMIT 1`;
      return this.engine.query<Row & { until: string }>(sql, [...this.key, ...values])[0];
    };
    const row =
      select('AND first_valid <= ? ORDER BY first_valid DESC, first_sequence DESC', [valid]) ??
      select('ORDER BY first_valid, first_sequence', []);
    return row && { taus: numbered(decodeTaus(row.content), row.first_sequence), inForceUntil: BigInt(row.until) };
  }

  /** `written` is the number of Taus that the schedule has with these. */
  add({ taus, inForceUntil }: TauBlock, written: number): void {
    const [start, reach] = [timeAt(taus.valid, 0), latestOf(taus.expiry)];
    this.engine.execute('INSERT INTO taus VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?, ?, ?)', [
      ...this.key,
      start,
      sequenceAt(taus, 0),
      Math.min(...(taus.sequences ?? [0])),
      written,
      reach,
      levelOf(reach - start),
      inForceUntil,
      levelOf(inForceUntil - start),
      encodeTaus(taus),
    ]);
  }

  remove({ taus }: TauBlock): void {
    const sql = `DELETE FROM taus WHERE ${OF_SCHEDULE} AND first_valid = ? AND first_sequence = ?`;
    this.engine.execute(sql, [...this.key, timeAt(taus.valid, 0), sequenceAt(taus, 0)]);
  }
}
