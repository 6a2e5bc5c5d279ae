import { FIRST_NANO, LAST_NANO } from './nanos.js';
import { joinTaus, piecesBetween, sliceTaus, type Pieces } from './taus.js';
import { countBefore, countOf, sliceTimes, timeAt, type Times } from './times.js';

/** All the pieces of a timeline from `from` up to `to`. No piece crosses either boundary. */
export interface Chunk {
  readonly from: bigint;
  readonly to: bigint;
  readonly pieces: Pieces;
}

/** The approximate limit on the pieces in a chunk. A few columns of this length fit the processor's cache. */
export const CHUNK_SIZE = 16_384;

/** A timeline evicts its oldest cached chunks once it holds about this many pieces. */
const MOST_CACHED_PIECES = 16 * CHUNK_SIZE;

const weightOf = ({ pieces }: Chunk): number => Math.min(CHUNK_SIZE, pieces.values.length + 64);

/** The value in force at each time, computed a chunk at a time. All readers share the cached chunks. */
export abstract class Timeline {
  private readonly chunks: Chunk[] = [];
  private weight = 0;

  /** Loads a chunk that contains `time`. The caller intends to read on to `until`, so this may read ahead that far. */
  protected abstract load(time: bigint, until: bigint): Chunk;

  /** `time` must be at least `FIRST_NANO` and less than `LAST_NANO`. */
  chunkAt(time: bigint, until = time): Chunk {
    let chunk = this.chunks.findLast(({ from, to }) => from <= time && time < to);
    if (chunk) return chunk;
    this.chunks.push((chunk = this.load(time, until)));
    this.weight += weightOf(chunk);
    while (this.weight > MOST_CACHED_PIECES) this.weight -= weightOf(this.chunks.shift() as Chunk);
    return chunk;
  }

  /** The pieces that overlap the times from `from` to `to`, both included, a chunk at a time. */
  *chunksBetween(from: bigint, to: bigint): Generator<Pieces> {
    for (let time = from; time <= to && time < LAST_NANO;) {
      const chunk = this.chunkAt(time, to);
      yield piecesBetween(chunk.pieces, time, to);
      time = chunk.to;
    }
  }

  between(from: bigint, to: bigint): Pieces {
    return joinTaus([...this.chunksBetween(from, to)]);
  }

  /**
   * For each of the sorted `times`, shifted by `span`: the value `lag` pieces before the piece in force, or else NaN.
   * The result must not be modified.
   */
  valuesAt(times: Times, span = 0n, lag = 0): Float64Array {
    const [first, end] = [countBefore(times, FIRST_NANO - span), countBefore(times, LAST_NANO - span)];
    let out: Float64Array | undefined;
    for (let from = first; from < end;) {
      const chunk = this.chunkAt(timeAt(times, from) + span, timeAt(times, end - 1) + span);
      const to = countBefore(times, chunk.to - span);
      const values = lag === 0 ? chunk.pieces.values : this.laggedValues(chunk, lag);
      const own = span === 0n ? placeWithin(times, chunk.pieces.valid) : -1;
      if (own >= 0) return values.subarray(own, own + countOf(times));
      out ??= new Float64Array(countOf(times)).fill(NaN, 0, first).fill(NaN, end);
      pick(chunk.pieces, values, sliceTimes(times, from, to), span, out.subarray(from, to));
      from = to;
    }
    return out ?? new Float64Array(countOf(times)).fill(NaN);
  }

  /** For each piece of a chunk, the value `lag` pieces before it. */
  private laggedValues({ from, pieces: { values } }: Chunk, lag: number): Float64Array {
    const out = new Float64Array(values.length).fill(NaN);
    if (lag < values.length) out.set(values.subarray(0, values.length - lag), lag);
    // `wanted` is the index in `out` just after the values that must still be read from earlier chunks.
    for (let [edge, wanted] = [from, lag]; wanted > 0 && edge > FIRST_NANO && values.length > 0;) {
      const chunk = this.chunkAt(edge - 1n);
      const count = countBefore(chunk.pieces.valid, edge);
      const start = wanted - count;
      const part = chunk.pieces.values.subarray(Math.max(0, -start), Math.max(0, Math.min(count, out.length - start)));
      if (part.length > 0) out.set(part, Math.max(0, start));
      [edge, wanted] = [chunk.from, start];
    }
    return out;
  }
}

/** The position of `times` within `column` if it is a view of the same memory, and otherwise -1. */
function placeWithin(times: Times, column: Times): number {
  const place = (times.byteOffset - column.byteOffset) / 8;
  return times.buffer === column.buffer && place >= 0 && place + countOf(times) <= countOf(column) ? place : -1;
}

/** For each time shifted by `span`, finds the piece in force and writes its entry in `values` to `out`. */
function pick({ valid, expiry }: Pieces, values: Float64Array, times: Times, span: bigint, out: Float64Array): void {
  const [spanHigh, spanLow] = [Number(BigInt.asIntN(32, span >> 32n)) | 0, Number(BigInt.asIntN(32, span)) | 0];
  const end = valid.length;
  // This is the hottest loop of a lens, so it keeps to 32-bit integers. Flipping its top bit makes a low half signed.
  const FLIP = 1 << 31;
  let piece = 2 * countBefore(expiry, timeAt(times, 0) + span + 1n);
  for (let at = 0; at < out.length; at++) {
    const low = ((times[2 * at] as number) + spanLow) ^ FLIP;
    const high = ((times[2 * at + 1] as number) + spanHigh + Number(low < (spanLow ^ FLIP))) | 0;
    for (; piece < end; piece += 2) {
      const expiryHigh = expiry[piece + 1] as number;
      if (expiryHigh > high || (expiryHigh === high && ((expiry[piece] as number) ^ FLIP) > low)) break;
    }
    if (piece === end) {
      out.fill(NaN, at);
      return;
    }
    const validHigh = valid[piece + 1] as number;
    const hasStarted = validHigh < high || (validHigh === high && ((valid[piece] as number) ^ FLIP) <= low);
    out[at] = hasStarted ? (values[piece >> 1] as number) : NaN;
  }
}

/** The sub-chunk that holds a chunk's pieces from `first` up to `end`. */
export function chunkOf({ from, to, pieces }: Chunk, first: number, end: number): Chunk {
  return {
    from: first === 0 ? from : timeAt(pieces.expiry, first - 1),
    to: end >= pieces.values.length ? to : timeAt(pieces.valid, end),
    pieces: sliceTaus(pieces, first, end),
  };
}

/** A timeline whose pieces are all in memory. */
export class FixedTimeline extends Timeline {
  constructor(private readonly pieces: Pieces) {
    super();
  }

  protected load(time: bigint): Chunk {
    const { pieces } = this;
    const position = countBefore(pieces.expiry, time + 1n);
    const first = position - (position % CHUNK_SIZE);
    return chunkOf({ from: FIRST_NANO, to: LAST_NANO, pieces }, first, first + CHUNK_SIZE);
  }
}
