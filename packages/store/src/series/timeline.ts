import {
  CHUNK_SIZE,
  DAY,
  FIRST_NANO,
  floorMillis,
  LAST_NANO,
  NO_TAUS,
  piecesOfSeries,
  sliceTaus,
  timeAt,
  Timeline,
  type Chunk,
} from '@odsl/model';
import { BLOCK_SIZE, joinBlocks } from './block.js';
import type { BlockTable } from './block-table.js';
import type { SeriesHeader } from './header.js';
import { checkExtent } from './read.js';

/** A stored series as the input of a lens. */
export class SeriesTimeline extends Timeline {
  constructor(
    private readonly id: string,
    private readonly header: SeriesHeader,
    private readonly table: BlockTable,
  ) {
    super();
  }

  protected load(time: bigint, until: bigint): Chunk {
    const { calendar, extent } = this.header;
    if (!extent) return { from: FIRST_NANO, to: LAST_NANO, pieces: NO_TAUS };
    // A gas day starts up to two days from its date. A sparse observation ends at the next, perhaps in the next block.
    const margin = calendar.holdsDates ? 2 * DAY : 0;
    const from = Math.max(extent.first, floorMillis(time) - margin);
    const to = this.table.startAfter(Math.max(from, floorMillis(until) + margin)) ?? extent.last;
    const most = CHUNK_SIZE / BLOCK_SIZE;
    const blocks = this.table.spanning(from, to, most);
    const series = joinBlocks(this.id, this.header, blocks);
    checkExtent(this.id, this.header, series, from, blocks.length < most ? to : from);
    const [isFirst, isLast] = [
      series.axis.timeAt(0) === extent.first,
      series.axis.timeAt(series.length - 1) === extent.last,
    ];
    const all = piecesOfSeries(series);
    const count = all.values.length;
    if (count === 0) return { from: FIRST_NANO, to: LAST_NANO, pieces: NO_TAUS };
    const isComplete = isLast || series.axis.timeAt(series.length - 1) - margin > floorMillis(LAST_NANO);
    return {
      from: isFirst ? FIRST_NANO : timeAt(all.valid, 0),
      to: isComplete ? LAST_NANO : timeAt(all.valid, count - 1),
      pieces: isComplete ? all : sliceTaus(all, 0, count - 1),
    };
  }
}
