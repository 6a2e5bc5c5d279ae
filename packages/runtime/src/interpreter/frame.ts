import { hold, release } from '../values/container.js';
import type { Value } from '../values/value.js';
import type { Place } from './places.js';

/** The variables of one call of a function, or of the script itself. */
export class Frame {
  /** By slot: the place that a `byref` parameter, or the variable of a running loop, refers to. */
  links: (Place | undefined)[] | undefined = undefined;
  /** The value of the `return` statement, once one has run. */
  returned: Value | undefined = undefined;
  /** Set by `break` or `continue`, until the loop around it has seen it. */
  jump: 'break' | 'continue' | undefined = undefined;
  ignoresErrors = false;

  /** A slot is undefined until its variable is assigned. */
  constructor(readonly slots: (Value | undefined)[]) {}

  store(slot: number, value: Value): void {
    const old = this.slots[slot];
    this.slots[slot] = hold(value);
    release(old);
  }

  /** Call this when a loop's body has ended early. Returns why, and forgets a `break` or `continue`. */
  takeExit(): 'break' | 'continue' | 'return' {
    const { jump } = this;
    this.jump = undefined;
    return jump ?? 'return';
  }

  link(slot: number, place: Place | undefined): void {
    (this.links ??= [])[slot] = place;
  }
}

export type Evaluate = (frame: Frame) => Value;

/** A compiled statement. It returns true if a `return`, a `break` or a `continue` ran, which ends the blocks around it. */
export type Execute = (frame: Frame) => boolean;
