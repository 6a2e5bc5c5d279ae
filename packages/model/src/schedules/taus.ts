import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import {
  copyTime,
  countBefore,
  countOf,
  difference,
  newTimes,
  sliceTimes,
  timeAt,
  timesOf,
  type Times,
} from './times.js';

/** A number that holds from `valid` up to, but not including, `expiry`. */
export class Tau {
  constructor(
    readonly value: number,
    readonly valid: bigint,
    readonly expiry: bigint,
  ) {}

  toString(): string {
    return `(${this.valid}, ${this.value})`;
  }
}

export function checkedValue(value: number): number {
  if (Number.isFinite(value)) return value;
  const hint = 'It holds a finite number. Where there is no value, append nothing.';
  throw new OdslError(MODEL_PROBLEMS.badTau, `A Tau cannot hold ${value}`, hint);
}

export function checkInterval(valid: bigint, expiry: bigint): void {
  if (valid < expiry) return;
  const hint = 'A Tau holds from its valid time up to, but not including, its expiry. Give the earlier time first.';
  throw new OdslError(MODEL_PROBLEMS.badTau, `The expiry ${expiry} is not after the valid time ${valid}`, hint);
}

/** Taus as immutable columns. Unless stated otherwise, they are sorted by `valid` and then by sequence. */
export interface Taus {
  readonly valid: Times;
  readonly expiry: Times;
  readonly values: Float64Array;
  /** The order in which the Taus were appended. Omitted if they are already in that order. */
  readonly sequences?: Float64Array | undefined;
}

/** Taus of which no two overlap. */
export type Pieces = Taus;

export const newTaus = (length: number, hasSequences = false): Taus => ({
  valid: newTimes(length),
  expiry: newTimes(length),
  values: new Float64Array(length),
  sequences: hasSequences ? new Float64Array(length) : undefined,
});

export const NO_TAUS = newTaus(0);

export const tauAt = ({ valid, expiry, values }: Taus, at: number): Tau =>
  new Tau(values[at] as number, timeAt(valid, at), timeAt(expiry, at));

export const sequenceAt = ({ sequences }: Taus, at: number): number => (sequences ? (sequences[at] as number) : at);

export const sliceTaus = ({ valid, expiry, values, sequences }: Taus, from: number, to: number): Taus => ({
  valid: sliceTimes(valid, from, to),
  expiry: sliceTimes(expiry, from, to),
  values: values.subarray(from, to),
  sequences: sequences?.subarray(from, to),
});

/** The same Taus, with `first` added to each sequence. Their sequences must start from 0. */
export function numberedFrom(taus: Taus, first: number): Taus {
  const sequences = new Float64Array(taus.values.length);
  for (let at = 0; at < sequences.length; at++) sequences[at] = first + sequenceAt(taus, at);
  return { ...taus, sequences };
}

/**
 * Taus that each start when the previous one expires. `valid` and `expiry` share `bounds`, which has one extra time.
 */
export const gapless = (bounds: Times, values: Float64Array): Taus => ({
  valid: sliceTimes(bounds, 0, values.length),
  expiry: sliceTimes(bounds, 1, values.length + 1),
  values,
});

/** The single column behind `valid` and `expiry`, if the Taus are laid out as `gapless` makes them. */
export function sharedBounds({ valid, expiry }: Taus): Times | undefined {
  const isShared = valid.length > 0 && expiry.buffer === valid.buffer && expiry.byteOffset === valid.byteOffset + 8;
  return isShared ? new Int32Array(valid.buffer, valid.byteOffset, valid.length + 2) : undefined;
}

/** The distinct times at which some pieces begin or end. */
export function boundsOf(pieces: Pieces): Times {
  const { valid, expiry, values } = pieces;
  const shared = sharedBounds(pieces);
  if (shared) return shared;
  const bounds = newTimes(2 * values.length);
  let count = 0;
  for (let at = 0; at < values.length; at++) {
    if (at === 0 || difference(valid, at, expiry, at - 1) !== 0) copyTime(valid, at, bounds, count++);
    copyTime(expiry, at, bounds, count++);
  }
  return sliceTimes(bounds, 0, count);
}

/** The same Taus, with `valid` and `expiry` sharing one column if there are no gaps. That halves the work on times. */
export function withSharedBounds(taus: Taus): Taus {
  const { valid, expiry, values, sequences } = taus;
  if (values.length === 0 || sharedBounds(taus)) return taus;
  for (let at = 2; at < valid.length; at++) if (valid[at] !== expiry[at - 2]) return taus;
  return { ...gapless(concatenate([valid.subarray(0, 2), expiry], Int32Array), values), sequences };
}

/** Concatenates columns, without copying if they are already adjacent in memory. */
function concatenate<Column extends Int32Array | Float64Array>(
  parts: readonly Column[],
  Kind: { new (length: number): Column; new (buffer: ArrayBufferLike, offset: number, length: number): Column },
): Column {
  const length = parts.reduce((sum, part) => sum + part.length, 0);
  const follows = (before: Column, part: Column): boolean =>
    part.buffer === before.buffer && part.byteOffset === before.byteOffset + before.byteLength;
  const [first] = parts;
  if (first && parts.slice(1).every((part, at) => follows(parts[at] as Column, part)))
    return new Kind(first.buffer, first.byteOffset, length);
  const all = new Kind(length);
  let start = 0;
  for (const part of parts) {
    all.set(part, start);
    start += part.length;
  }
  return all;
}

/** Concatenates Taus without sorting. Either all the parts have sequences, or none has. */
export function joinTaus(given: readonly Taus[]): Taus {
  const parts = given.filter(({ values }) => values.length > 0);
  if (parts.length <= 1) return parts[0] ?? NO_TAUS;
  const values = concatenate(
    parts.map((part) => part.values),
    Float64Array,
  );
  const sequences =
    parts[0]?.sequences &&
    concatenate(
      parts.map((part) => part.sequences as Float64Array),
      Float64Array,
    );
  const expiries = parts.map((part) => part.expiry);
  const meets = ({ valid }: Taus, before: Times | undefined): boolean =>
    !before || difference(valid, 0, before, countOf(before) - 1) === 0;
  if (parts.every((part, at) => sharedBounds(part) && meets(part, expiries[at - 1]))) {
    return {
      ...gapless(concatenate([sliceTimes((parts[0] as Taus).valid, 0, 1), ...expiries], Int32Array), values),
      sequences,
    };
  }
  return {
    valid: concatenate(
      parts.map((part) => part.valid),
      Int32Array,
    ),
    expiry: concatenate(expiries, Int32Array),
    values,
    sequences,
  };
}

function gather(taus: Taus, positions: Int32Array, hasSequences: boolean): Taus {
  const out = newTaus(positions.length, hasSequences);
  for (let at = 0; at < positions.length; at++) {
    const from = positions[at] as number;
    copyTime(taus.valid, from, out.valid, at);
    copyTime(taus.expiry, from, out.expiry, at);
    out.values[at] = taus.values[from] as number;
    if (out.sequences) out.sequences[at] = sequenceAt(taus, from);
  }
  return out;
}

export function filterTaus(taus: Taus, keeps: (at: number) => boolean): Taus {
  const { length } = taus.values;
  let count = 0;
  while (count < length && keeps(count)) count++;
  if (count === length) return taus;
  const positions = new Int32Array(length);
  for (let at = 0; at < count; at++) positions[at] = at;
  for (let at = count + 1; at < length; at++) if (keeps(at)) positions[count++] = at;
  return gather(taus, positions.subarray(0, count), taus.sequences !== undefined);
}

export function sortTaus(taus: Taus): Taus {
  const { valid, values } = taus;
  const order = (a: number, b: number): number =>
    difference(valid, a, valid, b) || sequenceAt(taus, a) - sequenceAt(taus, b);
  let sorted = 1;
  while (sorted < values.length && order(sorted - 1, sorted) < 0) sorted++;
  // A plain array's sort is fast on runs that are already in order, which a typed array's does not promise.
  return sorted >= values.length ? taus : gather(taus, Int32Array.from(Array.from(values.keys()).sort(order)), true);
}

/** The pieces that overlap the times from `from` to `to`, both included. */
export function piecesBetween(pieces: Pieces, from: bigint, to: bigint): Pieces {
  const first = countBefore(pieces.expiry, from + 1n);
  return sliceTaus(pieces, first, Math.max(first, countBefore(pieces.valid, to + 1n)));
}

/** Like `piecesBetween`, for Taus that may overlap each other. */
export function tausBetween(taus: Taus, from: bigint, to: bigint): Taus {
  const started = sliceTaus(taus, 0, countBefore(taus.valid, to + 1n));
  const bound = timesOf(from);
  return filterTaus(started, (at) => difference(started.expiry, at, bound, 0) > 0);
}

/** Drops the Taus whose value is missing or infinite. */
export function finiteTaus(taus: Taus): Taus {
  const { values } = taus;
  let first = 0;
  while (first < values.length && !Number.isFinite(values[first])) first++;
  let end = first;
  while (end < values.length && Number.isFinite(values[end])) end++;
  const rest = sliceTaus(taus, first, values.length);
  return end === values.length ? rest : filterTaus(rest, (at) => Number.isFinite(values[first + at]));
}

/** Reads Taus by index in the order in which they were appended. That order decides which wins where they overlap. */
export function asAppended(taus: Taus): (index: number) => Tau {
  const order =
    taus.sequences && Uint32Array.from(taus.sequences.keys()).sort((a, b) => sequenceAt(taus, a) - sequenceAt(taus, b));
  return (index) => tauAt(taus, order?.[index] ?? index);
}
