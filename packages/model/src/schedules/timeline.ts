import { FIRST_NANO, LAST_NANO } from './nanos.js';
import { joinTaus, piecesBetween, sliceTaus, type Pieces } from './taus.js';
import { countBefore, countOf, someTimes, timeAt, type Times } from './times.js';

/** All the pieces of a timeline from one time up to another. No piece lies across either of the two. */
export interface Chunk {
  readonly from: bigint;
  readonly to: bigint;
  readonly pieces: Pieces;
}

/** About the most pieces that a chunk should have. A few columns of this length fit the processor's cache. */
export const CHUNK_SIZE = 16_384;

/** A timeline forgets its oldest chunks once it holds about this many pieces. */
const MOST_REMEMBERED = 16 * CHUNK_SIZE;

const weightOf = ({ pieces }: Chunk): number => Math.min(CHUNK_SIZE, pieces.values.length + 64);

/** What is in force at each time, worked out a chunk at a time. All who read it share the chunks. */
export abstract class Timeline {
  private readonly chunks: Chunk[] = [];
  private weight = 0;

  /** A chunk that holds a time. `until` says how far the reader means to go, so that it can read ahead that far. */
  protected abstract load(time: bigint, until: bigint): Chunk;

  /** `time` lies from the first nanosecond up to, but not at, the last. */
  chunkAt(time: bigint, until = time): Chunk {
    let chunk = this.chunks.findLast(({ from, to }) => from <= time && time < to);
    if (chunk) return chunk;
    this.chunks.push((chunk = this.load(time, until)));
    this.weight += weightOf(chunk);
    while (this.weight > MOST_REMEMBERED) this.weight -= weightOf(this.chunks.shift() as Chunk);
    return chunk;
  }

  /** The pieces that overlap the times from one to another, both included, a chunk at a time. */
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
   * At each of some sorted times moved by `span`: the value `lag` pieces before the one in force, or else NaN. The
   * result is for reading only.
   */
  valuesAt(times: Times, span = 0n, lag = 0): Float64Array {
    const [first, end] = [countBefore(times, FIRST_NANO - span), countBefore(times, LAST_NANO - span)];
    let out: Float64Array | undefined;
    for (let from = first; from < end;) {
      const chunk = this.chunkAt(timeAt(times, from) + span, timeAt(times, end - 1) + span);
      const to = countBefore(times, chunk.to - span);
      const values = lag === 0 ? chunk.pieces.values : this.lagged(chunk, lag);
      const own = span === 0n ? placeWithin(times, chunk.pieces.valid) : -1;
      if (own >= 0) return values.subarray(own, own + countOf(times));
      out ??= new Float64Array(countOf(times)).fill(NaN, 0, first).fill(NaN, end);
      pick(chunk.pieces, values, someTimes(times, from, to), span, out.subarray(from, to));
      from = to;
    }
    return out ?? new Float64Array(countOf(times)).fill(NaN);
  }

  /** For each piece of a chunk, the value that many pieces before it. */
  private lagged({ from, pieces: { values } }: Chunk, lag: number): Float64Array {
    const out = new Float64Array(values.length).fill(NaN);
    if (lag < values.length) out.set(values.subarray(0, values.length - lag), lag);
    // `wanted` is the place in `out` of the piece that follows those still to be read.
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

/** Where some times stand in a column, if they are a view of it, and otherwise -1. */
function placeWithin(times: Times, column: Times): number {
  const place = (times.byteOffset - column.byteOffset) / 8;
  return times.buffer === column.buffer && place >= 0 && place + countOf(times) <= countOf(column) ? place : -1;
}

/** For each time, moved by a span, the value that stands at the position of the piece in force. */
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

/** The chunk of some consecutive pieces among all that lie from one time up to another. */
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
