import { readdirSync } from 'node:fs';
import { serve } from '@odsl/language-server';
import { defaultLocation, storeAt } from '@odsl/store';
import type { ExitStatus } from './exit.js';
import { pathBeside, readBeside } from './scripts.js';

// The build puts this module in a bundle of its own.

/** It never ends by itself: the protocol's `exit`, or the end of the input, ends the thread. */
export function serveEditor(given: string | undefined): Promise<ExitStatus> {
  // Standard output belongs to the protocol.
  globalThis.console = new console.Console(process.stderr);
  serve(process.stdin, process.stdout, {
    storeFor: (folder, location) => storeAt(location ?? given ?? (process.env.ODSL_STORE || defaultLocation(folder))),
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
  return new Promise(() => undefined);
}
