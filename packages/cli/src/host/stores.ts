import { defaultLocation, storeAt, type EngineStore, type PostgresLink } from '@odsl/store';
import { escapeControlCharacters } from '../output/report.js';
import { STDERR, write } from '../output/streams.js';
import { callBridge } from './shared-bridge.js';

export const postgres: PostgresLink = (batch) => callBridge('runBatch', batch);

/** The store's location: `--store`, else `ODSL_STORE`, else the store nearest to `folder`. */
export const locationOf = (given: string | undefined, folder?: string): string =>
  given ?? (process.env.ODSL_STORE || defaultLocation(folder ?? process.cwd()));

export const waitingNotice = (place: string): string =>
  `odsl: Waiting for another process that is writing to ${escapeControlCharacters(place)}\n`;

function printWaiting(place: string): void {
  write(STDERR, waitingNotice(place));
}

/** Calls `work` with a function that opens the store on first use, and closes the store afterwards. */
export function withStore<Result>(
  given: string | undefined,
  work: (open: () => EngineStore) => Result,
  onWait = printWaiting,
): Result {
  let store: EngineStore | undefined;
  try {
    return work(() => (store ??= storeAt(locationOf(given), { postgres, onWait })));
  } finally {
    store?.close();
  }
}
