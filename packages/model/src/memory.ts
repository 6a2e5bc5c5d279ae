import { MODEL_PROBLEMS, OdslError } from './problems.js';

// When its heap is full the engine aborts, and nothing can catch that. So whatever builds a large structure reports
// here, and is stopped a little earlier. The heap belongs to the whole thread, and so does this state.

const INTERVAL = 1024;

let isNearlyFull = (): boolean => false;
/** A small script never asks. */
let untilCheck = 16 * INTERVAL;

export function watchMemory(gauge: () => boolean): void {
  isNearlyFull = gauge;
}

/** To be called for each small thing that is made, where a script or a file decides how many there are. */
export function noteAllocation(): void {
  if (--untilCheck > 0) return;
  untilCheck = INTERVAL;
  if (!isNearlyFull()) return;
  const hint = 'Work on a part of the data at a time, or allow more with NODE_OPTIONS=--max-old-space-size=MEGABYTES.';
  throw new OdslError(MODEL_PROBLEMS.outOfMemory, 'The memory for lists, objects and text is used up', hint);
}
