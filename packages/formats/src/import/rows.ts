import { OdslError, plural, quote } from '@odsl/model';
import { cellText, isAbsent, kindOf } from '../cells.js';
import { note, warning, type Cell, type Note } from '../grid.js';
import { checkExtraCells, isComment, TIME_WORD, TOTAL_WORD, widthOf } from '../layout.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { LineTally } from './buffers.js';
import type { Source } from './source.js';
import { secondTable } from './window.js';

export interface RowReader {
  /** The indexes of the columns that are read: those of the time, those of numbers, and all of them. */
  readonly times: readonly number[];
  readonly values: readonly number[];
  readonly all: readonly number[];
  /** Reads a row. If its time cannot be read it returns false. Then, and if it throws, the row gives no data. */
  take(cells: readonly Cell[], line: number): boolean;
  /** The hint for a time that cannot be read. */
  advice(): string;
}

const STARTS_LIKE_DATE = /^(\d+[-/.: ]+\d|\d{1,2}\W*\p{L}{3,9}\W*\d|\p{L}{3,9}\W+\d\d?\W+\d+$|\d+$)/u;

/**
 * One pass over the rows below the header. A row with no time is an error, unless it is clearly a remark: a comment, a
 * repeat of the header, units above the data, or a note or a total below it.
 */
export class RowScan {
  /** The first line on which the header is repeated after some data. */
  repeatedHeader: number | undefined;
  private readonly remarks = new LineTally();
  private readonly bad = new LineTally();
  private readonly short = new LineTally();
  private readonly width: number;
  private readonly lastValue: number;
  /** Whether an unquoted comma in a text cell would shift the cells after it. */
  private readonly mayShift: boolean;
  private lastData = 0;
  /** The error for a remark below the data. It is thrown only if more data follows; otherwise the remark is a footer. */
  private footer: Error | undefined;
  private isSecondTable = false;

  constructor(
    private readonly source: Source,
    private readonly reader: RowReader,
  ) {
    const [{ grid, layout }, last] = [source, Math.max(...reader.all)];
    this.width = Math.max(layout.names.length, last + 1);
    this.lastValue = grid.writesEmptyCells
      ? Math.max(-1, ...reader.values.filter((index) => index < layout.names.length))
      : -1;
    this.mayShift =
      grid.splitsAtCommas === true &&
      layout.sample.some(
        ({ kinds }) => kinds[reader.times[0] ?? -1] !== 'text' && kinds.slice(0, last).includes('text'),
      );
    grid.each((cells, line) => {
      if (line > layout.top) this.visit(cells, line);
      return true;
    });
  }

  notes(): Note[] {
    const [{ grid, layout }, { remarks, bad, short }] = [this.source, this];
    return [
      ...grid.notes(),
      ...(layout.titles.length > 0 ? [note(`It passed over ${plural(layout.titles.length, 'line')} of titles.`)] : []),
      ...(remarks.count > 0
        ? [note(`It passed over ${remarks.toString()}, which hold${remarks.count > 1 ? '' : 's'} no data.`)]
        : []),
      ...(bad.count > 0 ? [warning(`It passed over ${plural(bad.count, 'bad row')}: ${bad.toString()}.`)] : []),
      ...(short.count > 0
        ? [warning(`There are too few cells on ${short.toString()}. The last values were read as gaps.`)]
        : []),
    ];
  }

  private visit(cells: readonly Cell[], line: number): void {
    try {
      if (cells.length > this.width) this.checkWide(cells, line);
      if (!this.reader.take(cells, line)) {
        this.skipRemark(cells, line);
        return;
      }
    } catch (error) {
      if (!(error instanceof OdslError && this.source.options.skipBad) || error instanceof ImportOptionError)
        throw error;
      this.bad.add(
        line,
        quote(
          this.source.layout.isMelted
            ? cellText(cells.at(-1))
            : cells.slice(0, widthOf(cells)).map(cellText).join(', '),
        ),
      );
      return;
    }
    if (this.footer && (this.isSecondTable || !this.source.options.skipBad)) throw this.footer;
    if (cells.length <= this.lastValue) this.short.add(line);
    this.lastData = line;
  }

  private checkWide(cells: readonly Cell[], line: number): void {
    const [{ grid }, { width }] = [this.source, this];
    if (widthOf(cells) <= width || kindOf(cells[this.reader.times[0] ?? -1]) === 'text') return;
    checkExtraCells(cells, width, line, grid);
    if (this.mayShift)
      throw fileProblem(
        'badRow',
        grid.place(line),
        `The row has ${widthOf(cells)} cells for ${width} columns`,
        'Put a text that holds a comma in quotes.',
      );
  }

  private skipRemark(cells: readonly Cell[], line: number): void {
    if (cells.every(isAbsent)) return;
    const [{ layout, grid, spell, options }, { times, values }, hasData] = [
      this.source,
      this.reader,
      this.lastData > 0,
    ];
    const text = times
      .map((index) => cellText(cells[index]))
      .join(' ')
      .trim();
    const problem = (hint: string): Error =>
      fileProblem(
        'badRow',
        grid.place(line),
        text === '' ? 'The row has no time' : `${quote(text)} is not a date`,
        hint,
      );
    const skipping = `${spell('skipBad')} passes over such rows.`;
    const isHeader =
      layout.hasHeader && layout.names.every((name, at) => cellText(cells[at]).replace(/^#\s*/, '') === name);
    if (isHeader && hasData) this.repeatedHeader ??= line;
    if (!isHeader && !isComment(cells)) {
      const isTotal = hasData && cells.some((cell) => TOTAL_WORD.test(cellText(cell)));
      const hasValue = values.some((index) => ['number', 'code'].includes(kindOf(cells[index])));
      const lines = spell('rows', `${options.rows?.first ?? 1}:${this.lastData}`);
      const isBelowData = this.footer !== undefined && hasValue;
      if (hasValue && TIME_WORD.test(text) && line <= layout.top + 5)
        throw problem(`If this row is the header, give ${spell('header', `${line}`)}.`);
      if (STARTS_LIKE_DATE.test(text) || (hasValue && !isTotal))
        throw problem(
          isBelowData ? `If the data ends above it, give ${lines}.` : `${this.reader.advice()} ${skipping}`,
        );
      const namesColumns = [...times, ...values.slice(0, 1)].every(
        (index) => kindOf(cells[index]) === 'text' && !/^ \S/.test(cells[index] as string),
      );
      if (hasData && namesColumns && !this.isSecondTable) {
        [this.footer, this.isSecondTable] = [
          secondTable(grid.place(line), options.rows?.first ?? 1, this.lastData, line, spell),
          true,
        ];
      } else if (hasData) this.footer ??= problem(`It looks like a note among the data. ${skipping}`);
    }
    this.remarks.add(line);
  }
}
