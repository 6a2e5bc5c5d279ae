import { DAY, didYouMean, formatWall, HOUR, listed, padded, quote, SECOND } from '@odsl/model';
import { SheetDate, type Cell, type DataFile, type Grid } from './grid.js';
import { unzipSync } from './parsers.js';
import { fileProblem, type OptionFormatter } from './problems.js';
import { bytesOf, decodeText } from './text.js';
import { localName, scanXml, type XmlEvents } from './xml.js';

/** The limit on the unpacked size of one part of a workbook, in bytes. */
const MOST_UNPACKED = 500_000_000;
const MOST_COLUMNS = 16_384;
/** Excel's serial number for the first day after the year 9999. */
const LAST_SERIAL = 2_958_466;

/** A minimal equivalent format code for one of Excel's built-in date and time formats, or `''` for any other. */
function builtInCode(id: number): string {
  if (id === 46) return '[h]';
  if ((id >= 18 && id <= 21) || id === 45 || id === 47) return 'h';
  return (id >= 14 && id <= 22) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? 'd' : '';
}

/**
 * Whether a cell is a length of time. With no date in its format, it is a date only if too large for a sum of hours.
 */
const isElapsed = (format: string, days: number): boolean =>
  /\[[hms]+\]/i.test(format) ||
  (days >= 0 && days <= 1) ||
  (Math.abs(days) < 366 && /^[^dy]*[hs][^dy]*$/i.test(format));

/** Formats a length of time as Excel's `[h]:mm:ss` does. */
function elapsedText(millis: number): string {
  const size = Math.abs(millis);
  return `${millis < 0 ? '-' : ''}${padded(Math.floor(size / HOUR), 2)}${formatWall(size % HOUR, true).slice(13)}`;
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

class Workbook {
  readonly sheets: { name: string; path: string; isHidden: boolean }[] = [];
  /** The serial number of 1970-01-01. */
  epoch = 25_569;
  readonly strings: string[] = [];
  /** For each style, its number format code if the code shows a date or pads with zeros. */
  readonly formats: (string | undefined)[] = [];
  private readonly bytes: Uint8Array;

  constructor(private readonly file: DataFile) {
    this.bytes = bytesOf(file);
    const main = this.relationshipsOf('').find(({ type }) => type === 'officeDocument')?.path ?? 'xl/workbook.xml';
    const parts = this.relationshipsOf(main);
    const pathOf = (kind: string): string => parts.find(({ type }) => type === kind)?.path ?? `xl/${kind}.xml`;
    this.scan(main, {
      open: (tag, attributes): void => {
        if (tag === 'workbookPr' && /^(1|true)$/.test(attributes.date1904 ?? '')) this.epoch = 24_107;
        const id = Object.entries(attributes).find(([key]) => localName(key) === 'id')?.[1] ?? '';
        if (tag === 'sheet')
          this.sheets.push({
            name: attributes.name ?? '',
            path: parts.find((part) => part.id === id)?.path ?? '',
            isHidden: /hidden/i.test(attributes.state ?? ''),
          });
      },
    });
    if (this.sheets.length === 0) throw this.notAWorkbook();
    this.readStrings(pathOf('sharedStrings'));
    this.readStyles(pathOf('styles'));
  }

  part(path: string): string | undefined {
    try {
      const filter = ({ name, originalSize }: { name: string; originalSize: number }): boolean => {
        if (
          name.toLowerCase() === path.toLowerCase() &&
          originalSize > (this.file.limits?.unpackedBytes ?? MOST_UNPACKED)
        )
          throw new RangeError();
        return name.toLowerCase() === path.toLowerCase();
      };
      const [content] = Object.values(unzipSync(this.bytes, { filter }));
      return content && decodeText(content);
    } catch (error) {
      throw error instanceof RangeError
        ? fileProblem('malformed', this.file.name, 'It unpacks to more than 500 MB', 'Save the sheet as CSV.')
        : this.notAWorkbook();
    }
  }

  private scan(path: string, events: Partial<XmlEvents>): void {
    const [text, ignore] = [this.part(path), (): void => undefined];
    if (text !== undefined)
      scanXml(text, `${this.file.name}/${path}`, { open: ignore, text: ignore, close: ignore, ...events });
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

  private notAWorkbook(): Error {
    const isOld = this.bytes[0] === 0xd0 && this.bytes[1] === 0xcf;
    const message = isOld
      ? 'It is an Excel 97 workbook, or one with a password'
      : 'It is not an XLSX workbook, or not a whole one';
    return fileProblem(
      'malformed',
      this.file.name,
      message,
      'Open it in a spreadsheet, and save it as XLSX with no password.',
    );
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
        if (tag === 'numFmt') codes.set(id, formatCode.replace(/"[^"]*"|\[(?![hms]+\])[^\]]*\]|[\\_*].|General/gi, ''));
        const code = codes.get(id) ?? builtInCode(id);
        if (tag === 'xf' && isOfCells) this.formats.push(/[dmyhs]|^00+$/i.test(code) ? code : undefined);
      },
      close: (tag) => (isOfCells &&= tag !== 'cellXfs'),
    });
  }

  cellOf(type: string | undefined, style: number, text: string): Cell {
    if (text === '') return '';
    if (type === 's') {
      const shared = this.strings[Number(text)];
      if (shared === undefined) throw this.notAWorkbook();
      return shared;
    }
    if (type === 'b') return text === '1' || text === 'true';
    if (type !== undefined && type !== 'n') return decodeEscapes(text);
    const [number, format] = [Number(text), this.formats[style]];
    if (format === undefined || Number.isNaN(number)) return Number.isNaN(number) ? text : number;
    if (/^0+$/.test(format))
      return Number.isInteger(number) && text.length < format.length && number >= 0
        ? text.padStart(format.length, '0')
        : number;
    // Auto-filled times are slightly off the whole second, so they are rounded.
    const unit = format.includes('.0') ? 1 : SECOND;
    const millis = (days: number): number => Math.round((days * DAY) / unit) * unit;
    if (isElapsed(format, number) && Math.abs(number) < LAST_SERIAL) return elapsedText(millis(number));
    // Excel wrongly treats 1900 as a leap year.
    const wall = millis(number - this.epoch + (number < 60 && this.epoch > 25_000 ? 1 : 0));
    return number > 0 && number < LAST_SERIAL ? new SheetDate(wall) : number;
  }
}

const decodeEscapes = (text: string): string =>
  text.replace(/_x([\dA-F]{4})_/g, (_, code: string) => String.fromCharCode(parseInt(code, 16)));

function columnOf(reference: string): number {
  let column = 0;
  for (let at = 0; reference.charCodeAt(at) >= 65; at++) column = column * 26 + reference.charCodeAt(at) - 64;
  return column - 1;
}

/** Reads the sheet with a given name or number, or else the first visible sheet. A formula yields its saved value. */
export function xlsxGrid(file: DataFile, wanted: string | undefined, spell: OptionFormatter): Grid {
  const book = new Workbook(file);
  const names = book.sheets.map(({ name }) => name);
  const shown = book.sheets.filter(({ isHidden }) => !isHidden);
  const sheet =
    wanted === undefined
      ? shown[0]
      : (book.sheets.find(({ name }) => name.trim().toLowerCase() === wanted.trim().toLowerCase()) ??
        book.sheets[Number(wanted) - 1]);
  const text = sheet && book.part(sheet.path);
  if (!sheet || text === undefined)
    throw fileProblem(
      'malformed',
      file.name,
      `It has no sheet ${quote(wanted ?? '')}`,
      didYouMean(wanted ?? '', names) ?? `Its sheets are ${listed(names, 'and')}.`,
    );
  const place = (line: number): string =>
    `${file.name}:${line}${shown.length > 1 ? ` in the sheet ${sheet.name}` : ''}`;

  const each: Grid['each'] = (visit) => {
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
      scanXml(text, `${file.name}/${sheet.path}`, events);
    } catch (error) {
      if (error !== STOP_PARSING) throw error;
    }
  };
  const notes =
    wanted === undefined && shown.length > 1
      ? [`It read the first sheet, ${sheet.name}. ${spell('sheet', 'NAME')} chooses another.`]
      : [];
  return { name: file.name, isContinental: false, splitsAtCommas: false, notes, each, place };
}
