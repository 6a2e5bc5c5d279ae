import type { DataFile } from './grid.js';
import { fileProblem } from './problems.js';

/** The size limit for a file that must be read into memory whole. */
export const MOST_BYTES = 256_000_000;

/** Detects UTF-16 by its byte-order mark, or else by the zero byte in each ASCII character. */
function utf16Encoding([first, second, third, fourth]: Uint8Array): string | undefined {
  if ((first === 0xff && second === 0xfe) || (first && second === 0 && third && fourth === 0)) return 'utf-16le';
  return (first === 0xfe && second === 0xff) || (first === 0 && second && third === 0 && fourth)
    ? 'utf-16be'
    : undefined;
}

// Outside streaming mode, some versions of Node decode Windows-1252 as Latin-1 and lose € and the curly quotes.
const decodeWindows1252 = (bytes: Uint8Array): string =>
  new TextDecoder('windows-1252').decode(bytes, { stream: true });

function tryDecodeUtf8(bytes: Uint8Array): string | undefined {
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return undefined;
  }
}

/** Reads bytes that are not valid UTF-8. If only a few are stray, as after an edit in an old program, the rest still is. */
function decodeLegacy(bytes: Uint8Array): { text: string; isMostlyUtf8: boolean } {
  const lenient = new TextDecoder('utf-8').decode(bytes);
  const [stray = 0, valid = 0] = [/\uFFFD/g, /[^\0-\x7f\uFFFD]/g].map((form) => lenient.match(form)?.length ?? 0);
  if (valid <= 2 * stray) return { text: decodeWindows1252(bytes), isMostlyUtf8: false };
  const latin = Buffer.from(bytes).toString('latin1').replace(/^ï»¿/, '');
  const decodeRun = (run: string): string =>
    tryDecodeUtf8(Buffer.from(run, 'latin1')) ?? decodeWindows1252(Buffer.from(run, 'latin1'));
  return { text: latin.replace(/[\x80-\xff]+/g, decodeRun), isMostlyUtf8: true };
}

/** The text of a user's file: UTF-8, UTF-16, or else Windows-1252. A byte-order mark is dropped. */
export function decodeText(bytes: Uint8Array): string {
  const wide = utf16Encoding(bytes);
  return wide ? new TextDecoder(wide).decode(bytes) : (tryDecodeUtf8(bytes) ?? decodeLegacy(bytes).text);
}

/** A byte-order mark, the start of a binary format, or an XML declaration with an encoding, read as Windows-1252. */
const SELF_DESCRIBED = /^(ÿþ|þÿ|ï»¿|PK\p{Cc}|\p{Cc}‹|PAR1|%PDF|ÐÏ\p{Cc}|\s*<\?xml[^>]*encoding)/u;

/**
 * Converts bytes from the character set that a server declares to one that `decodeText` reads. Servers declare UTF-8 or
 * Latin-1 by default, and often wrongly, so for those two the encoding is still detected from the bytes.
 */
export function inCharset(name: string, bytes: Uint8Array, charset: string): Uint8Array {
  if (SELF_DESCRIBED.test(decodeWindows1252(bytes.subarray(0, 100)))) return bytes;
  let decoder: InstanceType<typeof TextDecoder>;
  try {
    decoder = new TextDecoder(charset);
  } catch {
    if (tryDecodeUtf8(bytes) !== undefined) return bytes;
    throw fileProblem(
      'malformed',
      name,
      `Its character set, ${charset}, is not known`,
      'Download it, and save it as UTF-8.',
    );
  }
  const isFound = ['utf-8', 'windows-1252'].includes(decoder.encoding) || utf16Encoding(bytes) !== undefined;
  return isFound ? bytes : new TextEncoder().encode(decoder.decode(bytes));
}

function concatenate(parts: readonly Uint8Array[]): Uint8Array {
  const all = new Uint8Array(parts.reduce((sum, part) => sum + part.length, 0));
  parts.reduce((start, part) => (all.set(part, start), start + part.length), 0);
  return all;
}

export function bytesOf(file: DataFile): Uint8Array {
  const parts: Uint8Array[] = [];
  let size = 0;
  for (const piece of file.pieces()) {
    if ((size += piece.length) > MOST_BYTES)
      throw fileProblem(
        'malformed',
        file.name,
        'It is larger than 256 MB, the limit for its format',
        'Save it as CSV, which has no limit.',
      );
    parts.push(new Uint8Array(piece));
  }
  return parts.length === 1 ? (parts[0] as Uint8Array) : concatenate(parts);
}

export const textOf = (file: DataFile): string => decodeText(bytesOf(file));

/** With pieces of this size, the rows being parsed stay in the garbage collector's young generation. */
const PIECE = 1 << 16;

/**
 * Like `decodeText`, but a piece at a time. From the first piece that is not UTF-8, the rest is read as Windows-1252,
 * and is also given to `onLegacy`.
 */
export function* piecesOfText(file: DataFile, onLegacy?: (text: string) => void): Generator<string> {
  let done = 0;
  let wide: InstanceType<typeof TextDecoder> | undefined;
  let [isFirst, isLegacy] = [true, false];
  let rest: Uint8Array = new Uint8Array(0);
  const decodeUtf8OrLegacy = (bytes: Uint8Array): string => {
    const valid = isLegacy ? undefined : tryDecodeUtf8(bytes);
    if (valid !== undefined) return valid;
    const { text, isMostlyUtf8 } = isLegacy
      ? { text: decodeWindows1252(bytes), isMostlyUtf8: false }
      : decodeLegacy(bytes);
    isLegacy = !isMostlyUtf8;
    if (isLegacy) onLegacy?.(text);
    return text;
  };
  for (const whole of file.pieces()) {
    for (let from = 0; from < whole.length; from += PIECE) {
      const piece = whole.subarray(from, from + PIECE);
      if (file.size) file.onProgress?.((done += piece.length) / file.size);
      const encoding = isFirst ? utf16Encoding(piece) : undefined;
      [isFirst, wide] = [false, encoding ? new TextDecoder(encoding) : wide];
      const bytes = rest.length > 0 ? concatenate([rest, piece]) : piece;
      // Cut after an ASCII character, so that no multi-byte character is split.
      const end = wide ? bytes.length : bytes.findLastIndex((byte) => byte < 0x80) + 1;
      rest = new Uint8Array(bytes.subarray(end));
      yield wide ? wide.decode(bytes, { stream: true }) : decodeUtf8OrLegacy(bytes.subarray(0, end));
    }
  }
  yield wide ? wide.decode() : decodeUtf8OrLegacy(rest);
}
