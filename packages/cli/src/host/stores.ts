import { defaultLocation, storeAt, type PostgresLink, type Store } from '@odsl/store';
import { callBridge } from './shared-bridge.js';

export const postgres: PostgresLink = (batch) => callBridge('runBatch', batch);

/** That of `--store`, else of `ODSL_STORE`, else the nearest to a folder. */
export const locationOf = (given: string | undefined, folder?: string): string =>
  given ?? (process.env.ODSL_STORE || defaultLocation(folder ?? process.cwd()));

/** Lends a store, which is looked for only if it is asked for. */
export function withStore<Result>(given: string | undefined, work: (open: () => Store) => Result): Result {
  let store: Store | undefined;
  try {
    return work(() => (store ??= storeAt(locationOf(given), postgres)));
  } finally {
    store?.close();
  }
}
