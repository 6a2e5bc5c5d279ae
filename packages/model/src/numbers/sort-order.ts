const DIGIT_BITS = 11;
const DIGITS = 1 << DIGIT_BITS;
const LAST_DIGIT = DIGITS - 1;

/** Sorts columns by their values, in time linear in their length. It keeps its working memory between columns. */
export class SortOrder {
  private keys = new Int32Array(0);
  private order = new Int32Array(0);
  private spare = new Int32Array(0);
  private readonly counts = new Int32Array(3 * DIGITS);

  /** The positions of the values, from the least value to the greatest. None may be NaN. Valid until the next call. */
  of(values: Float64Array): Int32Array {
    const { length } = values;
    if (this.keys.length < length)
      [this.keys, this.order, this.spare] = [new Int32Array(length), new Int32Array(length), new Int32Array(length)];
    const keys = this.keys.subarray(0, length);
    const order = this.order.subarray(0, length);
    fillKeys(values, keys);
    radixSort(keys, order, this.spare, this.counts);
    breakTies(values, keys, order);
    return order;
  }
}

/**
 * Gives each value a 32-bit key that never sorts against it: the bits of its distance from a typical value, as a
 * single-precision float. Measuring from that value keeps large, close values apart.
 */
function fillKeys(values: Float64Array, keys: Int32Array): void {
  const middle = values[values.length >> 1] as number;
  const origin = Number.isFinite(middle) ? middle : 0;
  const distances = new Float32Array(keys.buffer, keys.byteOffset, keys.length);
  for (let at = 0; at < keys.length; at++) {
    distances[at] = (values[at] as number) - origin;
    const bits = keys[at] as number;
    keys[at] = bits ^ ((bits >> 31) | (1 << 31));
  }
}

/** Sorts by three digits of the unsigned keys, the lowest first. */
function radixSort(keys: Int32Array, order: Int32Array, spare: Int32Array, counts: Int32Array): void {
  counts.fill(0);
  for (let at = 0; at < keys.length; at++) {
    const key = keys[at] as number;
    (counts[key & LAST_DIGIT] as number)++;
    (counts[DIGITS + ((key >>> DIGIT_BITS) & LAST_DIGIT)] as number)++;
    (counts[2 * DIGITS + (key >>> (2 * DIGIT_BITS))] as number)++;
  }
  for (let at = 0, total = 0; at < counts.length; at++) {
    if ((at & LAST_DIGIT) === 0) total = 0;
    const count = counts[at] as number;
    counts[at] = total;
    total += count;
  }
  for (let at = 0; at < keys.length; at++) order[(counts[(keys[at] as number) & LAST_DIGIT] as number)++] = at;
  distribute(keys, 1, order, spare, counts);
  distribute(keys, 2, spare, order, counts);
}

function distribute(keys: Int32Array, digit: number, from: Int32Array, to: Int32Array, counts: Int32Array): void {
  const [shift, base] = [digit * DIGIT_BITS, digit * DIGITS];
  for (let at = 0; at < keys.length; at++) {
    const position = from[at] as number;
    to[(counts[base + (((keys[position] as number) >>> shift) & LAST_DIGIT)] as number)++] = position;
  }
}

/** Sorts each run of equal keys whose values turn out to be out of order. */
function breakTies(values: Float64Array, keys: Int32Array, order: Int32Array): void {
  for (let at = 1; at < order.length; at++) {
    if ((values[order[at - 1] as number] as number) <= (values[order[at] as number] as number)) continue;
    const key = keys[order[at] as number];
    let from = at - 1;
    while (from > 0 && keys[order[from - 1] as number] === key) from--;
    while (at + 1 < order.length && keys[order[at + 1] as number] === key) at++;
    order.subarray(from, at + 1).sort((a, b) => (values[a] as number) - (values[b] as number) || 0);
  }
}
