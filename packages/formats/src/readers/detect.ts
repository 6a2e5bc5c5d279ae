import type { DataFile } from '../grid.js';
import { fileProblem } from '../problems.js';
import { bytesOf, decodeText } from '../text.js';
import { isWorkbookPackage } from './xlsx.js';

/** `xls` is Excel 97, or Excel's XML of 2003. */
export type Format = 'csv' | 'json' | 'xml' | 'html' | 'xlsx' | 'xls' | 'parquet' | 'zip' | 'gzip';

/** How each kind of file starts, with one character for each byte. */
const SIGNATURES: readonly (readonly [start: string, format: Format])[] = [
  ['PK\x03\x04', 'zip'],
  ['PK\x05\x06', 'zip'],
  ['\x1f\x8b', 'gzip'],
  ['\xd0\xcf', 'xls'],
  ['PAR1\x15', 'parquet'],
];

const UNPACK = 'Unpack it yourself. Only ZIP and gzip archives are read.';

const UNREADABLE: readonly (readonly [start: string, what: string, hint: string, at?: number])[] = [
  ['%PDF-', 'a PDF document', 'Ask its publisher for CSV or Excel, or copy its table into a spreadsheet.'],
  ['7z\xbc\xaf', 'a 7-Zip archive', UNPACK],
  ['Rar!\x1a', 'a RAR archive', UNPACK],
  ['BZh91AY', 'a bzip2 archive', UNPACK],
  ['\xfd7zXZ', 'an xz archive', UNPACK],
  ['\x28\xb5\x2f\xfd', 'a Zstandard archive', UNPACK],
  ['ustar\0', 'a tar archive', UNPACK, 257],
  ['ustar  \0', 'a tar archive', UNPACK, 257],
];

/** Detects a file's format from its first bytes, since the extension is often wrong. Refuses a known format that is not read. */
export function formatOf(file: DataFile): Format {
  const [start = new Uint8Array(0)] = file.pieces();
  const bytes = String.fromCharCode(...start.subarray(0, 300));
  const refused = UNREADABLE.find(([signature, , , at]) => bytes.startsWith(signature, at));
  if (refused) throw fileProblem('malformed', file.name, `It is ${refused[1]}`, refused[2]);
  const format = SIGNATURES.find(([signature]) => bytes.startsWith(signature))?.[1];
  if (format === 'zip' && isWorkbookPackage(file.name, bytesOf(file))) return 'xlsx';
  return (
    format ??
    textFormatOf(
      decodeText(start.subarray(0, 1 << 14))
        .replace(/^ï»¿/, '')
        .trimStart(),
      file.name,
    )
  );
}

function textFormatOf(text: string, name: string): Format {
  if (
    /^(\{|\[\s*([{["\d\]-]|$))/.test(text) ||
    (/\.(json5?|jsonl|ndjson)(\.gz)?$/i.test(name) && /^(\[|\/[/*])/.test(text))
  )
    return 'json';
  if (!/^<(\?xml|!|[\w:.-]+(\s|\/?>(?![,;\t])))/.test(text)) return 'csv';
  if (/<(\w+:)?Workbook\s[^>]*office:spreadsheet/.test(text)) return 'xls';
  return /<(!doctype html|html)[\s>]/i.test(text) || (/<table[\s>]/i.test(text) && /<t[dh][\s>]/i.test(text))
    ? 'html'
    : 'xml';
}
