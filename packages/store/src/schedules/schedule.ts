import {
  CHUNK_SIZE,
  chunkOf,
  countBefore,
  FIRST_NANO,
  inForce,
  LAST_NANO,
  numberedFrom,
  piecesBetween,
  tausBetween,
  timeAt,
  Timeline,
  type Chunk,
  type Taus,
} from '@odsl/model';
import type { Engine } from '../engine.js';
import { appendTaus } from './append.js';
import { BLOCK_SIZE } from './block.js';
import { TauTable } from './table.js';

/** The Taus of a stored schedule: all of them, or only those recorded by the time `asOf`. */
export class StoredSchedule extends Timeline {
  private readonly table: TauTable;

  constructor(
    private readonly engine: Engine,
    private readonly environment: string,
    private readonly id: string,
    asOf?: number,
  ) {
    super();
    const known = asOf === undefined ? undefined : this.lastAppend(asOf).total;
    this.table = new TauTable(engine, environment, id, known === undefined || known === this.size ? undefined : known);
  }

  /** The current number of Taus, whatever `asOf` is. */
  get size(): number {
    return this.lastAppend().total;
  }

  /** The first and the last valid time, or undefined if the schedule is empty. */
  extent(): { first: bigint; last: bigint } | undefined {
    const [first, last] = [FIRST_NANO, LAST_NANO].map((time) => this.table.home(time)?.taus);
    return first && last && { first: timeAt(first.valid, 0), last: timeAt(last.valid, last.values.length - 1) };
  }

  /** The Taus that overlap the times from `from` to `to`, both included, whether or not they are in force. */
  taus(from: bigint, to: bigint): Taus {
    return tausBetween(this.table.read(from, to, 'all'), from, to);
  }

  /** The value in force at a time. Faster than finding its piece, whose bounds may lie far away. */
  valueAt(time: bigint): number | undefined {
    const covering = tausBetween(this.table.read(time, time, 'inForce'), time, time);
    return piecesBetween(inForce(covering).pieces, time, time).values[0];
  }

  /** The sequences of the Taus must count from 0. */
  append(taus: Taus, time: number): void {
    const last = this.lastAppend();
    const total = last.total + taus.values.length;
    appendTaus(this.table, numberedFrom(taus, last.total), total);
    // A clock that is set back must not make a correction look older than what it corrects.
    const sql =
      'INSERT INTO appends VALUES (?, ?, ?, ?) ON CONFLICT (environment, id, recorded) DO UPDATE SET total = excluded.total';
    this.engine.execute(sql, [this.environment, this.id, Math.max(time, last.recorded), total]);
  }

  /**
   * If the Tau of the piece at `time` extends past the blocks that were read, an unread Tau may cut that piece short.
   * So more blocks are read until the piece's bounds are certain.
   */
  protected load(time: bigint, until: bigint): Chunk {
    for (let [behind, ahead] = [1, 1]; ;) {
      const from = this.table.starts('before', time, behind)[behind - 1] ?? FIRST_NANO;
      const to = this.endAfter(time, until, ahead);
      const taus = this.table.read(from, to - 1n, 'inForce');
      const { pieces, sourceOf } = inForce(taus);
      const [first, end] = [countBefore(pieces.expiry, from + 1n), countBefore(pieces.valid, to)];
      const isOpenAtStart =
        first < end && timeAt(taus.valid, sourceOf(first)) < from && timeAt(pieces.valid, first) <= from;
      const isOpenAtEnd =
        first < end && timeAt(taus.expiry, sourceOf(end - 1)) > to && timeAt(pieces.expiry, end - 1) >= to;
      if (isOpenAtStart && time < timeAt(pieces.expiry, first)) behind *= 4;
      else if (isOpenAtEnd && time >= timeAt(pieces.valid, end - 1)) ahead *= 4;
      else {
        const window = { from, to, pieces: piecesBetween(pieces, from, to - 1n) };
        return chunkOf(window, Number(isOpenAtStart), end - first - Number(isOpenAtEnd));
      }
    }
  }

  /** The start of a later block: at least `ahead` blocks on, and past `until` if that is within a chunk. */
  private endAfter(time: bigint, until: bigint, ahead: number): bigint {
    const most = Math.max(ahead, until > time ? CHUNK_SIZE / BLOCK_SIZE : 1);
    const starts = this.table.starts('after', time, most);
    return starts.find((start, at) => at >= ahead - 1 && start > until) ?? starts[most - 1] ?? LAST_NANO;
  }

  private lastAppend(asOf = Number.MAX_SAFE_INTEGER): { recorded: number; total: number } {
    const sql =
      'SELECT recorded, total FROM appends WHERE environment = ? AND id = ? AND recorded <= ? ORDER BY recorded DESC LIMIT 1';
    return (
      this.engine.query<{ recorded: number; total: number }>(sql, [this.environment, this.id, asOf])[0] ?? {
        recorded: -Infinity,
        total: 0,
      }
    );
  }
}
