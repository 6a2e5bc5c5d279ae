import { noteAllocation } from '@odsl/model';
import { kindOf } from '../cells.js';
import { hasDottedDates } from '../dates.js';
import { eachOf, type DataFile, type Grid } from '../grid.js';
import { Parser } from '../libraries/html.js';
import { damaged, fileProblem } from '../problems.js';
import { bytesOf, decodeText, inCharset } from '../text.js';
import type { Sheets } from './sheets.js';

const MOST_SPAN = 1000;

const spanOf = (text: string | undefined): number => Math.min(Math.max(1, parseInt(text ?? '', 10) || 1), MOST_SPAN);

/** Lays the cells of one `<table>` out in rows and columns. */
class Table {
  readonly rows: string[][] = [];
  /** For each column, a cell of a row above that reaches down into the next rows. */
  private readonly reaching: ({ text: string; until: number } | undefined)[] = [];
  private cell: { text: string; across: number; down: number } | undefined;

  startRow(): void {
    this.endCell();
    this.rows.push([]);
    this.fillFromAbove();
  }

  startCell({ colspan, rowspan }: Partial<Record<string, string>>): void {
    this.endCell();
    if (this.rows.length === 0) this.startRow();
    this.cell = { text: '', across: spanOf(colspan), down: spanOf(rowspan) };
  }

  addText(text: string): void {
    if (this.cell) this.cell.text += text;
  }

  /** A cell that spans rows is repeated in each. One that spans columns is in the first, as in a spreadsheet. */
  endCell(): void {
    const [cell, row] = [this.cell, this.rows.at(-1)];
    for (let at = 0; cell && row && at < cell.across; at++) {
      noteAllocation();
      const text = at === 0 ? cell.text.replace(/\s+/g, ' ').trim() : '';
      this.reaching[row.length] = cell.down > 1 ? { text, until: this.rows.length + cell.down } : undefined;
      row.push(text);
    }
    this.cell = undefined;
    this.fillFromAbove();
  }

  private fillFromAbove(): void {
    const row = this.rows.at(-1) ?? [];
    for (let above; (above = this.reaching[row.length]) && above.until > this.rows.length;) {
      noteAllocation();
      row.push(above.text);
    }
  }
}

/** What stands for a tag inside a cell. A footnote's mark must not join the digits before it. */
const TAG_TEXTS = new Map([
  ['br', ' '],
  ['p', ' '],
  ['div', ' '],
  ['sup', '^'],
]);

function tablesIn(text: string, { name, onProgress }: DataFile): string[][][] {
  const [all, open]: [Table[], Table[]] = [[], []];
  let isCode = false;
  const parser = new Parser({
    onopentag: (tag, attributes): void => {
      const table = open.at(-1);
      isCode = tag === 'script' || tag === 'style';
      if (tag === 'table') open.push((all[all.length] = new Table()));
      else if (tag === 'tr') table?.startRow();
      else if (tag === 'td' || tag === 'th') table?.startCell(attributes);
      else table?.addText(TAG_TEXTS.get(tag) ?? '');
    },
    ontext: (part): void => {
      if (!isCode) open.at(-1)?.addText(part);
    },
    onclosetag: (tag): void => {
      isCode = false;
      if (tag === 'td' || tag === 'th') open.at(-1)?.endCell();
      else if (tag === 'table') open.pop()?.endCell();
    },
  });
  for (let at = 0; at < text.length; at += 1 << 20) {
    parser.write(text.slice(at, at + (1 << 20)));
    onProgress?.(at / text.length);
  }
  if (open.length > 0) throw damaged(name, 'web page');
  return all.map(({ rows }) => rows);
}

/** The tables of a web page, numbered from 1. The likeliest has the most rows with a number. */
export function htmlSheets(file: DataFile): Sheets {
  const bytes = bytesOf(file);
  const charset = /<meta[^>]*charset=["']?([\w-]+)/i.exec(decodeText(bytes.subarray(0, 2000)))?.[1];
  const text = decodeText(
    charset === undefined || /^utf/i.test(charset) ? bytes : inCharset(file.name, bytes, charset),
  );
  const tables = tablesIn(text, file).filter((rows) => rows.length > 0);
  if (tables.length === 0)
    throw fileProblem(
      'malformed',
      file.name,
      'It is a web page with no table',
      'Open it in a browser. It may ask for a login, or link to the data.',
    );
  const all = tables.map((rows, at) => ({
    name: `${at + 1}`,
    open: (): Grid['each'] => eachOf(file, rows.length, (row) => rows[row] ?? []),
  }));
  const sizes = tables.map((rows) =>
    tables.length > 1 ? rows.filter((cells) => cells.some((cell) => kindOf(cell) === 'number')).length : 0,
  );
  return {
    noun: 'table',
    all,
    likeliest: all[sizes.indexOf(sizes.reduce((a, b) => Math.max(a, b)))],
    isContinental: tables.some((rows) => hasDottedDates(rows.slice(0, 50).join(' '))),
  };
}
