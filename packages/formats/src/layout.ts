import { cellText, isAbsent, isBlank, kindOf, unescapeTextCell, type CellKind } from './cells.js';
import type { Cell, Grid } from './grid.js';
import { looksNumeric } from './numbers.js';
import { fileProblem } from './problems.js';

/** A row from the start of a file, with the apparent kind of each cell. */
export interface Sampled {
  readonly cells: readonly Cell[];
  readonly kinds: readonly CellKind[];
  readonly line: number;
}

export interface Layout {
  /** An unnamed column has the name `''`. */
  readonly names: readonly string[];
  readonly hasHeader: boolean;
  /** The header row, if it was guessed from its appearance and so may still turn out to be data. */
  readonly header: Sampled | undefined;
  /** The header's line number, or with no header the line before the first row. */
  readonly top: number;
  /** The non-blank rows above the header, or above the data if there is no header. */
  readonly titles: readonly (readonly Cell[])[];
  /** Set if the table ran across, so that each line of the file has become several rows. */
  readonly isMelted?: true;
  /** The first rows after the line `top`. */
  readonly sample: readonly Sampled[];
}

const SAMPLE_ROWS = 300;

export const TIME_WORD = /date|time|day|month|year|period|datum|^tag$|zeit|fecha|jour|^mtu|unix|epoch/i;
export const TOTAL_WORD =
  /^\W*((grand|sub)\W*)?(totals?|totaal|sum(me)?|gesamt|average|avg|mean|mittelwert|min(imum)?|max(imum)?|count|rows|records)\b/i;

const normaliseName = (name: string): string => name.toLowerCase().replace(/[^\p{L}\d%]/gu, '');

/** Case, spaces and punctuation make no difference to a column's name. */
export const sameName = (a: string, b: string): boolean =>
  a === b || (normaliseName(a) === normaliseName(b) && normaliseName(a) !== '');

/** The number of cells up to and including the last non-blank cell. */
export const widthOf = (cells: readonly Cell[]): number => cells.findLastIndex((cell) => !isBlank(cell)) + 1;

export const isComment = (cells: readonly Cell[]): boolean =>
  typeof cells[0] === 'string' && /^\s*#(?!N\/?A\b)/.test(cells[0]);

const isData = (kind: CellKind): boolean => kind !== 'text' && kind !== 'absent';
export const hasData = ({ kinds }: Sampled): boolean => kinds.some(isData);

/** Finds the header below any titles. `headerLine` gives its line instead, and 0 means that there is no header. */
export function findLayout(grid: Grid, headerLine?: number): Layout {
  const rows: Sampled[] = [];
  const titles: (readonly Cell[])[] = [];
  grid.each((cells, line) => {
    if (widthOf(cells) > 0 && line < (headerLine ?? 0)) titles.push(cells);
    else if (widthOf(cells) > 0) rows.push({ cells, line, kinds: cells.map(kindOf) });
    return rows.length < SAMPLE_ROWS;
  });
  if (rows.length === 0)
    throw fileProblem(
      'malformed',
      grid.name,
      headerLine && titles.length > 0 ? `It has no line ${headerLine}` : 'It is empty',
      'Check that it is the right file, and that it is whole.',
    );
  const { first, hasHeader } =
    headerLine === undefined && !grid.startsWithHeader ? findStart(rows) : { first: 0, hasHeader: headerLine !== 0 };
  const { cells, line } = rows[first] as Sampled;
  const sample = rows.slice(first + Number(hasHeader));
  const names = hasHeader
    ? cells.map((cell, at) =>
        unescapeTextCell(cell)
          .replace(at === 0 ? /^#+\s*(?=.)/ : /^$/, '')
          .replace(/\s+/g, ' '),
      )
    : [];
  const width = hasHeader ? widthOf(names) : usualWidth(sample);
  return {
    names: Array.from({ length: width }, (_, at) => names[at] ?? ''),
    hasHeader,
    header: hasHeader && headerLine === undefined && !grid.startsWithHeader ? rows[first] : undefined,
    top: hasHeader ? line : line - 1,
    titles: [...titles, ...rows.slice(0, first).map((row) => row.cells)],
    sample,
  };
}

/** The layout with the first rows of another grid that has the same header. */
export function resampled(layout: Layout, grid: Grid): Layout {
  const sample: Sampled[] = [];
  grid.each((cells, line) => {
    if (line > layout.top && widthOf(cells) > 0) sample.push({ cells, line, kinds: cells.map(kindOf) });
    return sample.length < SAMPLE_ROWS;
  });
  return { ...layout, sample };
}

/** Corrects the layout if `isData` shows that the guessed header is really the first row of data. */
export function withHeaderVerified(layout: Layout, isData: (cells: readonly Cell[]) => boolean): Layout {
  const { names, top, sample, header } = layout;
  if (!header || !isData(header.cells)) return layout;
  return {
    ...layout,
    names: names.map(() => ''),
    hasHeader: false,
    header: undefined,
    top: top - 1,
    sample: [header, ...sample],
  };
}

/** The most common width of the data rows. In a tie, the wider rows are assumed to have extra cells. */
function usualWidth(rows: readonly Sampled[]): number {
  const body = rows.filter((row) => hasData(row) && !isComment(row.cells));
  const counts = new Map<number, number>();
  for (const { cells } of body.length > 0 ? body : rows)
    counts.set(widthOf(cells), (counts.get(widthOf(cells)) ?? 0) + 1);
  return [...counts].sort(([a, x], [b, y]) => y - x || (a === 1 ? 1 : b === 1 ? -1 : a - b))[0]?.[0] ?? 0;
}

function findStart(rows: readonly Sampled[]): { first: number; hasHeader: boolean } {
  const width = usualWidth(rows);
  const isFull = (row: Sampled | undefined): row is Sampled => row !== undefined && widthOf(row.cells) >= width;
  const mayBeHeader = (row: Sampled | undefined): row is Sampled => isFull(row) && !hasData(row);
  const shapeOf = (row: Sampled | undefined): string =>
    row?.kinds
      .slice(0, width)
      .map((kind) => (kind === 'date' ? kind : isData(kind)))
      .join() ?? '';
  const firstFull = Math.max(
    0,
    rows.findIndex((row) => isFull(row) && !(isComment(row.cells) && hasData(row))),
  );

  let first = rows.findIndex(mayBeHeader);
  const body = rows.slice(first + 1).find(hasData);
  // A header has data below it, and nothing like that data above it.
  if (first >= 0 && rows.slice(0, first).some((row) => hasData(row) && (!body || shapeOf(row) === shapeOf(body))))
    first = -1;
  if (first >= 0) {
    const isTitle = (at: number): boolean => {
      const [row, next] = [rows[at] as Sampled, rows[at + 1]];
      if (!next || (body ? next.line >= body.line : false)) return false;
      const isHeaderLater = rows
        .slice(at + 2)
        .some((later) => mayBeHeader(later) && later.line < (body?.line ?? 0) && namesTime(later));
      if (isHeaderLater && !namesTime(row)) return true;
      if (!mayBeHeader(next) || next.cells.slice(1, width).some(isAbsent)) return false;
      const isProse = ({ cells }: Sampled): boolean =>
        cells.slice(1).some((cell) => typeof cell === 'string' && /^ \S/.test(cell));
      return (
        (next.line > row.line + 1 && !namesTime(row) && (body !== undefined || isProse(row))) ||
        (isComment(row.cells) && !namesTime(row)) ||
        (isProse(row) && !isProse(next)) ||
        (namesTime(next) && !namesTime(row))
      );
    };
    const dated = body?.kinds.indexOf('date') ?? -1;
    const namesTime = ({ cells }: Sampled): boolean =>
      TIME_WORD.test(cellText(cells[dated]).replace(/^#\s*/, '')) && cellText(cells[dated]).split(' ').length < 4;
    while (isTitle(first)) first++;
    return { first, hasHeader: true };
  }
  // The header may lack its last names, or hold numbers such as years.
  const above = rows[firstFull - 1];
  if (above && !hasData(above) && widthOf(above.cells) > 1 && !isComment(above.cells))
    return { first: firstFull - 1, hasHeader: true };
  const [row, next] = [rows[firstFull] as Sampled, rows[firstFull + 1]];
  const isLikeNext = row.kinds.some((kind, at) => kind === 'date' && (next?.kinds[at] ?? kind) === kind);
  return { first: firstFull, hasHeader: !isLikeNext && !(row.kinds[0] === 'number' && next?.kinds[0] === 'number') };
}

/** Refuses a row with extra cells if they may come from a comma inside a number, as in an unquoted `1,234.5`. */
export function checkExtraCells(cells: readonly Cell[], width: number, line: number, grid: Grid): void {
  if (!grid.splitsAtCommas || widthOf(cells) <= width) return;
  const joined = cells
    .slice(1)
    .map((cell, at) => `${cells[at] as string},${cell as string}`.trim())
    .find((text) => /\d,\d/.test(text) && looksNumeric(text));
  if (joined === undefined) return;
  const message = `The row has ${widthOf(cells)} cells for ${width} columns, and ${joined} may be one number`;
  throw fileProblem('badRow', grid.place(line), message, 'Put such a number in quotes, or give each column a name.');
}
