import { gapless, sequenceAt, sharedBounds, withSharedBounds, type Taus } from '@odsl/model';
import { bytesOf } from '../series/block-table.js';

/** The most Taus in one block. */
export const BLOCK_SIZE = 512;

const [IS_GAPLESS, HAS_SEQUENCES] = [1, 2];

/** Encodes a block: a count and flags, and then the columns. Sequences are left out if they are consecutive. */
export function encodeTaus(taus: Taus): Uint8Array {
  const { valid, expiry, values, sequences } = taus;
  const bounds = sharedBounds(withSharedBounds(taus));
  const order = sequences?.some((sequence, at) => sequence !== sequenceAt(taus, 0) + at) ? [sequences] : [];
  const header = Uint32Array.of(values.length, (bounds ? IS_GAPLESS : 0) | (order.length > 0 ? HAS_SEQUENCES : 0));
  return Buffer.concat([header, values, ...order, ...(bounds ? [bounds] : [valid, expiry])].map(bytesOf));
}

/** If the result has no `sequences`, they count up from the block's `first_sequence`. */
export function decodeTaus(content: ArrayBufferLike): Taus {
  const [count = 0, flags = 0] = new Uint32Array(content, 0, 2);
  const values = new Float64Array(content, 8, count);
  const sequences = flags & HAS_SEQUENCES ? new Float64Array(content, 8 + 8 * count, count) : undefined;
  const times = new Int32Array(content, 8 + 8 * count * (sequences ? 2 : 1));
  if (flags & IS_GAPLESS) return { ...gapless(times, values), sequences };
  return { valid: times.subarray(0, 2 * count), expiry: times.subarray(2 * count), values, sequences };
}

// A schedule that is a property of an object has no name in the store, and is stored in the object's document.

export const tausToText = (taus: Taus): string => Buffer.from(encodeTaus(taus)).toString('base64');
export const tausFromText = (text: string): Taus => decodeTaus(Uint8Array.from(Buffer.from(text, 'base64')).buffer);
