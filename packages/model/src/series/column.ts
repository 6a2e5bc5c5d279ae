/** Memory that several columns may view. Only `data[low]` up to `data[high]` has ever been handed out. */
interface Storage {
  readonly data: Float64Array;
  low: number;
  high: number;
}

/**
 * A growable run of numbers in which NaN is the blank. Copies and slices share memory until one of them overwrites
 * a value. Growing into memory that no other column has seen needs no copy, so appending stays cheap after a slice.
 */
export class Column {
  private constructor(
    private storage: Storage,
    private start: number,
    private size: number,
    private isShared: boolean,
  ) {}

  /** Takes ownership of the array, which the caller must not use again. */
  static of(data: Float64Array): Column {
    return new Column({ data, low: 0, high: data.length }, 0, data.length, false);
  }

  static blank(length: number): Column {
    return Column.of(new Float64Array(length).fill(NaN));
  }

  get length(): number {
    return this.size;
  }

  at(position: number): number {
    return this.storage.data[this.start + position] as number;
  }

  /** A read-only view of the values, valid until the column changes. */
  view(): Float64Array {
    return this.storage.data.subarray(this.start, this.start + this.size);
  }

  slice(from = 0, to = this.size): Column {
    // A small slice is copied, so that it neither keeps a large column alive nor makes its next write costly.
    if ((to - from) * 16 < this.size) return Column.of(this.view().slice(from, to));
    this.isShared = true;
    return new Column(this.storage, this.start + from, to - from, true);
  }

  /** The underlying array, unless it has ever been shared with another column. */
  get unsharedMemory(): Float64Array | undefined {
    return this.isShared ? undefined : this.storage.data;
  }

  set(position: number, value: number): void {
    if (this.isShared) this.reallocate(0, 0);
    this.storage.data[this.start + position] = value;
  }

  push(value: number): void {
    const end = this.start + this.size;
    if (end !== this.storage.high || end === this.storage.data.length) this.reallocate(0, 1 + this.spareCapacity());
    this.storage.data[this.storage.high++] = value;
    this.size++;
  }

  /** Inserts `count` blanks before a position. */
  insert(position: number, count: number): void {
    const atFront = position * 2 < this.size;
    const { low, high, data } = this.storage;
    const hasRoom = atFront
      ? this.start === low && low >= count
      : this.start + this.size === high && high + count <= data.length;
    const movesValues = position > 0 && position < this.size;
    if (!hasRoom || (this.isShared && movesValues)) {
      // Spare capacity at the other end is kept, so that growing at both ends in turn takes linear time.
      const [before, after] = [Math.min(low, this.spareCapacity()), Math.min(data.length - high, this.spareCapacity())];
      if (atFront) this.reallocate(count + this.spareCapacity(), after);
      else this.reallocate(before, count + this.spareCapacity());
    }
    const { storage, start, size } = this;
    if (atFront) {
      storage.data.copyWithin(start - count, start, start + position);
      this.start = storage.low -= count;
    } else {
      storage.data.copyWithin(start + position + count, start + position, start + size);
      storage.high += count;
    }
    storage.data.fill(NaN, this.start + position, this.start + position + count);
    this.size += count;
  }

  private spareCapacity(): number {
    return 4 + (this.size >>> 1);
  }

  private reallocate(roomBefore: number, roomAfter: number): void {
    const data = new Float64Array(roomBefore + this.size + roomAfter);
    data.set(this.view(), roomBefore);
    this.storage = { data, low: roomBefore, high: roomBefore + this.size };
    this.start = roomBefore;
    this.isShared = false;
  }
}
