import { cellText } from '../cells.js';
import type { Grid } from '../grid.js';
import { findLayout, hasData, type Layout } from '../layout.js';
import { ImportOptionError } from '../problems.js';
import { findDatesAcross, findPeriodsAcross, transposed, withPeriodsDown } from './across.js';
import { filtered } from './filter.js';
import type { ImportRequest, Source } from './source.js';
import { checkHasRows, headerAbove, windowOf } from './window.js';

// From a grid to a source: cut out the lines, find the header, turn a table that runs across, and filter the rows.

/** A source for each grid that has rows which meet the conditions. */
export function openSources(grids: readonly Grid[], request: ImportRequest): Source[] {
  const sources = grids.map((grid) => {
    const source =
      request.options.transpose || request.options.periodsAcross ? openAcross(grid, request) : openDown(grid, request);
    return { ...source, layout: withMarkersAbsent(source.layout, request.options.missing) };
  });
  return filtered(sources);
}

function openDown(whole: Grid, request: ImportRequest): Source {
  const { header, rows } = request.options;
  const grid = windowOf(whole, rows, header);
  if (rows) checkHasRows(grid, rows, request.spell);
  const layout = findLayout(grid, header);
  const lacksHeader =
    header === undefined && (!layout.hasHeader || (layout.header !== undefined && hasData(layout.header)));
  const above = rows && lacksHeader ? headerAbove(whole, rows.first, layout.names.length) : undefined;
  const uncut = rows && whole;
  if (above === undefined) return { ...request, grid, layout, uncut };
  const headed = windowOf(whole, rows, above);
  return { ...request, grid: headed, layout: findLayout(headed, above), uncut };
}

function openAcross(whole: Grid, request: ImportRequest): Source {
  const { options, spell } = request;
  const { transpose, periodsAcross, rows, header } = options;
  if (transpose && periodsAcross)
    throw new ImportOptionError(
      `${spell('transpose')} does not go with ${spell('periodsAcross')}`,
      'Give the first if the header has dates, and the second if it has hours.',
    );
  const find = (grid: Grid): number | undefined =>
    transpose ? findDatesAcross(grid, options.dateFormat, 1) : findPeriodsAcross(grid);
  const line = header ?? find(windowOf(whole, rows)) ?? find(whole);
  const grid = windowOf(whole, rows, line);
  return (transpose ? transposed : withPeriodsDown)({ ...request, grid, layout: findLayout(grid, line) });
}

/** A marker such as `M` must not make its column look like text. */
function withMarkersAbsent(layout: Layout, markers: readonly string[] | undefined): Layout {
  if (!markers) return layout;
  const sample = layout.sample.map((row) => ({
    ...row,
    kinds: row.kinds.map((kind, at) =>
      kind === 'text' && markers.includes(cellText(row.cells[at])) ? 'absent' : kind,
    ),
  }));
  return { ...layout, sample };
}
