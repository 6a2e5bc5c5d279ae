import { formatOf } from './detect.js';
import { fileOf, type DataFile } from '../grid.js';

// The start of a file, as a small file of the same format. The checker reads that for the file's columns.

const MOST_TEXT_BYTES = 1 << 16;
/** A workbook is a ZIP archive, which can be read only whole. */
const MOST_WORKBOOK_BYTES = 1 << 21;
const WORKBOOK_LIMITS = { unpackedBytes: 1 << 24, rows: 200 };

function firstBytes(file: DataFile, most: number): { bytes: Uint8Array; isWhole: boolean } {
  const bytes = new Uint8Array(most);
  let length = 0;
  for (const piece of file.pieces()) {
    bytes.set(piece.subarray(0, most - length), length);
    length += piece.length;
    if (length > most) return { bytes, isWhole: false };
  }
  return { bytes: bytes.subarray(0, length), isWhole: true };
}

/** Where a text can be cut, and what closes all that is open there. */
interface Cut {
  readonly end: number;
  readonly closers: string;
}

/** Cuts after the last token that closes something. `closerOf` gives what closes a token, '' if it closes, or else undefined. */
function cutNested(text: string, tokens: RegExp, closerOf: (token: string) => string | undefined): Cut {
  const open: string[] = [];
  let [end, stillOpen] = [0, [] as string[]];
  for (const { 0: token, index } of text.matchAll(tokens)) {
    const closer = closerOf(token);
    if (closer) open.push(closer);
    if (closer !== '') continue;
    // An empty element, `<a/>`, closes only itself.
    if (!token.endsWith('/>')) open.pop();
    [end, stillOpen] = [index + token.length, [...open]];
  }
  return { end, closers: stillOpen.reverse().join('') };
}

const JSON_TOKENS = /"(?:[^"\\]|\\[^])*"?|[[\]{}]/g;
const JSON_CLOSERS: Partial<Record<string, string>> = { '[': ']', '{': '}', ']': '', '}': '' };
const XML_TOKENS = /<!--[^]*?(?:-->|$)|<!\[CDATA\[[^]*?(?:\]\]>|$)|<[^<>]*>/g;

function closerOfTag(tag: string): string | undefined {
  if (tag.startsWith('</') || tag.endsWith('/>')) return '';
  return /^<[!?]/.test(tag) ? undefined : `</${/^<([^\s>]*)/.exec(tag)?.[1]}>`;
}

function cutOf(text: string, format: 'csv' | 'json' | 'xml'): Cut {
  if (format === 'json') return cutNested(text, JSON_TOKENS, (token) => JSON_CLOSERS[token]);
  if (format === 'xml') return cutNested(text, XML_TOKENS, closerOfTag);
  // In little-endian UTF-16 a line break has a second byte.
  return {
    end: Math.max(text.lastIndexOf('\n'), text.lastIndexOf('\r')) + (text.startsWith('\xff\xfe') ? 2 : 1),
    closers: '',
  };
}

/** Returns undefined if the file has no head that is quick to read. */
export function headOf(file: DataFile): { file: DataFile; isWhole: boolean } | undefined {
  const [start] = file.pieces();
  const isPacked = start?.[0] === 0x50 && start[1] === 0x4b;
  const { bytes, isWhole } = firstBytes(file, isPacked ? MOST_WORKBOOK_BYTES : MOST_TEXT_BYTES);
  if (isPacked && !isWhole) return undefined;
  const format = formatOf(fileOf(file.name, bytes));
  if (format === 'xlsx') return { file: { ...fileOf(file.name, bytes), limits: WORKBOOK_LIMITS }, isWhole: false };
  // A small archive may unpack to a large file, and the other formats need large libraries.
  if (format !== 'csv' && format !== 'json' && format !== 'xml') return undefined;
  if (isWhole) return { file: fileOf(file.name, bytes), isWhole };
  // One character for each byte, so that the cut keeps whatever encoding the file has.
  const { end, closers } = cutOf(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''), format);
  const head = Uint8Array.from([
    ...bytes.subarray(0, end),
    ...Array.from(closers, (character) => character.charCodeAt(0)),
  ]);
  return end > 0 ? { file: fileOf(file.name, head), isWhole } : undefined;
}
