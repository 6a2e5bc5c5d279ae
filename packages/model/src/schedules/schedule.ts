import { countBelow } from '../search.js';
import { inForce } from './in-force.js';
import {
  filterTaus,
  joinTaus,
  newTaus,
  NO_TAUS,
  numberedFrom,
  piecesBetween,
  sequenceAt,
  sliceTaus,
  sortTaus,
  tausBetween,
  withSharedBounds,
  type Pieces,
  type Tau,
  type Taus,
} from './taus.js';
import { FixedTimeline, type Timeline } from './timeline.js';
import { setTime, timeAt } from './times.js';

/** An in-memory list of Taus. Appending never changes the columns that it has already returned. */
export class Schedule {
  /** The Taus, followed by spare capacity. */
  private columns: Taus;
  private count: number;
  private isSorted = true;
  /** Whether it is known that each Tau starts at or after the expiry of the one before. */
  private isPlain: boolean;
  private resolved: Pieces | undefined;
  private packedPieces: Pieces | undefined;

  /** The sequences of the Taus must be the whole numbers from 0 on, in any order. */
  constructor(taus: Taus = NO_TAUS) {
    this.columns = taus;
    this.count = taus.values.length;
    this.isPlain = this.count === 0;
  }

  /** A schedule of Taus selected from a larger set. Their sequences have gaps, so they are renumbered from 0. */
  static ofSome(taus: Taus): Schedule {
    const { sequences } = taus;
    const ranked = sequences?.toSorted();
    return new Schedule({ ...taus, sequences: ranked && sequences?.map((sequence) => countBelow(ranked, sequence)) });
  }

  get size(): number {
    return this.count;
  }

  get taus(): Taus {
    const taus = sliceTaus(this.columns, 0, this.count);
    if (this.isSorted) return taus;
    this.isSorted = true;
    const sorted = sortTaus(taus);
    if (sorted !== taus) this.columns = sorted;
    return sorted;
  }

  get pieces(): Pieces {
    return this.isPlain ? this.taus : (this.resolved ??= inForce(this.taus).pieces);
  }

  /** The pieces as a timeline, for a caller that will read many of them. */
  timeline(): Timeline {
    return new FixedTimeline((this.packedPieces ??= withSharedBounds(this.pieces)));
  }

  between(from: bigint, to: bigint): Taus {
    const { taus } = this;
    const isDisjoint = this.pieces.valid.buffer === taus.valid.buffer;
    return (isDisjoint ? piecesBetween : tausBetween)(taus, from, to);
  }

  /** The Taus that were appended after the first `count`, with sequences from 0. */
  since(count: number): Taus {
    const { taus } = this;
    if (!taus.sequences) return sliceTaus(taus, count, this.count);
    return numberedFrom(
      filterTaus(taus, (at) => sequenceAt(taus, at) >= count),
      -count,
    );
  }

  append({ value, valid, expiry }: Tau): void {
    const { count } = this;
    if (count === this.columns.values.length) {
      this.columns = joinTaus([this.columns, newTaus(4 + (count >>> 1), this.columns.sequences !== undefined)]);
    }
    const { columns } = this;
    if (count > 0 && valid < timeAt(columns.expiry, count - 1)) this.isPlain = this.isSorted = false;
    setTime(columns.valid, count, valid);
    setTime(columns.expiry, count, expiry);
    columns.values[count] = value;
    if (columns.sequences) columns.sequences[count] = count;
    this.count++;
    this.resolved = this.packedPieces = undefined;
  }
}
