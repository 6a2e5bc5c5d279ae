import {
  clampNanos,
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
  /** From this time on, every Tau of the block has expired or is hidden by Taus appended later. */
  readonly inForceUntil: bigint;
}

interface Row {
  readonly first_sequence: number;
  readonly content: ArrayBuffer;
}

const OF_SCHEDULE = 'environment = ? AND id = ?';

/**
 * A block's level is the number of hexadecimal digits in its length of time. A block of level n that reaches a time
 * must start within 16^n of that time, so one short index scan for each level finds it, however long the schedule and
 * its Taus are.
 */
const LEVELS = Array.from({ length: 16 }, (_, at) => at + 1);
const levelOf = (length: bigint): number => length.toString(16).length;

const withSequences = (taus: Taus, first: number): Taus => (taus.sequences ? taus : numberedFrom(taus, first));

/**
 * The blocks of one schedule, ordered by their first Taus. With `known`, only the first `known` Taus appended are seen.
 */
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

  /** Reads the blocks that overlap `from` to `to`, both included: all such blocks, or only those in force there. */
  read(from: bigint, to: bigint, which: 'all' | 'inForce'): Taus {
    const { known } = this;
    const bound = which === 'inForce' && known === undefined ? 'in_force' : 'reach';
    const conditions: [string, ...SqlValue[]][] = [[`${bound} > ? AND first_valid <= ?`, from, to]];
    if (known !== undefined) conditions.push(['least_sequence < ?', known]);
    // The Taus that hide a block now may have been appended after the first `known`.
    if (known !== undefined && which === 'inForce') conditions.push(['(in_force > ? OR written > ?)', from, known]);
    const sql = `WITH levels (level, earliest) AS (VALUES ${LEVELS.map((level) => `(${level}, CAST(? AS BIGINT))`).join(', ')})
      SELECT first_sequence, content FROM levels CROSS JOIN taus
      WHERE ${OF_SCHEDULE} AND ${bound}_level = level AND first_valid >= earliest AND ${conditions.map(([text]) => text).join(' AND ')}`;
    const earliest = LEVELS.map((level) => clampNanos(from - 16n ** BigInt(level)));
    const rows = this.engine.query<Row>(sql, [
      ...earliest,
      ...this.key,
      ...conditions.flatMap(([, ...values]) => values),
    ]);
    const blocks = rows.map((row) => ({ taus: decodeTaus(row.content), first: row.first_sequence }));
    blocks.sort((a, b) => difference(a.taus.valid, 0, b.taus.valid, 0) || a.first - b.first);
    // Taus that were appended in time order need no column of sequences.
    const isInOrder =
      known === undefined &&
      blocks.every(({ taus, first }, at) => !taus.sequences && first > (blocks[at - 1]?.first ?? -1));
    const all = joinTaus(blocks.map(({ taus, first }) => (isInOrder ? taus : withSequences(taus, first))));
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
    return row && { taus: withSequences(decodeTaus(row.content), row.first_sequence), inForceUntil: BigInt(row.until) };
  }

  /** `written` is the schedule's size after the append that writes this block. */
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
