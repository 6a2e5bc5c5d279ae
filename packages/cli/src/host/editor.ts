import { readdirSync } from 'node:fs';
import type { WorkspaceHost } from '@odsl/language-server';
import { storeAt, type EngineStore, type PostgresLink } from '@odsl/store';
import { localFiles } from './data-files.js';
import { pathBeside, readBeside } from './scripts.js';
import { locationOf, postgres } from './stores.js';

const RETRY_DELAY_MILLISECONDS = 60_000;
let lastError: { error: unknown; time: number } | undefined;

/** An unresponsive database would delay every edit, so after an error it is not contacted again for a while. */
const withCircuitBreaker: PostgresLink = (batch) => {
  if (lastError && Date.now() - lastError.time < RETRY_DELAY_MILLISECONDS) throw lastError.error;
  try {
    return postgres(batch);
  } catch (error) {
    lastError = { error, time: Date.now() };
    throw error;
  }
};

/** Each store is opened once, and stays open. `signature` is the one it had when it was last asked for changes. */
const stores = new Map<string, { readonly store: EngineStore; signature: string }>();

/** A store that cannot be opened counts as changed when it can again. PostgreSQL has no cheap sign of a change. */
function signatureOf(location: string, store: EngineStore): string {
  try {
    return location.includes('://') ? '' : store.signature();
  } catch {
    return 'unreadable';
  }
}

function storeIn(location: string): EngineStore {
  const known = stores.get(location);
  if (known) return known.store;
  const store = storeAt(location, { postgres: withCircuitBreaker });
  stores.set(location, { store, signature: signatureOf(location, store) });
  return store;
}

/** The language server's access to stores and scripts. `given` is the value of `--store`. */
export const editorHost = (given: string | undefined): WorkspaceHost => ({
  storeFor: (folder, location) => storeIn(locationOf(location ?? given, folder)),
  haveStoresChanged: (): boolean => {
    let hasChanged = false;
    for (const [location, entry] of stores) {
      const signature = signatureOf(location, entry.store);
      hasChanged ||= signature !== entry.signature;
      entry.signature = signature;
    }
    return hasChanged;
  },
  pathBeside,
  readScript: readBeside,
  localFile: localFiles(),
  entriesIn: (folder): string[] => {
    try {
      return readdirSync(folder, { withFileTypes: true }).map((entry) => entry.name + (entry.isDirectory() ? '/' : ''));
    } catch {
      return [];
    }
  },
});
