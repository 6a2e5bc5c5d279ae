import type { ColumnMetaData, Encoding } from 'hyparquet';
import { compressors, decompressPage, parquetHeader } from '../libraries/parquet.js';

// hyparquet trusts the counts in a page, and one damaged byte can keep it filling an array until the memory runs out. So
// the counts are checked first.

/** Writers pad the last run, though never by this many values. */
const MOST_PADDING = 1 << 16;

/** Whether no run of Parquet's run-length and bit-packed encoding is far longer than the `count` of values. */
function hasSoundRuns(bytes: Uint8Array, width: number, count: number): boolean {
  for (let [at, seen] = [0, 0]; seen < count && at < bytes.length;) {
    let header = 0;
    for (let [scale, hasMore] = [1, true]; hasMore; scale *= 128) {
      const byte = bytes[at++] ?? 0;
      header += (byte % 128) * scale;
      hasMore = byte >= 128;
    }
    const [isPacked, size] = [header % 2 === 1, Math.floor(header / 2)];
    seen += isPacked ? 8 * size : size;
    at += isPacked ? size * width : Math.ceil(width / 8);
    if (!(seen <= count + MOST_PADDING)) return false;
  }
  return width <= 32;
}

function hasSoundValues(bytes: Uint8Array, encoding: Encoding, count: number): boolean {
  if (encoding === 'RLE') return hasSoundRuns(bytes.subarray(4), 1, count);
  return !encoding.endsWith('_DICTIONARY') || hasSoundRuns(bytes.subarray(1), bytes[0] ?? 0, count);
}

/** Whether the pages of a flat column can be read in a time that fits its number of `rows`. */
export function hasSoundPages(
  view: DataView,
  { codec, total_uncompressed_size: most }: ColumnMetaData,
  rows: number,
  isOptional: boolean,
): boolean {
  const reader = { view, offset: 0 };
  for (let seen = 0; seen < rows && reader.offset < view.byteLength - 1;) {
    const { compressed_page_size: size, uncompressed_page_size: unpacked, ...header } = parquetHeader(reader);
    const [v1, v2] = [header.data_page_header, header.data_page_header_v2];
    const count = (v1 ?? v2 ?? header.dictionary_page_header)?.num_values ?? 0;
    if (!(size >= 0 && unpacked <= most && count <= rows + MOST_PADDING && (v2?.num_nulls ?? 0) >= 0)) return false;
    const bytes = new Uint8Array(view.buffer, view.byteOffset + reader.offset, size);
    reader.offset += size;
    if (v1) {
      const page = decompressPage(bytes, unpacked, codec, compressors);
      const start = isOptional ? 4 + new DataView(page.buffer, page.byteOffset).getUint32(0, true) : 0;
      if (
        (isOptional && !hasSoundRuns(page.subarray(4), 1, count)) ||
        !hasSoundValues(page.subarray(start), v1.encoding, count)
      )
        return false;
    } else if (v2) {
      const start = v2.repetition_levels_byte_length + v2.definition_levels_byte_length;
      const values =
        v2.is_compressed === false
          ? bytes.subarray(start)
          : decompressPage(bytes.subarray(start), unpacked - start, codec, compressors);
      if (isOptional && !hasSoundRuns(bytes.subarray(v2.repetition_levels_byte_length), 1, count)) return false;
      if (!hasSoundValues(values, v2.encoding, count - v2.num_nulls)) return false;
    }
    seen += (v1 ?? v2) ? count : 0;
  }
  return true;
}
