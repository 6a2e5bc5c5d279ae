import { isBlank, kindOf } from '../cells.js';
import type { Cell, Grid } from '../grid.js';
import { fileProblem } from '../problems.js';

const SAMPLE_ROWS = 200;

const filledCells = (cells: readonly Cell[]): Cell[] => cells.filter((cell) => !isBlank(cell));

/**
 * Reads a run of tabs as one separator, if the file uses tabs to line its columns up. That shows when the header and
 * the rows have the same number of filled cells, but in different places.
 */
export function withoutPadding(grid: Grid): Grid {
  const rows: { cells: readonly Cell[]; filled: Cell[]; line: number }[] = [];
  grid.each((cells, line) => rows.push({ cells, filled: filledCells(cells), line }) < SAMPLE_ROWS);
  const width = Math.max(0, ...rows.map(({ filled }) => filled.length));
  const full = rows.filter(({ filled }) => filled.length === width);
  const [header] = full;
  const patterns = new Set(full.map(({ cells }) => cells.flatMap((cell, at) => (isBlank(cell) ? [] : at)).join()));
  if (!header || width < 2 || patterns.size < 2 || header.filled.some((cell) => kindOf(cell) !== 'text')) return grid;
  return {
    ...grid,
    each: (visit): void => {
      grid.each((cells, line) => {
        const filled = filledCells(cells);
        if (line > header.line && filled.length > 1 && filled.length < width)
          throw fileProblem(
            'badRow',
            grid.place(line),
            `The row has ${filled.length} cells for ${width} columns, which are lined up with tabs`,
            'Write N/A in place of a missing value, to show which one it is.',
          );
        return visit(filled, line);
      });
    },
  };
}
