import { quote } from '@odsl/model';
import { cellText, isAbsent, isBlank, kindOf } from '../cells.js';
import type { Cell, Grid } from '../grid.js';
import { checkExtraCells, isComment, TOTAL_WORD, widthOf, type Layout } from '../layout.js';
import { fileProblem } from '../problems.js';

export interface RowReader {
  /** The indexes of the columns that are read: the time, the time of day, and all the others. */
  readonly timeIndex: number;
  readonly clockIndex?: number | undefined;
  readonly others: readonly number[];
  /** Reads a row. If its time cannot be read, stores nothing and returns false. */
  take(cells: readonly Cell[], line: number): boolean;
  /** The hint for a time that cannot be read. */
  advice(): string;
}

const STARTS_LIKE_DATE = /^(\d+[-/.: ]+\d|\d{1,2}\W*\p{L}{3,9}\W*\d|\p{L}{3,9}\W+\d\d?\W+\d+$|\d+$)/u;

/**
 * Passes each row of data to the reader. A row with no time is an error, unless it is clearly a remark: a comment, a
 * repeat of the header, units above the data, or a note or a total below it. Returns the line numbers of the remarks.
 */
export function readRows(grid: Grid, layout: Layout, reader: RowReader): number[] {
  const { top, names, sample } = layout;
  const { timeIndex, others } = reader;
  const width = Math.max(names.length, timeIndex + 1, ...others.map((index) => index + 1));
  // An unquoted comma in a text cell would shift the cells after it.
  const mayShift =
    grid.splitsAtCommas &&
    sample.some(
      ({ kinds }) => kinds[timeIndex] !== 'text' && kinds.slice(0, Math.max(timeIndex, ...others)).includes('text'),
    );
  const remarks: number[] = [];
  let hasData = false;
  /**
   * The error for a remark below the data. It is thrown only if more data follows; otherwise the remark is a footer.
   */
  let footer: Error | undefined;

  const skipRemark = (cells: readonly Cell[], line: number): void => {
    if (widthOf(cells) === 0 || cells.every(isAbsent)) return;
    const text = cellText(cells[timeIndex]);
    const error = fileProblem(
      'badRow',
      grid.place(line),
      isBlank(text)
        ? 'The row has no time'
        : `${quote(reader.clockIndex === undefined ? text : `${text} ${cellText(cells[reader.clockIndex])}`)} is not a date`,
      reader.advice(),
    );
    const isHeader = layout.hasHeader && names.every((name, at) => cellText(cells[at]).replace(/^#\s*/, '') === name);
    const isTotal = hasData && cells.some((cell) => TOTAL_WORD.test(cellText(cell)));
    const hasValue = others.some((index) => ['number', 'code'].includes(kindOf(cells[index])));
    if (!isHeader && !isComment(cells)) {
      if (STARTS_LIKE_DATE.test(text) || (hasValue && !isTotal)) throw error;
      if (hasData) footer ??= error;
    }
    if (remarks.length < 1000) remarks.push(line);
  };

  grid.each((cells, line) => {
    if (line <= top) return true;
    if (cells.length > width && widthOf(cells) > width && kindOf(cells[timeIndex]) !== 'text') {
      checkExtraCells(cells, width, line, grid);
      if (mayShift)
        throw fileProblem(
          'badRow',
          grid.place(line),
          `The row has ${widthOf(cells)} cells for ${width} columns`,
          'Put a text that holds a comma in quotes.',
        );
    }
    if (!reader.take(cells, line)) skipRemark(cells, line);
    else if (footer) throw footer;
    else hasData = true;
    return true;
  });
  return remarks;
}

/** A growable array of numbers. */
export class NumberBuffer {
  private data = new Float64Array(1024);
  length = 0;

  push(value: number): void {
    if (this.length === this.data.length) {
      const larger = new Float64Array(Math.ceil(this.length * 1.5));
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  isMissingAt(index: number): boolean {
    return Number.isNaN(this.data[index]);
  }

  get values(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}

/** Maps row numbers to line numbers. It stores an entry only where lines were skipped. */
export class Lines {
  private readonly rows = new NumberBuffer();
  private readonly lineOffsets = new NumberBuffer();
  private lastOffset = NaN;

  note(row: number, line: number): void {
    if (line - row === this.lastOffset) return;
    this.rows.push(row);
    this.lineOffsets.push((this.lastOffset = line - row));
  }

  of(row: number): number {
    return row + (this.lineOffsets.values[this.rows.values.findLastIndex((first) => first <= row)] ?? 0);
  }
}

/** Sentences that tell the user which lines were skipped. */
export function notesOn(grid: Grid, { titles }: Layout, remarks: readonly number[]): string[] {
  const plural = remarks.length > 1;
  const lines = `${remarks.slice(0, 5).join(', ')}${remarks.length > 5 ? ' and more' : ''}`;
  return [
    ...grid.notes,
    ...(titles > 0 ? [`It passed over ${titles} line${titles > 1 ? 's' : ''} of titles.`] : []),
    ...(remarks.length > 0
      ? [`It passed over line${plural ? 's' : ''} ${lines}, which hold${plural ? '' : 's'} no data.`]
      : []),
  ];
}
