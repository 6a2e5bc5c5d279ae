import { quote } from '@odsl/model';
import { hasDottedDates } from '../dates.js';
import type { Cell, DataFile, Grid } from '../grid.js';
import { warning } from '../grid.js';
import { parseCsv } from '../libraries/parsers.js';
import { fileProblem } from '../problems.js';
import { piecesOfText } from '../text.js';
import { withoutPadding } from './padding.js';

export interface CsvOptions {
  /** One character, or a function that splits a line. By default the separator is detected from the file. */
  readonly separator?: string | ((line: string) => string[]) | undefined;
}

/** In order of preference when they fit equally well. The comma is last, since it may also be part of a number. */
const SEPARATORS = ['\t', ';', '|', ','];
/** Western words seldom have three accents in a row, but other scripts do once they are read as Windows-1252. */
const GARBLED = /[^\0-\x7f]{3,20}/;
const LONGEST_ROW = 1 << 24;

/** The separator that splits the most rows into the same number of cells. */
function detectSeparator(start: string, newline: '\n' | '\r'): string {
  const declared = /^"?sep=(.)"?\r?$/im.exec(start.slice(0, 12))?.[1];
  if (declared) return declared;
  const sample = start.split(newline, 200).join(newline);
  const scores = SEPARATORS.map((separator) => {
    const counts = new Map<number, number>();
    for (const { length } of parseCsv(sample, separator, newline, true).data)
      if (length > 1) counts.set(length, (counts.get(length) ?? 0) + 1);
    // Rows with another number of cells also score, but half as much.
    return Math.max(0, ...counts.values()) + [...counts.values()].reduce((sum, count) => sum + count, 0);
  });
  const best = Math.max(...scores);
  const chosen = best === 0 ? ',' : (SEPARATORS[scores.indexOf(best)] as string);
  return (chosen === '\t' && SEPARATORS.slice(1).find((other) => isPaddedWithTabs(sample, other))) || chosen;
}

/** Whether every run of tabs lies beside another separator, or at an end of its line. */
const isPaddedWithTabs = (sample: string, separator: string): boolean =>
  sample.includes(separator) &&
  sample
    .split(/[\r\n]/)
    .every(
      (line) =>
        !line.includes('\t') ||
        (line.includes(separator) && line.split(separator).every((cell) => !cell.trim().includes('\t'))),
    );

export function csvGrid(file: DataFile, options: CsvOptions = {}): Grid {
  const [start = ''] = piecesOfText({ ...file, onProgress: undefined });
  if (start.includes('\0'))
    throw fileProblem(
      'malformed',
      file.name,
      'It is not a text file',
      'Save it as CSV, a workbook, Parquet, JSON or XML.',
    );
  const newline = start.includes('\n') || !start.includes('\r') ? '\n' : '\r';
  const separator = options.separator ?? detectSeparator(start, newline);
  const place = (line: number): string => `${file.name}:${line}`;

  let garbled: string | undefined;

  function each(visit: (row: readonly Cell[], line: number) => boolean): void {
    let [rest, line] = ['', 1];
    const take = (text: string, isWhole: boolean): boolean => {
      if (typeof separator !== 'string') {
        const lines = text.split(newline);
        rest = isWhole ? '' : (lines.pop() ?? '');
        return lines.every((each) => visit(separator(each.trim()), line++));
      }
      const hasQuotes = text.includes('"');
      if (!isWhole && line > 1 && separator.length === 1 && !hasQuotes) {
        const end = text.lastIndexOf(newline) + 1;
        rest = text.slice(end);
        return visitUnquoted(text, end, separator, newline, (row) => visit(row, line++));
      }
      const { data, errors, meta } = parseCsv(text, separator, newline, isWhole);
      const broken = errors.find(({ row = 0 }) => row < data.length)?.row;
      for (let at = 0; at < data.length; at++) {
        const row = data[at] as string[];
        if (at === broken) throw unclosedQuoteError(line);
        if (
          !(line === 1 && /^sep=/i.test(row[0] ?? '')) &&
          !visit(hasQuotes ? repairQuotedCells(row, separator) : row, line)
        )
          return false;
        line++;
        if (hasQuotes) for (const cell of row) if (cell.includes(newline)) line += cell.split(newline).length - 1;
      }
      rest = text.slice(meta.cursor);
      return true;
    };
    for (const piece of piecesOfText(file, (text) => (garbled ??= GARBLED.exec(text)?.[0]))) {
      if (!take(rest + piece, false)) return;
      if (rest.length > LONGEST_ROW) throw unclosedQuoteError(line);
    }
    // Old programs end a file with Ctrl-Z.
    take(rest.replace('\x1a', '').replace(/\r$/, ''), true);
  }

  const unclosedQuoteError = (line: number): Error =>
    fileProblem(
      'badRow',
      place(line),
      'A quote is not closed where its cell ends',
      'Close it, and write a quote inside a quoted cell as two: "".',
    );
  const grid: Grid = {
    name: file.name,
    isContinental: separator === ';' || (separator !== ',' && hasDottedDates(start)),
    splitsAtCommas: separator === ',',
    writesEmptyCells: true,
    expectedRows: Math.ceil((1.2 * (file.size ?? 0) * start.split(newline).length) / (start.length + 1)),
    notes: () =>
      garbled === undefined
        ? []
        : [
            warning(
              `It is not UTF-8, and as Windows-1252 it has ${quote(garbled)}. If that looks wrong, save it as UTF-8.`,
            ),
          ],
    each,
    place,
  };
  return separator === '\t' ? withoutPadding(grid) : grid;
}

/** Splits the lines before `end` of a text that has no quotes. It is twice as fast as the parser, on most large files. */
function visitUnquoted(
  text: string,
  end: number,
  separator: string,
  newline: string,
  visit: (row: string[]) => boolean,
): boolean {
  let next = text.indexOf(separator);
  for (let start = 0; start < end;) {
    const row: string[] = [];
    const lineEnd = text.indexOf(newline, start);
    for (; next >= 0 && next < lineEnd; next = text.indexOf(separator, start)) {
      row.push(text.slice(start, next));
      start = next + 1;
    }
    row.push(text.slice(start, lineEnd));
    start = lineEnd + 1;
    if (!visit(row)) return false;
  }
  return true;
}

/** Repairs cells whose opening quote follows a space, as in `1, "a, b"`. The parser treats such a quote as text. */
function repairQuotedCells(row: string[], separator: string): string[] {
  if (!row.some((cell) => /^ +"/.test(cell))) return row;
  const cells: string[] = [];
  for (let at = 0; at < row.length; at++) {
    const end = /^ +"/.test(row[at] as string)
      ? row.findIndex((cell, other) => other >= at && (other > at ? /"\s*$/ : /".*"\s*$/).test(cell))
      : -1;
    cells.push(
      end < 0
        ? (row[at] as string)
        : row
            .slice(at, end + 1)
            .join(separator)
            .trim()
            .slice(1, -1)
            .replaceAll('""', '"'),
    );
    at = Math.max(at, end);
  }
  return cells;
}
