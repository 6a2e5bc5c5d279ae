import type { CellObject, WorkBook } from '@e965/xlsx';
import { eachOf, type Cell, type DataFile } from '../grid.js';
import { CFB, read } from '../libraries/sheetjs.js';
import { damaged, fileProblem, unlessDamaged } from '../problems.js';
import { bytesOf } from '../text.js';
import { EPOCH_1900, EPOCH_1904, formattedCell, significantFormat } from './number-formats.js';
import type { Sheets } from './sheets.js';
import { scanXml, xmlText } from './xml.js';

interface Stream {
  readonly name: string;
  readonly size: number;
  readonly content?: ArrayLike<number>;
}

const isProtected = (name: string): Error =>
  fileProblem(
    'malformed',
    name,
    'It is a workbook that is protected by a password',
    'Open it in a spreadsheet, and save it with no password.',
  );

const FILE_PASS = 0x2f;
const [BEGIN, END] = [0x809, 0x0a];

/** SheetJS gives whatever rows it finds in a file that was cut off, so the container and its records are checked first. */
function checkWhole(name: string, bytes: Uint8Array): void {
  const container = CFB as { read(bytes: Uint8Array, options: object): { FileIndex: Stream[] } };
  const streams = container.read(bytes, { type: 'buffer' }).FileIndex;
  if (streams.some((stream) => stream.name === 'EncryptedPackage')) throw isProtected(name);
  const { content, size } = streams.find((stream) => /^(Work)?book$/i.test(stream.name)) ?? {};
  if (!content)
    throw fileProblem(
      'malformed',
      name,
      'It is an Office document, but not a workbook',
      'Copy its table into a spreadsheet.',
    );
  const wordAt = (at: number): number => (content[at] ?? 0) + 256 * (content[at + 1] ?? 0);
  let depth = 0;
  for (let at = 0; at < content.length; at += 4 + wordAt(at + 2)) {
    if (wordAt(at) === FILE_PASS) throw isProtected(name);
    depth += Number(wordAt(at) === BEGIN) - Number(wordAt(at) === END);
  }
  if (depth !== 0 || content.length !== size) throw damaged(name, 'workbook');
}

function readWorkbook(file: DataFile): WorkBook {
  const options = { dense: true, cellNF: true, cellText: false, cellFormula: false, cellHTML: false };
  const bytes = Buffer.from(bytesOf(file));
  if (bytes[0] === 0xd0) {
    checkWhole(file.name, bytes);
    return read(bytes, { ...options, type: 'buffer' });
  }
  const text = xmlText(file);
  scanXml(text, file.name, {});
  return read(text, { ...options, type: 'string' });
}

const ERRORS: Partial<Record<number, string>> = {
  0: '#NULL!',
  7: '#DIV/0!',
  15: '#VALUE!',
  23: '#REF!',
  29: '#NAME?',
  36: '#NUM!',
  42: '#N/A',
};

/** The sheets of an Excel 97 workbook, or of Excel's XML of 2003. */
export function xlsSheets(file: DataFile): Sheets {
  const book = unlessDamaged(file.name, 'workbook', () => readWorkbook(file));
  if (book.SheetNames.length === 0) throw damaged(file.name, 'workbook');
  const epoch = book.Workbook?.WBProps?.date1904 ? EPOCH_1904 : EPOCH_1900;
  const cellOf = (cell: CellObject | undefined): Cell => {
    if (cell?.t === 'e') return ERRORS[Number(cell.v)] ?? '#ERROR';
    if (typeof cell?.v === 'number') return formattedCell(cell.v, significantFormat(String(cell.z ?? '')), epoch);
    return typeof cell?.v === 'boolean' ? cell.v : String(cell?.v ?? '');
  };
  return {
    noun: 'sheet',
    all: book.SheetNames.map((name, at) => {
      const rows = (book.Sheets[name]?.['!data'] ?? []) as (CellObject[] | undefined)[];
      return {
        name,
        isHidden: Boolean(book.Workbook?.Sheets?.[at]?.Hidden),
        open: () => eachOf(file, rows.length, (row) => Array.from(rows[row] ?? [], cellOf)),
      };
    }),
  };
}
