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
import type { Item } from '../items.js';
import { damaged } from '../problems.js';
import { Table, type Connection } from '../rows/table.js';
import { APPENDS, type RowOf } from '../schema.js';
import { appendTaus } from './append.js';
import { BLOCK_SIZE } from './block.js';
import { TauTable } from './table.js';

const UP_TO = 'environment = ? AND id = ? AND recorded <= ?';

/** The Taus of a stored schedule: all of them, or only those recorded by the time `asOf`. */
export class StoredSchedule extends Timeline {
  private readonly table: TauTable;
  private readonly appends: Table<typeof APPENDS>;

  constructor(
    connection: Connection,
    private readonly item: Item,
    asOf?: number,
  ) {
    super();
    this.appends = new Table(connection, APPENDS, item.name);
    const known = asOf === undefined ? undefined : this.sizeAt(asOf);
    this.table = new TauTable(connection, item, known === undefined || known === this.size ? undefined : known);
  }

  /** The current number of Taus, whatever `asOf` is. */
  get size(): number {
    return this.sizeAt(Number.MAX_SAFE_INTEGER);
  }

  sizeAt(time: number): number {
    return this.lastAppend(time)?.total ?? 0;
  }

  /** Throws unless the blocks hold as many Taus as were appended. It reads them all. */
  verifySize(): void {
    if (this.table.count() !== this.size) throw damaged(this.item.name, 'some of its Taus are missing');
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

  /** The sequences of the Taus must count from 0. Returns the size before the append. */
  append(taus: Taus, time: number): number {
    const { environment, id } = this.item;
    const last = this.lastAppend(Number.MAX_SAFE_INTEGER);
    const total = (last?.total ?? 0) + taus.values.length;
    appendTaus(this.table, numberedFrom(taus, last?.total ?? 0), total);
    // A clock that is set back must not make a correction look older than what it corrects.
    if (last && last.recorded >= time) this.appends.update(last, { total });
    else this.appends.insert({ environment, id, recorded: time, total });
    return last?.total ?? 0;
  }

  /** Fills this empty schedule with what another had recorded by a time, and with the times of those appends. */
  copyFrom(connection: Connection, other: Item, asOf: number): void {
    const source = new StoredSchedule(connection, other, asOf);
    const total = source.sizeAt(asOf);
    appendTaus(this.table, numberedFrom(source.table.read(FIRST_NANO, LAST_NANO, 'all'), 0), total);
    for (const rows of source.appends.pages(UP_TO, [other.environment, other.id, asOf]))
      for (const row of rows) this.appends.insert({ ...row, id: this.item.id });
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

  private lastAppend(asOf: number): RowOf<typeof APPENDS> | undefined {
    const { environment, id } = this.item;
    return this.appends.select(`FROM $table t WHERE ${UP_TO} ORDER BY recorded DESC LIMIT 1`, [
      environment,
      id,
      asOf,
    ])[0];
  }
}
