import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { copyTime, countBefore, difference, newTimes, someTimes, timeAt, timesOf, type Times } from './times.js';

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

/** Taus as columns, which never change. Unless it says otherwise, they are sorted by `valid` and then by sequence. */
export interface Taus {
  readonly valid: Times;
  readonly expiry: Times;
  readonly values: Float64Array;
  /** The order in which they were appended. Absent if that is the order that they are in. */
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
  valid: someTimes(valid, from, to),
  expiry: someTimes(expiry, from, to),
  values: values.subarray(from, to),
  sequences: sequences?.subarray(from, to),
});

/** The same Taus, with sequences that count on from a number. Theirs must count from 0. */
export function numberedFrom(taus: Taus, first: number): Taus {
  const sequences = new Float64Array(taus.values.length);
  for (let at = 0; at < sequences.length; at++) sequences[at] = first + sequenceAt(taus, at);
  return { ...taus, sequences };
}

/** One after the other, unsorted. Either all of them have sequences, or none. */
export function joinTaus(parts: readonly Taus[]): Taus {
  if (parts.length === 1) return parts[0] as Taus;
  const all = newTaus(
    parts.reduce((sum, { values }) => sum + values.length, 0),
    parts.some((part) => part.sequences),
  );
  let start = 0;
  for (const { valid, expiry, values, sequences } of parts) {
    all.valid.set(valid, 2 * start);
    all.expiry.set(expiry, 2 * start);
    all.values.set(values, start);
    if (sequences) all.sequences?.set(sequences, start);
    start += values.length;
  }
  return all;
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
  // An array's sort finds the runs that are in order already, which a typed array's does not promise.
  return sorted >= values.length ? taus : gather(taus, Int32Array.from(Array.from(values.keys()).sort(order)), true);
}

/** The pieces that overlap the times from one to another, both included. */
export function piecesBetween(pieces: Pieces, from: bigint, to: bigint): Pieces {
  const first = countBefore(pieces.expiry, from + 1n);
  return sliceTaus(pieces, first, Math.max(first, countBefore(pieces.valid, to + 1n)));
}

/** The same for Taus that may overlap each other. */
export function tausBetween(taus: Taus, from: bigint, to: bigint): Taus {
  const started = sliceTaus(taus, 0, countBefore(taus.valid, to + 1n));
  const bound = timesOf(from);
  return filterTaus(started, (at) => difference(started.expiry, at, bound, 0) > 0);
}
