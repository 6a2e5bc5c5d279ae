import { warning, type Note } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import { placeOf, type Points } from './points.js';

/** Numbers that publishers write for "no data": -99, -9999, 999.9, -8888, the limits of integers, and huge fill values. */
const looksLikeMarker = (value: number): boolean =>
  /^-?(9{2,}(\.9+)?0*|8{4,}|7{4,}|32768|32767|65535|2147483648|2147483647)$/.test(String(value)) ||
  (Math.abs(value) >= 1e20 && Number.isFinite(value));

function rangeOf(numbers: Float64Array, without: readonly number[] = []): [least: number, most: number] {
  let [least, most] = [Infinity, -Infinity];
  for (let at = 0; at < numbers.length; at++) {
    const value = numbers[at] as number;
    if ((value < least || value > most) && !without.includes(value))
      [least, most] = [Math.min(least, value), Math.max(most, value)];
  }
  return [least, most];
}

/** The extremes that look like markers, and lie further from the other values than those spread. */
function markersIn(numbers: Float64Array): number[] {
  const suspects: number[] = [];
  let [least, most] = rangeOf(numbers);
  for (
    let found;
    suspects.length < 4 &&
    (found = [least, most].find((value) => looksLikeMarker(value) && !suspects.includes(value))) !== undefined;
  ) {
    suspects.push(found);
    [least, most] = rangeOf(numbers, suspects);
  }
  const isFar = (value: number): boolean =>
    least > most
      ? Math.abs(value) >= 999
      : Math.max(least - value, value - most) > Math.max(most - least, Math.abs(value) / 2);
  return suspects.filter(isFar);
}

/** A warning for each value that seems to mean "no data". */
export function markerNotes(all: readonly Points[], spell: OptionFormatter): Note[] {
  const places = new Map<number, string>();
  for (const points of all)
    for (const marker of markersIn(points.numbers))
      if (!places.has(marker)) places.set(marker, placeOf(points, points.numbers.indexOf(marker)));
  return Array.from(places, ([marker, place]) =>
    warning(
      `${marker}, first at ${place}, lies far from the other values. If it means that there is no value, give ${spell('missing', String(marker))}.`,
    ),
  );
}
