import { periodOf, RegularCalendar, select, Series, type Range } from '@odsl/model';
import { damaged } from '../problems.js';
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
      checkExtent(id, header, series, blocks.length < wanted ? extent.first : extent.last, extent.last);
      if (series.length >= range.last) return select(series, range);
    }
  }
  const { start, end } = range && 'from' in range ? periodOf(range, calendar) : { start: -Infinity, end: Infinity };
  return select(readSpan(id, header, table, start, end - 1), range);
}

/** Reads the whole blocks that hold the times `from` to `to`. */
export function readSpan(id: string, header: SeriesHeader, table: BlockTable, from: number, to: number): Series {
  const { first = 0, last = -1 } = header.extent ?? {};
  const series = joinBlocks(id, header, table.spanning(Math.max(from, first), Math.min(to, last)));
  checkExtent(id, header, series, from, to);
  return series;
}

/** Throws unless the blocks that were joined into `series` have all that the header promises for `from` to `to`. */
export function checkExtent(id: string, header: SeriesHeader, series: Series, from: number, to: number): void {
  const { calendar, extent } = header;
  if (!extent) return;
  const [start, end] = [Math.max(from, extent.first), Math.min(to, extent.last)];
  if (start > end) return;
  const { axis, length } = series;
  const last = length === 0 ? -Infinity : axis.timeAt(length - 1);
  const reachesEnd =
    calendar instanceof RegularCalendar
      ? last >= calendar.timeAt(calendar.floorIndex(end))
      : end < extent.last || last === end;
  const isWhole = start === extent.first && end === extent.last;
  if (length === 0 || axis.timeAt(0) > start || !reachesEnd || (isWhole && length !== extent.count))
    throw damaged(id, 'some of its observations are missing');
}
