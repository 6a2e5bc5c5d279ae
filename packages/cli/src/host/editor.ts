import { readdirSync } from 'node:fs';
import type { WorkspaceHost } from '@odsl/language-server';
import { storeAt, type PostgresLink } from '@odsl/store';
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

/** The language server's access to stores and scripts. `given` is the value of `--store`. */
export const editorHost = (given: string | undefined): WorkspaceHost => ({
  storeFor: (folder, location) => storeAt(locationOf(location ?? given, folder), withCircuitBreaker),
  pathBeside,
  readScript: readBeside,
  scriptsIn: (folder): string[] => {
    try {
      return readdirSync(folder).flatMap((name) => /^(.+)\.odsl$/i.exec(name)?.[1] ?? []);
    } catch {
      return [];
    }
  },
});
