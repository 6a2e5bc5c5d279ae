import { OdslError, plural } from '@odsl/model';
import { kindOf } from '../cells.js';
import { note, type Grid } from '../grid.js';
import { findLayout, widthOf } from '../layout.js';
import type { ImportOptions, OptionFormatter } from '../options.js';
import { fileProblem, ImportOptionError } from '../problems.js';
import { LineTally } from './buffers.js';

/** The grid with only a range of its lines, and the line of its header. */
export function windowOf(grid: Grid, lines: ImportOptions['rows'], header?: number): Grid {
  if (!lines) return grid;
  let outside = new LineTally();
  return {
    ...grid,
    startsWithHeader: grid.startsWithHeader === true && (lines.first === 1 || header === 1),
    notes: () => [
      ...grid.notes(),
      ...(outside.count > 0
        ? [
            note(
              `It passed over ${plural(outside.count, 'row')} outside the lines that were chosen: ${outside.toString()}.`,
            ),
          ]
        : []),
    ],
    each: (visit): void => {
      const pass = { hasAllLines: false };
      outside = new LineTally();
      try {
        grid.each((cells, line) => {
          const isWanted = (line >= lines.first && line <= lines.last) || line === header;
          if (isWanted && !visit(cells, line)) return false;
          if (!isWanted && widthOf(cells) > 0) outside.add(line);
          pass.hasAllLines = line >= lines.last;
          return true;
        });
      } catch (error) {
        // What follows the last line need not be readable.
        if (!(error instanceof OdslError) || !pass.hasAllLines) throw error;
      }
    },
  };
}

/** The line of the last row before `first` that could be the header of so many columns. */
export function headerAbove(grid: Grid, first: number, width: number): number | undefined {
  let found = undefined as number | undefined;
  grid.each((cells, line) => {
    if (line < first && widthOf(cells) >= width && cells.every((cell) => ['text', 'absent'].includes(kindOf(cell))))
      found = line;
    return line < first;
  });
  if (found !== undefined || first === 1) return found;
  const { hasHeader, top } = findLayout(grid);
  return hasHeader && top < first ? top : undefined;
}

export function checkHasRows(grid: Grid, { first }: NonNullable<ImportOptions['rows']>, spell: OptionFormatter): void {
  let count = 0;
  grid.each((cells, line) => (count += Number(line >= first && widthOf(cells) > 0)) === 0);
  if (count === 0)
    throw new ImportOptionError(
      `${grid.name} has nothing on the lines of ${spell('rows')}`,
      'Lines count from 1, at the top of the file.',
    );
}

/** The error for a table that starts on `line`, below one on the lines `first` to `last`. */
export function secondTable(place: string, first: number, last: number, line: number, spell: OptionFormatter): Error {
  const hint = `Give ${spell('rows', `${first}:${last}`)} for the table above it, or ${spell('rows', `${line}:`)} for this one.`;
  return fileProblem('badRow', place, 'A second table starts here', hint);
}
