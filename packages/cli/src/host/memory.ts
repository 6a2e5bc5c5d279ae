import { getHeapStatistics, setFlagsFromString } from 'node:v8';
import { runInNewContext } from 'node:vm';

/** The size of the old generation, if the user set it. The last setting counts. */
function chosenBytes(): number | undefined {
  const flags = [process.env.NODE_OPTIONS, ...process.execArgv].join(' ');
  const megabytes = [...flags.matchAll(/--max[-_]old[-_]space[-_]size=(\d+)/g)].at(-1)?.[1];
  return Number(megabytes) * 2 ** 20 || undefined;
}

let capacity: number | undefined;

function usedShare(): number {
  const { used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
  // The limit also counts the room for young objects, which by default is a few percent, and which nothing can keep.
  return used / (capacity ??= chosenBytes() ?? limit * 0.95);
}

/** V8 may give up from four fifths on. Garbage is collected first, so that it does not count. */
export function isHeapNearlyFull(): boolean {
  if (usedShare() < 0.8) return false;
  setFlagsFromString('--expose-gc');
  (runInNewContext('gc') as () => void)();
  return usedShare() > 0.7;
}
