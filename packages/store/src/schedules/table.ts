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
import type { SqlValue } from '../engine.js';
import type { Item } from '../items.js';
import { Table, type Connection } from '../rows/table.js';
import { TAUS, type RowOf } from '../schema.js';
import { decodeTaus, encodeTaus } from './block.js';

export interface TauBlock {
  readonly taus: Taus;
  /** From this time on, every Tau of the block has expired or is hidden by Taus appended later. */
  readonly inForceUntil: bigint;
}

const OF_SCHEDULE = 'environment = ? AND id = ?';

/**
 * A block's level is the number of hexadecimal digits in its length of time. A block of level n that reaches a time
 * must start within 16^n of that time, so one short index scan for each level finds it, however long the schedule and
 * its Taus are.
 */
const LEVELS = Array.from({ length: 16 }, (_, at) => at + 1);
const LEVEL_TABLE = `(VALUES ${LEVELS.map((level) => `(${level}, CAST(? AS BIGINT))`).join(', ')}) levels`;
const levelOf = (length: bigint): number => length.toString(16).length;

const withSequences = (taus: Taus, first: number): Taus => (taus.sequences ? taus : numberedFrom(taus, first));

/**
 * The blocks of one schedule, ordered by their first Taus. With `known`, only the first `known` Taus appended are seen.
 */
export class TauTable {
  private readonly table: Table<typeof TAUS>;
  private readonly key: readonly string[];

  constructor(
    connection: Connection,
    private readonly item: Item,
    private readonly known?: number,
  ) {
    this.table = new Table(connection, TAUS, item.name);
    this.key = [item.environment, item.id];
  }

  /** The times at which blocks start: those at or before a time, or those after it. The nearest comes first. */
  starts(side: 'before' | 'after', time: bigint, most: number): bigint[] {
    const [operator, order] = side === 'before' ? ['<=', 'DESC'] : ['>', 'ASC'];
    const sql = `SELECT CAST(first_valid AS TEXT) AS time FROM $table t
      WHERE ${OF_SCHEDULE} AND first_valid ${operator} ? ${this.known === undefined ? '' : 'AND least_sequence < ?'}
      ORDER BY first_valid ${order} LIMIT ?`;
    const values = [...this.key, time, ...(this.known === undefined ? [] : [this.known]), most];
    return this.table.lookUp<[string]>(sql, values).map(([start]) => BigInt(start));
  }

  /** Reads the blocks that overlap `from` to `to`, both included: all such blocks, or only those in force there. */
  read(from: bigint, to: bigint, which: 'all' | 'inForce'): Taus {
    const { known } = this;
    const bound = which === 'inForce' && known === undefined ? 'in_force' : 'reach';
    const conditions: [string, ...SqlValue[]][] = [[`${bound} > ? AND first_valid <= ?`, from, to]];
    if (known !== undefined) conditions.push(['least_sequence < ?', known]);
    // The Taus that hide a block now may have been appended after the first `known`.
    if (known !== undefined && which === 'inForce') conditions.push(['(in_force > ? OR written > ?)', from, known]);
    const sql = `FROM ${LEVEL_TABLE} CROSS JOIN $table t WHERE ${OF_SCHEDULE} AND ${bound}_level = levels.column1
      AND first_valid >= levels.column2 AND ${conditions.map(([text]) => text).join(' AND ')}`;
    const earliest = LEVELS.map((level) => clampNanos(from - 16n ** BigInt(level)));
    const rows = this.table.select(sql, [...earliest, ...this.key, ...conditions.flatMap(([, ...values]) => values)]);
    const blocks = rows.map((row) => ({ taus: decodeTaus(row.content.buffer), first: row.first_sequence }));
    blocks.sort((a, b) => difference(a.taus.valid, 0, b.taus.valid, 0) || a.first - b.first);
    // Taus that were appended in time order need no column of sequences.
    const isInOrder =
      known === undefined &&
      blocks.every(({ taus, first }, at) => !taus.sequences && first > (blocks[at - 1]?.first ?? -1));
    const all = joinTaus(blocks.map(({ taus, first }) => (isInOrder ? taus : withSequences(taus, first))));
    return known === undefined ? all : filterTaus(all, (at) => sequenceAt(all, at) < known);
  }

  /** Counts the Taus by reading every block. */
  count(): number {
    let count = 0;
    for (const rows of this.table.pages(OF_SCHEDULE, this.key))
      for (const { content } of rows) count += decodeTaus(content.buffer).values.length;
    return count;
  }

  /** The block that a new Tau belongs in: the last that starts at or before it, or else the first. */
  home(valid: bigint): TauBlock | undefined {
    const select = (clauses: string, ...values: SqlValue[]): RowOf<typeof TAUS> | undefined =>
      this.table.select(`FROM $table t WHERE ${OF_SCHEDULE} ${clauses} LIMIT 1`, [...this.key, ...values])[0];
    const row =
      select('AND first_valid <= ? ORDER BY first_valid DESC, first_sequence DESC', valid) ??
      select('ORDER BY first_valid, first_sequence');
    return (
      row && { taus: withSequences(decodeTaus(row.content.buffer), row.first_sequence), inForceUntil: row.in_force }
    );
  }

  /** `written` is the schedule's size after the append that writes this block. */
  add({ taus, inForceUntil }: TauBlock, written: number): void {
    const [start, reach] = [timeAt(taus.valid, 0), latestOf(taus.expiry)];
    this.table.insert({
      ...this.keyOf(taus),
      least_sequence: Math.min(...(taus.sequences ?? [0])),
      written,
      reach,
      reach_level: levelOf(reach - start),
      in_force: inForceUntil,
      in_force_level: levelOf(inForceUntil - start),
      content: encodeTaus(taus),
    });
  }

  remove({ taus }: TauBlock): void {
    this.table.delete(this.keyOf(taus));
  }

  private keyOf(taus: Taus): Pick<RowOf<typeof TAUS>, 'environment' | 'id' | 'first_valid' | 'first_sequence'> {
    const { environment, id } = this.item;
    return { environment, id, first_valid: timeAt(taus.valid, 0), first_sequence: sequenceAt(taus, 0) };
  }
}
