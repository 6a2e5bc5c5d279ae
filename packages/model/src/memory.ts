import { MODEL_PROBLEMS, OdslError } from './problems.js';

// V8 aborts when its heap is full, and that cannot be caught. So code that builds a large structure reports its
// allocations here, and gets an error a little before then. The heap belongs to the whole thread, and so does this
// state.

const INTERVAL = 1024;

let isNearlyFull = (): boolean => false;
/** Allocations until the next check. It starts high, so that a small script never measures the heap. */
let untilCheck = 16 * INTERVAL;

export function watchMemory(gauge: () => boolean): void {
  isNearlyFull = gauge;
}

/** Call this for each small allocation wherever a script or a file decides how many there are. */
export function noteAllocation(): void {
  if (--untilCheck > 0) return;
  untilCheck = INTERVAL;
  if (!isNearlyFull()) return;
  const hint = 'Work on a part of the data at a time, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.';
  throw new OdslError(MODEL_PROBLEMS.outOfMemory, 'The memory for lists, objects and text is used up', hint);
}
