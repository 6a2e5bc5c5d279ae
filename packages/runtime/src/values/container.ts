import { noteAllocation } from '@odsl/model';
import type { Origin } from './reference.js';
import type { Value } from './value.js';

/**
 * A value that can change: a list, an object or a series. Assignment shares it and counts its holders, and a write
 * clones it first unless the writer is the only one. Counting too many costs a clone; counting too few is a fault.
 */
export abstract class Container {
  holders = 0;
  /** Set if it was read from the store. */
  origin: Origin | undefined = undefined;

  constructor() {
    noteAllocation();
  }

  /** A shallow copy with no holders, which holds all that this one does. */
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
