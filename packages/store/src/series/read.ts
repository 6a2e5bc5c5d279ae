import { periodOf, select, Series, type Range } from '@odsl/model';
import { BLOCK_SIZE, joinBlocks } from './block.js';
import type { BlockTable } from './block-table.js';
import type { SeriesHeader } from './header.js';

/** Reads the blocks that a range touches, and no others. */
export function readSeries(id: string, header: SeriesHeader, table: BlockTable, range: Range | undefined): Series {
  const { calendar, attributes, extent } = header;
  if (!extent) return Series.empty(calendar, attributes);
  if (range && 'last' in range && range.last < extent.count) {
    for (let wanted = 1 + Math.floor(range.last / BLOCK_SIZE); ; wanted *= 2) {
      const blocks = table.last(wanted);
      const series = joinBlocks(id, header, blocks);
      if (series.length >= range.last || blocks.length < wanted) return select(series, range);
    }
  }
  const { start, end } = range && 'from' in range ? periodOf(range, calendar) : { start: -Infinity, end: Infinity };
  return select(
    joinBlocks(id, header, table.spanning(Math.max(start, extent.first), Math.min(end - 1, extent.last))),
    range,
  );
}
