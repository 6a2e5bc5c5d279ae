import { readdirSync } from 'node:fs';
import { serve } from '@odsl/language-server';
import { storeAt, type PostgresLink } from '@odsl/store';
import { pathBeside, readBeside } from '../host/scripts.js';
import { locationOf, postgres } from '../host/stores.js';
import { bundleEntry } from './bundle-entry.js';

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

/** The promise never resolves: the protocol's `exit`, or the end of the input, ends the thread. */
export const serveEditor = bundleEntry((given: string | undefined) => {
  // Standard output belongs to the protocol.
  globalThis.console = new console.Console(process.stderr);
  serve(process.stdin, process.stdout, {
    storeFor: (folder, location) => storeAt(locationOf(location ?? given, folder), withCircuitBreaker),
    pathBeside,
    readScript: readBeside,
    scriptsIn: (folder) => {
      try {
        return readdirSync(folder).flatMap((name) => /^(.+)\.odsl$/i.exec(name)?.[1] ?? []);
      } catch {
        return [];
      }
    },
  });
  return new Promise<never>(() => undefined);
});
