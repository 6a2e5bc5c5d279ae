import { OdslError, plural } from '@odsl/model';
import { kindOf } from '../cells.js';
import { note, type Grid } from '../grid.js';
import { findLayout, widthOf } from '../layout.js';
import type { ImportOptions } from '../options.js';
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
      let reached = 0;
      outside = new LineTally();
      try {
        grid.each((cells, line) => {
          reached = line;
          if ((line >= lines.first && line <= lines.last) || line === header) return visit(cells, line);
          if (widthOf(cells) > 0) outside.add(line);
          return true;
        });
      } catch (error) {
        // What follows the last line need not be readable.
        if (!(error instanceof OdslError) || reached <= lines.last) throw error;
      }
    },
  };
}

/** The line of the last row before `first` that could be the header of so many columns. */
export function headerAbove(grid: Grid, first: number, width: number): number | undefined {
  let found: number | undefined;
  grid.each((cells, line) => {
    if (line < first && widthOf(cells) >= width && cells.every((cell) => ['text', 'absent'].includes(kindOf(cell))))
      found = line;
    return line < first;
  });
  const { hasHeader, top } = findLayout(grid);
  return found ?? (hasHeader && top < first ? top : undefined);
}
