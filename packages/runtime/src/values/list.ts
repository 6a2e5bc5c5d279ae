import { noteAllocation } from '@odsl/model';
import { problem, RUNTIME_LIMITS } from '../problems.js';
import { Container, hold, release } from './container.js';
import type { Value } from './value.js';

/** Items that are computed when asked for, such as a series' observations. */
export interface ListView {
  readonly length: number;
  at(index: number): Value;
  /** The container that the items are read from. It is held for as long as the list is held. */
  readonly source?: Container;
}

export class ListValue extends Container {
  /** Changes whenever items move, so that a loop can tell whether its index still means the same element. */
  layout: object = {};

  protected constructor(private content: Value[] | ListView) {
    super();
  }

  /** Takes ownership of the array, without copying it. */
  static of(items: Value[]): ListValue {
    for (const item of items) hold(item);
    return new ListValue(items);
  }

  static viewing(view: ListView): ListValue {
    return new ListValue(view);
  }

  get length(): number {
    return this.content.length;
  }

  at(index: number): Value {
    const { content } = this;
    return Array.isArray(content) ? (content[index] as Value) : content.at(index);
  }

  *[Symbol.iterator](): Generator<Value> {
    for (let index = 0; index < this.length; index++) yield this.at(index);
  }

  map<Result>(convert: (item: Value, index: number) => Result): Result[] {
    checkListLength(this.length);
    return Array.from({ length: this.length }, (_, index) => {
      noteAllocation();
      return convert(this.at(index), index);
    });
  }

  clone(): ListValue {
    const copy = ListValue.of(this.map((item) => item));
    copy.layout = this.layout;
    copy.origin = this.origin;
    copy.baseline = this.baseline;
    return copy;
  }

  override hold(): void {
    if (this.holders++ === 0) this.source?.hold();
  }

  override release(): void {
    if (--this.holders === 0) this.source?.release();
  }

  set(index: number, item: Value): this {
    const items = this.items();
    hold(item);
    release(items[index]);
    items[index] = item;
    return this;
  }

  insert(index: number, item: Value): this {
    checkListLength(this.length + 1);
    noteAllocation();
    const items = this.items();
    if (index === items.length) {
      items.push(hold(item));
    } else {
      items.splice(index, 0, hold(item));
      this.layout = {};
    }
    return this;
  }

  remove(index: number): this {
    release(this.items().splice(index, 1)[0]);
    this.layout = {};
    return this;
  }

  /** The container that the items are read from, if the list is a view. */
  get source(): Container | undefined {
    return Array.isArray(this.content) ? undefined : this.content.source;
  }

  private items(): Value[] {
    if (Array.isArray(this.content)) return this.content;
    const items = this.map(hold);
    if (this.holders > 0) this.source?.release();
    return (this.content = items);
  }
}

export function checkListLength(length: number): void {
  if (length <= RUNTIME_LIMITS.listItems) return;
  const message = `The list would have ${length.toLocaleString('en')} items, and the limit is 10 million`;
  throw problem('tooLarge', message, 'Keep that much data in a TimeSeries.');
}
