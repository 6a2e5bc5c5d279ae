import { plural } from '@odsl/model';
import { unescapeTextCell } from '../cells.js';
import type { Cell } from '../grid.js';
import { ImportOptionError } from '../problems.js';
import { NumberBuffer } from './buffers.js';
import type { Source } from './source.js';

const MOST_KEYS = 100_000;

/** Numbers the different keys of a long table, in the order in which they appear. */
export class Keys {
  /** For each key, its text in each of the columns. */
  readonly texts: (readonly string[])[] = [];
  private readonly ids = new Map<string, number>();
  /** For each key, its cells as they were last written, and the key that followed it. Most tables repeat one order. */
  private readonly written: (readonly Cell[])[] = [];
  private readonly followers: number[] = [];
  private last = -1;

  constructor(
    private readonly source: Source,
    private readonly indexes: readonly number[],
  ) {}

  idOf(cells: readonly Cell[]): number {
    const guess = this.last < 0 ? undefined : this.followers[this.last];
    if (guess !== undefined && this.isWritten(guess, cells)) return (this.last = guess);
    const id = this.lookUp(cells);
    if (this.last >= 0) this.followers[this.last] = id;
    return (this.last = id);
  }

  private isWritten(id: number, cells: readonly Cell[]): boolean {
    const { indexes } = this;
    const written = this.written[id] as readonly Cell[];
    for (let at = 0; at < indexes.length; at++) if (written[at] !== cells[indexes[at] as number]) return false;
    return true;
  }

  private lookUp(cells: readonly Cell[]): number {
    const texts = this.indexes.map((index) => unescapeTextCell(cells[index]));
    const joined = texts.join('\0');
    const known = this.ids.get(joined);
    if (known !== undefined) return known;
    if (this.texts.length === MOST_KEYS)
      throw new ImportOptionError(
        `${this.source.grid.name} has more than ${plural(MOST_KEYS, 'key')}`,
        `Check the column of ${this.source.spell('by')}, or take some with ${this.source.spell('where')}.`,
      );
    this.ids.set(joined, this.texts.length);
    this.written.push(this.indexes.map((index) => cells[index] ?? ''));
    this.followers.push(this.texts.length);
    return this.texts.push(texts) - 1;
  }
}

/** Splits the columns of a table by the key of each row. The rows of one key keep their order. */
export class Partition {
  /** Where the rows of each key start in a sorted column, and last of all its length. */
  private readonly starts: Uint32Array;
  private readonly sorted = new Map<NumberBuffer | 'rows', Float64Array>();

  constructor(
    private readonly ids: Float64Array,
    count: number,
  ) {
    const starts = (this.starts = new Uint32Array(count + 1));
    for (let row = 0; row < ids.length; row++) (starts[(ids[row] as number) + 1] as number)++;
    for (let id = 0; id < count; id++) (starts[id + 1] as number) += starts[id] as number;
  }

  /** One key's part of a column, or with `rows` the numbers of its rows. */
  partOf(column: NumberBuffer | 'rows', id: number): Float64Array {
    const sorted =
      this.sorted.get(column) ?? this.sort(column === 'rows' ? this.ids.map((_, row) => row) : column.values);
    this.sorted.set(column, sorted);
    return sorted.subarray(this.starts[id], this.starts[id + 1]);
  }

  private sort(values: Float64Array): Float64Array {
    const { ids } = this;
    const next = this.starts.slice();
    const sorted = new Float64Array(ids.length);
    for (let row = 0; row < ids.length; row++) sorted[(next[ids[row] as number] as number)++] = values[row] as number;
    return sorted;
  }
}
