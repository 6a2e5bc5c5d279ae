import { hold, release } from '../values/container.js';
import type { Value } from '../values/value.js';
import type { Place } from './places.js';

/** The variables of one call of a function, or of the script itself. */
export class Frame {
  /** By slot: the place that a `byref` parameter, or the variable of a running loop, refers to. */
  links: (Place | undefined)[] | undefined = undefined;
  /** The value of the `return` statement, once one has run. */
  returned: Value | undefined = undefined;
  ignoresErrors = false;

  /** A slot is undefined until its variable is assigned. */
  constructor(readonly slots: (Value | undefined)[]) {}

  store(slot: number, value: Value): void {
    const old = this.slots[slot];
    this.slots[slot] = hold(value);
    release(old);
  }

  link(slot: number, place: Place | undefined): void {
    (this.links ??= [])[slot] = place;
  }
}

export type Evaluate = (frame: Frame) => Value;

/** A compiled statement. It returns true if a `return` ran. */
export type Execute = (frame: Frame) => boolean;
