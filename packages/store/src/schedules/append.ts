import {
  countBefore,
  earlier,
  inForce,
  joinTaus,
  LAST_NANO,
  later,
  latestOf,
  sliceTaus,
  sortTaus,
  timeAt,
  type Taus,
} from '@odsl/model';
import { BLOCK_SIZE } from './block.js';
import type { TauBlock, TauTable } from './table.js';

/** Merges new Taus into the blocks that they belong in. `total` is the schedule's size after the append. */
export function appendTaus(table: TauTable, taus: Taus, total: number): void {
  for (let from = 0; from < taus.values.length;) {
    const valid = timeAt(taus.valid, from);
    const home = table.home(valid);
    const [next = LAST_NANO] = table.starts('after', valid, 1);
    const to = countBefore(taus.valid, next);
    const added = sliceTaus(taus, from, to);
    const merged = home ? sortTaus(joinTaus([home.taus, added])) : added;
    const limit = later(home?.inForceUntil ?? valid, latestOf(added.expiry));
    if (home) table.remove(home);
    const isAtEnd = next === LAST_NANO && (!home || valid >= timeAt(home.taus.valid, home.taus.values.length - 1));
    for (const block of split(merged, isAtEnd, limit)) table.add(block, total);
    from = to;
  }
}

/**
 * A schedule grows at its end, so blocks there are filled completely. Elsewhere they are split evenly, to leave room.
 */
function split(taus: Taus, isAtEnd: boolean, inForceLimit: bigint): TauBlock[] {
  const { length } = taus.values;
  const count = Math.ceil(length / BLOCK_SIZE);
  const size = isAtEnd ? BLOCK_SIZE : Math.ceil(length / count);
  const { pieces, sourceOf } = inForce(taus);
  const lastPieces = new Int32Array(count).fill(-1);
  for (let piece = 0; piece < pieces.values.length; piece++) lastPieces[Math.floor(sourceOf(piece) / size)] = piece;
  return Array.from(lastPieces, (piece, at) => {
    const part = sliceTaus(taus, at * size, (at + 1) * size);
    const start = timeAt(part.valid, 0);
    return {
      taus: part,
      inForceUntil: piece < 0 ? start : later(start, earlier(inForceLimit, timeAt(pieces.expiry, piece))),
    };
  });
}
