import { plural } from '@odsl/model';
import { unescapeTextCell } from '../cells.js';
import type { Cell } from '../grid.js';
import { ImportOptionError } from '../problems.js';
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
    const [written, { indexes }] = [this.written[id] as readonly Cell[], this];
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

/** For each of `count` keys, the numbers of its rows in order. */
export function rowsByKey(ids: Float64Array, count: number): Uint32Array[] {
  const ends = new Uint32Array(count + 1);
  for (let row = 0; row < ids.length; row++) (ends[(ids[row] as number) + 1] as number)++;
  for (let key = 0; key < count; key++) (ends[key + 1] as number) += ends[key] as number;
  const rows = new Uint32Array(ids.length);
  for (let row = 0; row < ids.length; row++) rows[(ends[ids[row] as number] as number)++] = row;
  return Array.from({ length: count }, (_, key) => rows.subarray(ends[key - 1] ?? 0, ends[key]));
}
