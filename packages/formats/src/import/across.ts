import { cellText, isAbsent, isBlank, kindOf } from '../cells.js';
import { DateColumn, monthNamed } from '../dates.js';
import { note, warning, type Cell, type Grid } from '../grid.js';
import { checkExtraCells, resampled, widthOf } from '../layout.js';
import { refuseOptions } from '../options.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { LineTally } from './buffers.js';
import { columnNamed, countOf, referenceTo } from './columns.js';
import type { Source } from './source.js';
import { holdsYears } from './time-columns.js';
import { isClock, numericDateFormat, periodNumber } from './time-texts.js';
import { secondTable } from './window.js';

// Tables that run across are turned into long ones, with a row for each cell. The rest of the import sees only those.

const HEADER_WITHIN = 60;

/** The first of the rows near the top that has the highest score, if that is at least `least`. */
function bestLine(grid: Grid, least: number, score: (cells: readonly Cell[]) => number): number | undefined {
  let [best, seen]: [{ line: number; score: number } | undefined, number] = [undefined, 0];
  grid.each((cells, line) => {
    const own = score(cells);
    if (own >= least && own > (best?.score ?? 0)) best = { line, score: own };
    return ++seen < HEADER_WITHIN;
  });
  return (best as { line: number } | undefined)?.line;
}

/** The columns of a header that are dates, and their pattern if they need one. */
function datesIn(cells: readonly Cell[], given: string | undefined): { indexes: number[]; format: string | undefined } {
  const choices = (given === undefined ? [undefined, 'yyyy', 'yyyyMM', 'yyyyMMdd', 'MMM-yy', 'MMM yy'] : [given]).map(
    (format) => {
      const isDate = (cell: Cell): boolean =>
        (given !== undefined || !format?.startsWith('y') || numericDateFormat([cellText(cell)]) === format) &&
        new DateColumn(format).read(cell, 0);
      return { format, indexes: [...cells.keys()].filter((at) => isDate(cells[at] ?? '')) };
    },
  );
  return choices.reduce((best, each) => (each.indexes.length > best.indexes.length ? each : best));
}

export const findDatesAcross = (grid: Grid, format: string | undefined, least = 2): number | undefined =>
  bestLine(
    grid,
    least,
    (cells) =>
      new Set(
        datesIn(cells, format)
          .indexes.filter((at) => at > 0 || least > 1)
          .map((at) => cellText(cells[at])),
      ).size,
  );

/** The largest family of columns that are named alike and count up: `H1, H2, …`, `00:00, 00:30, …` or `Jan, Feb, …`. */
export function periodsIn(cells: readonly Cell[]): { indexes: number[]; areMonths: boolean } {
  const families = new Map<string, { at: number; number: number }[]>();
  cells.map(cellText).forEach((text, at) => {
    const month = monthNamed(text.replace(/\.$/, ''));
    const period = periodNumber(text);
    const [shape, number] =
      month !== undefined
        ? ['month', month]
        : isClock(text)
          ? ['clock', at]
          : [`number ${text.replace(/\s*\d.*/, '')}`, period];
    if (!Number.isNaN(number)) families.set(shape, [...(families.get(shape) ?? []), { at, number }]);
  });
  const countsUp = ([shape, family]: [string, { number: number }[]]): boolean => {
    const numbers = new Set(family.map(({ number }) => number));
    return !shape.startsWith('number') || (Math.min(...numbers) <= 1 && Math.max(...numbers) <= numbers.size);
  };
  const [shape, family = []] = [...families].filter(countsUp).sort((a, b) => b[1].length - a[1].length)[0] ?? [];
  return { indexes: family.map(({ at }) => at), areMonths: shape === 'month' };
}

export const findPeriodsAcross = (grid: Grid): number | undefined =>
  bestLine(grid, 2, (cells) => new Set(periodsIn(cells).indexes.map((at) => cellText(cells[at]))).size);

/** The header's cells as they are, since a date in a workbook is not text. */
function headerCells({ grid, layout }: Source): readonly Cell[] {
  let header: readonly Cell[] = [];
  grid.each((cells, line) => {
    if (line === layout.top) header = cells;
    return line < layout.top;
  });
  return header;
}

/**
 * A row for each cell in the columns `across`. The other columns keep their numbers, the first of `across` gets the
 * cell's heading, and a new last column gets its value.
 */
function melted(
  source: Source,
  header: readonly Cell[],
  across: readonly number[],
  heading: string,
  keepsGaps: boolean,
): Source {
  const { grid, layout } = source;
  const [first = 0, isAcross] = [across[0], new Set(across)];
  const others = [...layout.names.keys()].filter((at) => !isAcross.has(at));
  const width = Math.max(first, ...others) + 1;
  let [empty, wide] = [new LineTally(), new LineTally()];
  const blank = (cells: readonly Cell[]): Cell[] =>
    Array.from({ length: width }, (_, at) => (isAcross.has(at) ? '' : (cells[at] ?? '')));
  const names = [...blank(layout.names).with(first, heading).map(cellText), 'value'];
  const long: Grid = {
    ...grid,
    splitsAtCommas: false,
    origins: undefined,
    notes: () => [
      ...grid.notes(),
      ...(empty.count > 0 ? [note(`It passed over ${empty.toString()}, with no data.`)] : []),
      ...(wide.count > 0 ? [warning(`It passed over the cells beyond the header, on ${wide.toString()}.`)] : []),
    ],
    each: (visit): void => {
      [empty, wide] = [new LineTally(), new LineTally()];
      grid.each((cells, line) => {
        if (line <= layout.top || widthOf(cells) === 0) return true;
        const hasNoData =
          across.every((at) => isAbsent(cells[at])) ||
          header.every((cell, at) => cellText(cell) === cellText(cells[at]));
        if (hasNoData) empty.add(line);
        else if (widthOf(cells) > layout.names.length) {
          checkExtraCells(cells, layout.names.length, line, grid);
          wide.add(line);
        }
        const labels = blank(cells);
        const visitCell = (at: number): boolean =>
          (!keepsGaps && isAbsent(cells[at])) ||
          visit([...labels.with(first, header[at] ?? ''), cells[at] ?? ''], line);
        return hasNoData || across.every(visitCell);
      });
    },
  };
  return { ...source, grid: long, layout: resampled({ ...layout, names, header: undefined, isMelted: true }, long) };
}

function refuse({ grid, spell }: Source, what: string): never {
  throw fileProblem(
    'malformed',
    grid.name,
    `Its header has no ${what}`,
    `Give the header's line with ${spell('header')}${what === 'dates' ? `, or their pattern with ${spell('dateFormat')}` : ''}.`,
  );
}

/** Reads a table with dates across the top. Its rows are named by their labels, among which the option `value` chooses. */
export function transposed(source: Source): Source {
  const { options, layout, isNamed, spell } = source;
  if (options.time !== undefined)
    throw new ImportOptionError(
      `${spell('time')} does not go with ${spell('transpose')}`,
      'Leave it out: the times are in the header.',
    );
  const header = headerCells(source);
  const { indexes, format } = datesIn(header, options.dateFormat);
  if (indexes[0] === undefined) refuse(source, 'dates');
  checkOneTable(source, header, indexes, format);
  const long = melted(source, header, indexes, 'time', true);
  const tenor = options.tenor === undefined ? undefined : columnNamed(source, options.tenor, 'tenor');
  const labels = labelColumns(source, indexes)
    .filter((at) => at !== tenor)
    .map((at) => referenceTo(layout, at));
  const [label] = options.by ?? labels;
  return {
    ...long,
    options: {
      ...options,
      dateFormat: format,
      time: referenceTo(long.layout, indexes[0]),
      value: [referenceTo(long.layout, long.layout.names.length - 1)],
      by: options.by ?? (isNamed ? undefined : labels),
      where: [...(options.where ?? []), ...(options.value ?? []).map((row) => `${label ?? 1}=${row}`)],
    },
  };
}

/** A second header would put the rows below it under the first one's dates. */
function checkOneTable(
  { grid, layout, options, spell }: Source,
  header: readonly Cell[],
  across: readonly number[],
  format: string | undefined,
): void {
  let previous = layout.top;
  grid.each((cells, line) => {
    if (line <= layout.top || widthOf(cells) === 0) return true;
    const filled = across.map((at) => cells[at] ?? '').filter((cell) => !isBlank(cell));
    const isDate = (cell: Cell): boolean =>
      kindOf(cell) === 'date' || (format !== undefined && new DateColumn(format).read(cell, 0));
    // Values can look like years, so those must also stand apart, or under the same label.
    const standsOut =
      filled.some((cell) => kindOf(cell) !== 'number') ||
      line > previous + 1 ||
      cellText(cells[0]) === cellText(header[0]);
    const isRepeat = across.every((at) => cellText(cells[at]) === cellText(header[at]));
    if (
      filled.length > 0 &&
      standsOut &&
      !isRepeat &&
      filled.every(isDate) &&
      datesIn(filled, options.dateFormat).indexes.length > 0
    )
      throw secondTable(grid.place(line), options.rows?.first ?? 1, previous, line, spell);
    previous = line;
    return true;
  });
}

/** The first column of text that tells all the rows apart, or else every column of text that varies. */
function labelColumns({ grid, layout }: Source, across: readonly number[]): number[] {
  const others = [...layout.names.keys()].filter((at) => !across.includes(at));
  const worded = others.filter((at) => countOf(layout, at, 'text', 'code') > 0);
  const columns = (worded.length > 0 ? worded : others.filter((at) => at < (across[0] ?? 0))).map((at) => ({
    at,
    texts: new Set<string>(),
  }));
  let rows = 0;
  grid.each((cells, line) => {
    if (line <= layout.top || across.every((at) => isAbsent(cells[at]))) return true;
    for (const { at, texts } of columns) texts.add(cellText(cells[at]));
    return ++rows > 0;
  });
  const unique = columns.find(({ texts }) => texts.size === rows);
  return (unique ? [unique] : columns.filter(({ texts }) => texts.size > 1)).map(({ at }) => at);
}

/** Reads a table with a row for each day and its periods across the top, or a row for each year and its months. */
export function withPeriodsDown(source: Source): Source {
  const { options, spell } = source;
  refuseOptions(source, ['period', 'value'], spell('periodsAcross'));
  const header = headerCells(source);
  const { indexes, areMonths } = periodsIn(header);
  if (indexes[0] === undefined) refuse(source, 'hours, periods or months');
  const long = melted(source, header, indexes, areMonths ? 'month' : 'period', areMonths);
  const [heading, value] = [indexes[0], long.layout.names.length - 1].map((at) => referenceTo(long.layout, at)) as [
    string,
    string,
  ];
  const year =
    options.time ??
    referenceTo(
      long.layout,
      Math.max(
        0,
        long.layout.names.findIndex((_, at) => holdsYears(long.layout, at)),
      ),
    );
  return {
    ...long,
    uncut: melted(source, header, indexes, 'period', true).grid,
    options: { ...options, value: [value], ...(areMonths ? { time: `${year}+${heading}` } : { period: heading }) },
  };
}
