import { readdirSync } from 'node:fs';
import { serve } from '@odsl/language-server';
import { storeAt, type PostgresLink } from '@odsl/store';
import { pathBeside, readBeside } from '../host/scripts.js';
import { locationOf, postgres } from '../host/stores.js';
import { bundleEntry } from './bundle-entry.js';

const REST_MILLISECONDS = 60_000;
let lastFailure: { error: unknown; time: number } | undefined;

/** A database that does not answer would hold up each edit, so after a fault it is left alone for a while. */
const withCircuitBreaker: PostgresLink = (batch) => {
  if (lastFailure && Date.now() - lastFailure.time < REST_MILLISECONDS) throw lastFailure.error;
  try {
    return postgres(batch);
  } catch (error) {
    lastFailure = { error, time: Date.now() };
    throw error;
  }
};

/** It never ends by itself: the protocol's `exit`, or the end of the input, ends the thread. */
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
