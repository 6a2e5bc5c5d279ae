import { defaultLocation, storeAt, type PostgresLink, type Store } from '@odsl/store';
import { callBridge } from './shared-bridge.js';

export const postgres: PostgresLink = (batch) => callBridge('runBatch', batch);

/** The store's location: `--store`, else `ODSL_STORE`, else the store nearest to `folder`. */
export const locationOf = (given: string | undefined, folder?: string): string =>
  given ?? (process.env.ODSL_STORE || defaultLocation(folder ?? process.cwd()));

/** Calls `work` with a function that opens the store on first use, and closes the store afterwards. */
export function withStore<Result>(given: string | undefined, work: (open: () => Store) => Result): Result {
  let store: Store | undefined;
  try {
    return work(() => (store ??= storeAt(locationOf(given), postgres)));
  } finally {
    store?.close();
  }
}
