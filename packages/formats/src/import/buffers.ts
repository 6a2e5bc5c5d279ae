import { countBelow, someOf } from '@odsl/model';

const FIRST_CAPACITY = 1024;

/** A growable array of numbers. */
export class NumberBuffer {
  private data = new Float64Array(FIRST_CAPACITY);
  length = 0;

  /** Fresh memory is slow to touch, so the array goes to the `expected` length in few steps. */
  constructor(private readonly expected = 0) {}

  push(value: number): void {
    if (this.length === this.data.length) {
      const { length, expected } = this;
      const larger = new Float64Array(
        length >= expected ? 2 * length : expected < 256 * length ? expected : 16 * length,
      );
      larger.set(this.data);
      this.data = larger;
    }
    this.data[this.length++] = value;
  }

  at(index: number): number {
    return this.data[index] as number;
  }

  get values(): Float64Array {
    return this.data.subarray(0, this.length);
  }
}

/** Maps row numbers to line numbers. It stores an entry only where lines were skipped. */
export class Lines {
  private readonly rows = new NumberBuffer();
  private readonly lineOffsets = new NumberBuffer();
  private lastOffset = NaN;

  note(row: number, line: number): void {
    if (line - row === this.lastOffset) return;
    this.rows.push(row);
    this.lineOffsets.push((this.lastOffset = line - row));
  }

  of(row: number): number {
    return row + this.lineOffsets.at(countBelow(this.rows.values, row + 1) - 1);
  }
}

const MOST_LISTED = 5;

/** Counts lines for a note, and remembers the first few. */
export class LineTally {
  count = 0;
  private readonly first: string[] = [];

  /** `detail` is shown in brackets after the line's number. */
  add(line: number, detail?: string): void {
    if (this.count++ < MOST_LISTED) this.first.push(detail === undefined ? `${line}` : `${line} (${detail})`);
  }

  toString(): string {
    return `line${this.count > 1 ? 's' : ''} ${someOf(this.first, MOST_LISTED, this.count)}`;
  }
}
