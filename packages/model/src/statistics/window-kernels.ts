// Statistics over windows that slide along a column with no missing values. Window `i` runs from `starts[i]` up to
// `ends[i]`. The ends never fall, and the starts seldom do.
//
// A window is split at a pivot. The totals of each tail before the pivot are tabulated, and the total from the pivot on
// grows with the window. When the start passes the pivot, the pivot moves to the window's end. So each value is handled
// twice whatever the window's length, and nothing is ever subtracted: a huge value leaves no rounding error behind.

export type WindowKernel = (values: Float64Array, starts: Int32Array, ends: Int32Array, out: Float64Array) => void;

/** Room for the tails of the longest window. */
function tailsFor(starts: Int32Array, ends: Int32Array): Float64Array {
  let longest = 0;
  for (let i = 0; i < starts.length; i++) longest = Math.max(longest, (ends[i] as number) - (starts[i] as number));
  return new Float64Array(longest);
}

export function windowSums(values: Float64Array, starts: Int32Array, ends: Int32Array, out: Float64Array): void {
  const tails = tailsFor(starts, ends);
  for (let i = 0, first = 0, pivot = 0, next = 0, head = 0; i < out.length; i++) {
    const start = starts[i] as number;
    const end = ends[i] as number;
    if (start === end) {
      out[i] = NaN;
      continue;
    }
    if (start >= pivot || start < first) {
      for (let at = end - 1, tail = 0; at >= start; at--) tails[at - start] = tail += values[at] as number;
      first = start;
      pivot = next = end;
      head = 0;
    }
    for (; next < end; next++) head += values[next] as number;
    out[i] = (tails[start - first] as number) + head;
  }
}

/** `sign` is 1 for the maximum, and -1 for the minimum. */
export function windowExtremes(
  sign: number,
  values: Float64Array,
  starts: Int32Array,
  ends: Int32Array,
  out: Float64Array,
): void {
  const tails = tailsFor(starts, ends);
  for (let i = 0, first = 0, pivot = 0, next = 0, head = 0; i < out.length; i++) {
    const start = starts[i] as number;
    const end = ends[i] as number;
    if (start === end) {
      out[i] = NaN;
      continue;
    }
    if (start >= pivot || start < first) {
      head = sign * (values[end - 1] as number);
      for (let at = end - 1, tail = head; at >= start; at--) {
        const value = sign * (values[at] as number);
        if (value > tail) tail = value;
        tails[at - start] = tail;
      }
      first = start;
      pivot = next = end;
    }
    for (; next < end; next++) {
      const value = sign * (values[next] as number);
      if (value > head) head = value;
    }
    const tail = tails[start - first] as number;
    out[i] = sign * (tail > head ? tail : head);
  }
}

/**
 * The sample variance. Values are measured from the last one before the pivot, which lies in every window that uses
 * that pivot. So large, close values do not cancel, and equal values give exactly 0.
 */
export function windowVariances(values: Float64Array, starts: Int32Array, ends: Int32Array, out: Float64Array): void {
  const tails = tailsFor(starts, ends);
  const tailSquares = new Float64Array(tails.length);
  for (let i = 0, first = 0, pivot = 0, next = 0, origin = 0, head = 0, headSquares = 0; i < out.length; i++) {
    const start = starts[i] as number;
    const end = ends[i] as number;
    const count = end - start;
    if (count < 2) {
      out[i] = NaN;
      continue;
    }
    if (start >= pivot || start < first) {
      origin = values[end - 1] as number;
      for (let at = end - 1, tail = 0, squares = 0; at >= start; at--) {
        const distance = (values[at] as number) - origin;
        tails[at - start] = tail += distance;
        tailSquares[at - start] = squares += distance * distance;
      }
      first = start;
      pivot = next = end;
      head = headSquares = 0;
    }
    for (; next < end; next++) {
      const distance = (values[next] as number) - origin;
      head += distance;
      headSquares += distance * distance;
    }
    const total = (tails[start - first] as number) + head;
    const spread = (tailSquares[start - first] as number) + headSquares - (total * total) / count;
    out[i] = spread < 0 ? 0 : spread / (count - 1);
  }
}
