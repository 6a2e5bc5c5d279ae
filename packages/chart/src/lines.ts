import { countBelow, difference, HALF, highAt, lowAt, timesOf, type Times } from '@odsl/model';

// The data that the terminal and the page both draw from. It is plain data, and this module runs in a browser too.

/** A series, or intervals that do not overlap, in order of time. NaN is a gap. */
export interface Line {
  readonly name: string;
  readonly units: string;
  readonly values: Float64Array;
  /** Where each point or interval starts on the figure's time axis. */
  readonly starts: Float64Array;
  /** With these it is drawn as steps. Without them its points are joined. */
  readonly ends?: Float64Array | undefined;
  /** The times of a series that is drawn as steps, which name its periods. */
  readonly points?: Float64Array | undefined;
  /** Whether its times are dates, which no zone shifts. */
  readonly holdsDates: boolean;
  /** The exact bounds of Taus. */
  readonly nanos?: { readonly valid: Times; readonly expiry: Times } | undefined;
  /** A text for each point, such as its status or its tenor. The text of point `i` is `words[codes[i]]`. */
  readonly notes?:
    { readonly heading: string; readonly words: readonly string[]; readonly codes: Int32Array } | undefined;
}

export interface Figure {
  readonly title: string;
  readonly zone: string;
  /** If set, the axis counts nanoseconds from this time. Otherwise it counts milliseconds from 1970. */
  readonly origin: string | undefined;
  readonly span: Span;
  readonly lines: readonly Line[];
}

export interface Span {
  readonly from: number;
  readonly to: number;
}

/** Converts times in nanoseconds to places on the time axis. */
export function placesOf(times: Times, origin: string | undefined): Float64Array {
  const places = new Float64Array(times.length / 2);
  const start = timesOf(BigInt(origin ?? 0));
  for (let at = 0; at < places.length; at++)
    places[at] =
      origin === undefined ? (highAt(times, at) * HALF + lowAt(times, at)) / 1e6 : difference(times, at, start, 0);
  return places;
}

/** The range of indexes `[first, end)` of the points that lie in a span, or of the intervals that overlap it. */
export function positionsIn({ starts, ends }: Line, { from, to }: Span): [number, number] {
  let [first, end] = [countBelow(ends ?? starts, from), countBelow(starts, to)];
  if (ends?.[first] === from) first++;
  if (!ends && starts[end] === to) end++;
  return [first, Math.max(first, end)];
}

/** The index of the point nearest to a place, or of the interval that contains it, or else -1. */
export function positionAt({ starts, ends }: Line, place: number): number {
  const next = countBelow(starts, place);
  if (starts[next] === place) return next;
  if (ends) return place < (ends[next - 1] ?? -Infinity) ? next - 1 : -1;
  return (starts[next] ?? Infinity) - place < place - (starts[next - 1] ?? -Infinity) ? next : next - 1;
}

/** A polyline, as `[place, value, place, value, ...]`. */
export type Stroke = number[];

/**
 * The strokes that draw a line over a span. Of the points in each column it keeps the first, lowest, highest and last,
 * which looks the same as all of them, so no spike is lost. A gap ends a stroke, unless it lies within one column.
 */
export function outline(line: Line, span: Span, columns: number): Stroke[] {
  const { starts, ends, values } = line;
  const [first, end] = positionsIn(line, span);
  const scale = columns / (span.to - span.from);
  const strokes: Stroke[] = [];
  let [column, isBroken] = [NaN, true];
  let [opening, closing, low, high, last] = [0, 0, 0, 0, 0];
  const closeColumn = (): void => {
    if (low < high) strokes.at(-1)?.push(opening, low, opening, high);
    if (low < high || closing > opening) strokes.at(-1)?.push(closing, last);
  };
  const add = (place: number, value: number): void => {
    const reached = Math.floor((place - span.from) * scale);
    if (reached !== column) {
      closeColumn();
      if (isBroken) strokes.push([]);
      strokes.at(-1)?.push(place, value);
      column = reached;
      opening = place;
      low = high = value;
    } else if (value < low) low = value;
    else if (value > high) high = value;
    closing = place;
    last = value;
    isBroken = false;
  };
  // A series' line extends to the points just outside the span.
  const reach = ends ? 0 : 1;
  for (let at = Math.max(0, first - reach); at < Math.min(values.length, end + reach); at++) {
    const [place, value] = [starts[at] as number, values[at] as number];
    if (!Number.isFinite(value)) isBroken = true;
    else if (ends) {
      isBroken ||= place !== ends[at - 1];
      add(Math.max(place, span.from), value);
      add(Math.min(ends[at] as number, span.to), value);
    } else add(place, value);
  }
  closeColumn();
  return strokes;
}

/** The range of values that the strokes cover. The range is never empty. */
export function valuesOf(strokes: readonly Stroke[]): Span {
  let [from, to] = [Infinity, -Infinity];
  for (const stroke of strokes) {
    for (let at = 1; at < stroke.length; at += 2) {
      from = Math.min(from, stroke[at] as number);
      to = Math.max(to, stroke[at] as number);
    }
  }
  if (from > to) return { from: 0, to: 1 };
  const margin = to - from > Math.abs(from) * 1e-12 ? 0 : Math.abs(from) / 10 || 1;
  return { from: from - margin, to: to + margin };
}
