import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The heap's limit counts this much for young objects, which nothing that lasts can use. */
const YOUNG_BYTES = 48 * 2 ** 20;

function usedShare(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  return used / (limit - YOUNG_BYTES);
}

/** V8 may give up from four fifths on. Garbage is collected first, so that it does not count. */
export function isHeapNearlyFull(): boolean {
  if (usedShare() < 0.8) return false;
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return usedShare() > 0.7;
}
