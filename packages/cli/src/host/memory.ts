import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The size of the old generation, if the user set it. The last setting counts. */
function configuredHeapBytes(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * 2 ** 20 || undefined;
}

let capacity: number | undefined;

function usedFraction(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  // V8's limit includes the young generation (a few percent by default), which cannot hold long-lived data.
  return used / (capacity ??= configuredHeapBytes() ?? limit * 0.95);
}

/** V8 may abort once the heap is 80% full. Garbage is collected first, so that it does not count. */
export function isHeapNearlyFull(): boolean {
  if (usedFraction() < 0.8) return false;
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return usedFraction() > 0.7;
}
