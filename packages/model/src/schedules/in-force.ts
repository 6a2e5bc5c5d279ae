import TinyQueue from 'tinyqueue';
import { newTaus, sequenceAt, sharedBounds, sliceTaus, type Pieces, type Taus } from './taus.js';
import { copyTime, difference, newTimes } from './times.js';

export interface InForce {
  /** One piece for each interval in which a single Tau is in force. */
  readonly pieces: Pieces;
  /** The position of the Tau that a piece comes from. */
  readonly sourceOf: (piece: number) => number;
}

function hasOverlap(taus: Taus): boolean {
  const { valid, expiry, values } = taus;
  if (sharedBounds(taus)) return false;
  for (let at = 1; at < values.length; at++) if (difference(expiry, at - 1, valid, at) > 0) return true;
  return false;
}

/** Resolves overlapping Taus into pieces. Where several cover an instant, the one appended last is in force. */
export function inForce(taus: Taus): InForce {
  const { valid, expiry, values } = taus;
  if (!hasOverlap(taus)) return { pieces: { valid, expiry, values }, sourceOf: (piece) => piece };

  const out = newTaus(2 * values.length);
  const sources = new Int32Array(2 * values.length);
  const started = new TinyQueue<number>([], (a, b) => sequenceAt(taus, b) - sequenceAt(taus, a));
  const now = newTimes(1);
  let count = 0;
  for (let next = 0; next < values.length || started.length > 0;) {
    if (started.length === 0) copyTime(valid, next, now, 0);
    while (next < values.length && difference(valid, next, now, 0) <= 0) started.push(next++);
    while (started.length > 0 && difference(expiry, started.peek() as number, now, 0) <= 0) started.pop();
    const winner = started.peek();
    if (winner === undefined) continue;
    if (count === 0 || sources[count - 1] !== winner) {
      copyTime(now, 0, out.valid, count);
      out.values[count] = values[winner] as number;
      sources[count++] = winner;
    }
    if (next < values.length && difference(valid, next, expiry, winner) < 0) copyTime(valid, next, now, 0);
    else copyTime(expiry, winner, now, 0);
    copyTime(now, 0, out.expiry, count - 1);
  }
  return { pieces: sliceTaus(out, 0, count), sourceOf: (piece) => sources[piece] as number };
}
