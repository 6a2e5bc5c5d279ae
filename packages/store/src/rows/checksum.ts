import * as zlib from 'node:zlib';
import type { SqlValue } from '../engine.js';

type Crc = (data: string | Uint8Array, start?: number) => number;

/** Node has `crc32` from 20.15 and 22.2 on. Before that, the end of a gzip stream gives the same number. */
export const crc32OfGzip = (parts: readonly (string | Uint8Array)[]): number => {
  const stream = zlib.gzipSync(Buffer.concat(parts.map((part) => Buffer.from(part))), { level: 0 });
  return stream.readInt32LE(stream.length - 8);
};

let crc32: Crc | null | undefined;

/** The CRC-32 of a text in UTF-8 and then of some bytes, as a signed integer. */
export function crc32Of(text: string, blobs: readonly Uint8Array[] = []): number {
  if (crc32 === undefined) crc32 = (zlib as { crc32?: Crc }).crc32 ?? null;
  if (crc32 === null) return crc32OfGzip([text, ...blobs]);
  let checksum = crc32(text);
  // An empty buffer has no address, which zlib takes as a request for its starting value.
  for (const blob of blobs) if (blob.length > 0) checksum = crc32(blob, checksum);
  return checksum | 0;
}

/** A row's checksum covers its columns as one line, with the length in place of each blob, and then the blobs. */
export function checksumOf(values: readonly SqlValue[]): number {
  const blobs = values.filter((value) => value instanceof Uint8Array);
  const fields =
    blobs.length === 0 ? values : values.map((value) => (value instanceof Uint8Array ? `#${value.length}` : value));
  return crc32Of(`${fields.join('\t')}\t`, blobs);
}
