import { Series, type Range, type Timeline } from '@odsl/model';
import type { Revision } from '../items.js';
import type { Connection } from '../rows/table.js';
import { areSameBlocks, cutBlock } from './block.js';
import { BlockTable } from './block-table.js';
import { decodeHeader, type CompileCheck, type SeriesHeader } from './header.js';
import { readSeries, readSpan } from './read.js';
import { SeriesTimeline } from './timeline.js';

/** For code that only moves or compares observations, and so runs no quality check. */
const KEEP_TEXT: CompileCheck = (text) => ({ text, passes: () => true });

/** One revision of a series. It reads lazily, so it must not be used after its transaction ends. */
export class StoredSeries {
  readonly header: SeriesHeader;
  private readonly table: BlockTable;

  constructor(
    connection: Connection,
    private readonly revision: Revision,
    compileCheck = KEEP_TEXT,
  ) {
    const { item, document } = revision;
    this.header = decodeHeader(document, compileCheck);
    this.table = new BlockTable(connection, item, revision.revision === item.head ? undefined : revision.revision);
  }

  read(range?: Range): Series {
    return readSeries(this.revision.id, this.header, this.table, range);
  }

  /** The observations from one time to another, both included. */
  between(from: number, to: number): Series {
    if (from > to) return Series.empty(this.header.calendar);
    return readSpan(this.revision.id, this.header, this.table, from, to).within({ start: from, end: to + 1 });
  }

  timeline(): Timeline {
    return new SeriesTimeline(this.revision.id, this.header, this.table);
  }

  /** This revision and another, each cut down to a period outside which the two are the same. */
  differingParts(other: StoredSeries): [Series, Series] {
    const [from, to] = this.differingSpan(other);
    return [this.between(from, to), other.between(from, to)];
  }

  hasSameObservations(other: StoredSeries): boolean {
    const [a, b] = this.differingParts(other);
    return (
      a.length === b.length && (a.length === 0 || areSameBlocks(cutBlock(a, 0, a.length), cutBlock(b, 0, b.length)))
    );
  }

  private differingSpan(other: StoredSeries): [from: number, to: number] {
    const [a, b] = [this.header.extent, other.header.extent];
    if (!a || !b || this.revision.item.id !== other.revision.item.id) return [-Infinity, Infinity];
    const steps = [this.revision.revision, other.revision.revision];
    const times = this.table.changedBetween(Math.min(...steps), Math.max(...steps));
    // The last block grows in place, which leaves no trace but in the extent.
    if (a.last !== b.last) times.push(a.last, b.last);
    if (times.length === 0) return [Infinity, -Infinity];
    const ends = [this, other].map(({ table }) => table.startAfter(Math.max(...times)) ?? Infinity);
    return [Math.min(...times), Math.max(...ends) - 1];
  }
}
