import { numberedFrom, sequenceAt, type Taus } from '@odsl/model';
import { bytesOf } from '../series/block-table.js';

/** The most Taus in one block. */
export const BLOCK_SIZE = 512;

/** The columns one after the other. Sequences are left out if they just count up. */
export function encodeTaus(taus: Taus): Uint8Array {
  const { valid, expiry, values, sequences } = taus;
  const countsUp = sequences?.every((sequence, at) => sequence === sequenceAt(taus, 0) + at) ?? true;
  const header = Float64Array.of(values.length);
  return Buffer.concat([header, valid, expiry, values, ...(sequences && !countsUp ? [sequences] : [])].map(bytesOf));
}

export function decodeTaus(content: ArrayBuffer, firstSequence: number): Taus {
  const [count = 0] = new Float64Array(content, 0, 1);
  const startOf = (column: number): number => 8 + 8 * count * column;
  const taus = {
    valid: new Int32Array(content, startOf(0), 2 * count),
    expiry: new Int32Array(content, startOf(1), 2 * count),
    values: new Float64Array(content, startOf(2), count),
  };
  if (content.byteLength === startOf(3)) return numberedFrom(taus, firstSequence);
  return { ...taus, sequences: new Float64Array(content, startOf(3), count) };
}

// A schedule that is a property of an object has no name in the store, and lies inside the object's document.

export const tausToText = (taus: Taus): string => Buffer.from(encodeTaus(taus)).toString('base64');
export const tausFromText = (text: string): Taus => decodeTaus(Uint8Array.from(Buffer.from(text, 'base64')).buffer, 0);
