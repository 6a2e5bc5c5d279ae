import type { Cell, DataFile, Grid } from '../grid.js';
import { listZip, type ZipMember } from '../libraries/zip.js';
import { damaged, fileProblem, unlessDamaged } from '../problems.js';
import { bytesOf, decodeText } from '../text.js';
import { EPOCH_1900, EPOCH_1904, formattedCell, significantFormat } from './number-formats.js';
import type { Sheets } from './sheets.js';
import { localName, scanXml, type XmlEvents } from './xml.js';

/** The limit on the unpacked size of one part of a workbook, in bytes. */
const MOST_UNPACKED = 500_000_000;
const MOST_COLUMNS = 16_384;

/** A minimal equivalent format code for one of Excel's built-in date and time formats, or `''` for any other. */
function builtInCode(id: number): string {
  if (id === 46) return '[h]';
  if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'h';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'd' : '';
}

/** A link to a part of the workbook's ZIP package. `type` is the last segment of its type URI, such as `styles`. */
interface Relationship {
  readonly id: string;
  readonly type: string;
  readonly path: string;
}

/** Resolves a relationship's target, which is relative to `folder` unless it starts with `/`. */
function resolveTarget(folder: string, target: string): string {
  const steps = target
    .replaceAll('\\', '/')
    .replace(/^(?!\/)/, () => folder)
    .split('/');
  return steps
    .reduce<string[]>(
      (path, step) => (step === '..' ? path.slice(0, -1) : /^\.?$/.test(step) ? path : [...path, step]),
      [],
    )
    .join('/');
}

/** Thrown to stop parsing a sheet before its end. */
const STOP_PARSING = new Error('The rest of the sheet is not needed');

/** The part that shows a ZIP archive to be a document of another kind. */
const OTHER_DOCUMENTS = new Map([
  ['xl/workbook.bin', 'a binary workbook (XLSB)'],
  ['META-INF/manifest.xml', 'an OpenDocument file'],
  ['word/document.xml', 'a Word document'],
  ['ppt/presentation.xml', 'a PowerPoint presentation'],
]);

/** Whether a ZIP archive is an XLSX workbook. Refuses a document of another kind. */
export function isWorkbookPackage(file: string, bytes: Uint8Array): boolean {
  const names = unlessDamaged(file, 'workbook or ZIP archive', () => listZip(bytes)).map(({ name }) => name);
  const [other] = names.flatMap((name) => OTHER_DOCUMENTS.get(name) ?? []);
  if (other) throw fileProblem('malformed', file, `It is ${other}`, 'Open it, and save its table as XLSX or CSV.');
  return names.some((name) => /^(_rels\/\.rels|xl\/workbook\.xml)$/i.test(name));
}

class Workbook {
  readonly sheets: { name: string; path: string; isHidden: boolean }[] = [];
  /** The serial number of 1970-01-01. */
  epoch = EPOCH_1900;
  readonly strings: string[] = [];
  /** For each style, its number format code if the code shows a date or pads with zeros. */
  readonly formats: (string | undefined)[] = [];
  private readonly members: readonly ZipMember[];

  constructor(private readonly file: DataFile) {
    this.members = listZip(bytesOf(file));
    const main = this.relationshipsOf('').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
    const parts = this.relationshipsOf(main);
    const pathOf = (kind: string): string => parts.find(({ type }) => type === kind)?.path ?? `xl/${kind}.xml`;
    this.scan(main, {
      open: (tag, attributes): void => {
        if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) this.epoch = EPOCH_1904;
        const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1] ?? '';
        if (tag === 'sheet')
          this.sheets.push({
            name: attributes.name ?? '',
            path: parts.find((part) => part.id === id)?.path ?? '',
            isHidden: /hidden/i.test(attributes.state ?? ''),
          });
      },
    });
    if (this.sheets.length === 0) throw damaged(this.file.name, 'workbook');
    this.readStrings(pathOf('sharedStrings'));
    this.readStyles(pathOf('styles'));
  }

  part(path: string): string | undefined {
    const member = this.members.find(({ name }) => name.toLowerCase() === path.toLowerCase());
    const limit = this.file.limits?.unpackedBytes ?? MOST_UNPACKED;
    if (member && member.size > limit)
      throw fileProblem(
        'malformed',
        this.file.name,
        `It unpacks to more than ${Math.round(limit / 1e6)} MB`,
        'Save the sheet as CSV.',
      );
    return member && decodeText(unlessDamaged(this.file.name, 'workbook', () => member.read()));
  }

  private scan(path: string, events: Partial<XmlEvents>): void {
    const text = this.part(path);
    if (text !== undefined) scanXml(text, `${this.file.name}/${path}`, events);
  }

  /** The relationships of a part, or of the whole package if `path` is empty. */
  private relationshipsOf(path: string): Relationship[] {
    const folder = path.slice(0, path.lastIndexOf('/') + 1);
    const found: Relationship[] = [];
    this.scan(`${folder}_rels/${path.slice(folder.length)}.rels`, {
      open: (_, { Id = '', Type = '', Target = '' }) =>
        found.push({ id: Id, type: Type.slice(Type.lastIndexOf('/') + 1), path: resolveTarget(folder, Target) }),
    });
    return found;
  }

  private readStrings(path: string): void {
    let [text, isText, isPhonetic] = ['', false, false];
    this.scan(path, {
      open: (tag) => ([isText, isPhonetic] = [tag === 't', isPhonetic || tag === 'rPh']),
      text: (part) => (text += isText && !isPhonetic ? part : ''),
      close: (tag): void => {
        [isText, isPhonetic] = [false, isPhonetic && tag !== 'rPh'];
        if (tag !== 'si') return;
        this.strings.push(decodeEscapes(text));
        text = '';
      },
    });
  }

  private readStyles(path: string): void {
    const codes = new Map<number, string>();
    let isOfCells = false;
    this.scan(path, {
      open: (tag, { numFmtId, formatCode = '' }): void => {
        const id = Number(numFmtId);
        isOfCells ||= tag === 'cellXfs';
        if (tag === 'numFmt') codes.set(id, formatCode);
        if (tag === 'xf' && isOfCells) this.formats.push(significantFormat(codes.get(id) ?? builtInCode(id)));
      },
      close: (tag) => (isOfCells &&= tag !== 'cellXfs'),
    });
  }

  cellOf(type: string | undefined, style: number, text: string): Cell {
    if (text === '') return '';
    if (type === 's') {
      const shared = this.strings[Number(text)];
      if (shared === undefined) throw damaged(this.file.name, 'workbook');
      return shared;
    }
    if (type === 'b') return text === '1' || text === 'true';
    if (type !== undefined && type !== 'n') return decodeEscapes(text);
    const number = Number(text);
    return Number.isNaN(number) ? text : formattedCell(number, this.formats[style], this.epoch);
  }
}

const decodeEscapes = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** A formula yields its saved value. */
export function xlsxSheets(file: DataFile): Sheets {
  const book = new Workbook(file);
  return {
    noun: 'sheet',
    all: book.sheets.map(({ name, path, isHidden }) => ({
      name,
      isHidden,
      open: (place) => rowsOf(file, book, path, place),
    })),
  };
}

function rowsOf(file: DataFile, book: Workbook, path: string, place: Grid['place']): Grid['each'] {
  const text = book.part(path);
  if (text === undefined) throw damaged(file.name, 'workbook');
  return (visit) => {
    let row: Cell[] = [];
    let cell: Readonly<Partial<Record<string, string>>> = {};
    let [line, value, isValue, lacksValue] = [0, '', false, false];
    const events: XmlEvents = {
      open: (tag, attributes): void => {
        isValue = tag === 'v' || tag === 't';
        if (tag === 'row') [row, line] = [[], Number(attributes.r ?? line + 1)];
        else if (tag === 'c') [cell, value, lacksValue] = [attributes, '', false];
        else if (tag === 'f') lacksValue = cell.t !== 'str';
      },
      text: (part) => (value += isValue ? part : ''),
      close: (tag): void => {
        isValue = false;
        if (tag === 'row' && (!visit(row, line) || line >= (file.limits?.rows ?? Infinity))) throw STOP_PARSING;
        if (tag !== 'c') return;
        if (lacksValue && value === '')
          throw fileProblem(
            'badRow',
            place(line),
            'A formula was saved without its value',
            'Open the workbook in a spreadsheet, and save it again.',
          );
        const column = cell.r === undefined ? row.length : Math.min(columnOf(cell.r), MOST_COLUMNS);
        while (row.length < column) row.push('');
        row[column] = book.cellOf(cell.t, Number(cell.s), value);
      },
    };
    try {
      scanXml(text, `${file.name}/${path}`, { ...events, progress: file.onProgress });
    } catch (error) {
      if (error !== STOP_PARSING) throw error;
    }
  };
}
