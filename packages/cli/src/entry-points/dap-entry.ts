import { serve } from '@odsl/debugger/adapter';
import type { DebugJob } from '../commands/dap.js';
import { readBeside } from '../host/scripts.js';
import { deepWorker } from '../host/thread.js';
import { bundleEntry } from './bundle-entry.js';

/** The promise never resolves: the protocol's `disconnect`, or the end of the input, ends the process. */
export const serveDebugger = bundleEntry(() => {
  serve(process.stdin, process.stdout, {
    start: (launch, signals) => deepWorker({ command: 'dap', launch, signals } satisfies DebugJob),
    readScript: readBeside,
  });
  return new Promise<never>(() => undefined);
});
