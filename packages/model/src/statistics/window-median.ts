import { SortOrder } from '../numbers/sort-order.js';
import { midpoint } from './descriptive.js';
import type { WindowKernel } from './window-kernels.js';

// The values that some windows cover are sorted once. A window is then a set of ranks, held as bits, and its median
// moves from one set bit to the next. So the cost of a point hardly depends on the window's length.

/** Each call handles a run of windows. The kernel keeps its working memory between calls. */
export function medianKernel(): WindowKernel {
  const sorter = new SortOrder();
  let [ranks, sorted] = [new Int32Array(0), new Float64Array(0)];
  return (all, starts, ends, out) => {
    let from = starts[0] as number;
    for (let i = 1; i < starts.length; i++) from = Math.min(from, starts[i] as number);
    const values = all.subarray(from, ends.at(-1));
    if (ranks.length < values.length)
      [ranks, sorted] = [new Int32Array(values.length), new Float64Array(values.length)];
    const order = sorter.of(values);
    for (let rank = 0; rank < order.length; rank++) {
      const position = order[rank] as number;
      ranks[position] = rank;
      sorted[rank] = values[position] as number;
    }
    slide(ranks, sorted.subarray(0, order.length), from, starts, ends, out);
  };
}

/** A set of whole numbers from 0 up. A bit of `summary` is set for each word of `words` that has any bit set. */
class RankSet {
  private readonly words: Int32Array;
  private readonly summary: Int32Array;

  constructor(size: number) {
    this.words = new Int32Array((size >> 5) + 1);
    this.summary = new Int32Array((size >> 10) + 1);
  }

  add(rank: number): void {
    (this.words[rank >> 5] as number) |= 1 << rank;
    (this.summary[rank >> 10] as number) |= 1 << (rank >> 5);
  }

  remove(rank: number): void {
    const rest = ((this.words[rank >> 5] as number) &= ~(1 << rank));
    (this.summary[rank >> 10] as number) &= ~(+(rest === 0) << (rank >> 5));
  }

  /** The least member from `rank` on. There must be one. */
  from(rank: number): number {
    let word = rank >> 5;
    let bits = (this.words[word] as number) & (-1 << rank);
    if (bits === 0) {
      let group = word >> 5;
      let filled = (this.summary[group] as number) & (-2 << word);
      while (filled === 0) filled = this.summary[++group] as number;
      word = (group << 5) + 31 - Math.clz32(filled & -filled);
      bits = this.words[word] as number;
    }
    return (word << 5) + 31 - Math.clz32(bits & -bits);
  }

  /** The greatest member below `rank`. There must be one. */
  below(rank: number): number {
    let word = rank >> 5;
    let bits = (this.words[word] as number) & ~(-1 << rank);
    if (bits === 0) {
      let group = word >> 5;
      let filled = (this.summary[group] as number) & ~(-1 << word);
      while (filled === 0) filled = this.summary[--group] as number;
      word = (group << 5) + 31 - Math.clz32(filled);
      bits = this.words[word] as number;
    }
    return (word << 5) + 31 - Math.clz32(bits);
  }
}

/** `ranks[0]` is the rank of the value at the position `offset`. */
function slide(
  ranks: Int32Array,
  sorted: Float64Array,
  offset: number,
  starts: Int32Array,
  ends: Int32Array,
  out: Float64Array,
): void {
  const members = new RankSet(sorted.length);
  // The set holds the positions from `first` up to `next`, and `lower` of its members have a rank below `cut`.
  for (let i = 0, first = 0, next = 0, cut = 0, lower = 0; i < out.length; i++) {
    const start = (starts[i] as number) - offset;
    const end = (ends[i] as number) - offset;
    while (next < end || first > start) {
      const rank = ranks[next < end ? next++ : --first] as number;
      members.add(rank);
      lower += +(rank < cut);
    }
    while (first < start) {
      const rank = ranks[first++] as number;
      members.remove(rank);
      lower -= +(rank < cut);
    }
    const count = end - start;
    if (count === 0) {
      out[i] = NaN;
      continue;
    }
    for (; lower > count >> 1; lower--) cut = members.below(cut);
    for (; lower < count >> 1; lower++) cut = members.from(cut) + 1;
    const upper = sorted[members.from(cut)] as number;
    out[i] = count & 1 ? upper : midpoint(sorted[members.below(cut)] as number, upper);
  }
}
