import { noteAllocation } from '@odsl/model';
import type { Baseline } from './baseline.js';
import type { Origin } from './reference.js';
import type { Value } from './value.js';

/**
 * A mutable value, such as a list, an object or a series, with copy-on-write. Assignment shares the value and counts
 * its holders, and a write clones it first unless the writer is the only holder. A count that is too high only costs a
 * clone; a count that is too low is a bug.
 */
export abstract class Container {
  holders = 0;
  /** These two are set if it was read from the store. */
  origin: Origin | undefined = undefined;
  baseline: Baseline | undefined = undefined;

  constructor() {
    noteAllocation();
  }

  /** A shallow copy with no holders. The copy becomes another holder of each value inside it. */
  abstract clone(): Value & Container;

  hold(): void {
    this.holders++;
  }

  release(): void {
    this.holders--;
  }
}

export function hold<Held extends Value>(value: Held): Held {
  if (typeof value === 'object' && value instanceof Container) value.hold();
  return value;
}

export function release(value: Value | undefined): void {
  if (typeof value === 'object' && value instanceof Container) value.release();
}
