import { serve } from '@odsl/debugger/adapter';
import type { DebugJob } from './commands/dap.js';
import type { ExitStatus } from './exit.js';
import { readBeside } from './scripts.js';
import { deepWorker } from './thread.js';

// The build puts this module in a bundle of its own.

/** It never ends by itself: the protocol's `disconnect`, or the end of the input, ends the process. */
export function serveDebugger(): Promise<ExitStatus> {
  serve(process.stdin, process.stdout, {
    start: (launch, signals) => deepWorker({ command: 'dap', launch, signals } satisfies DebugJob),
    readScript: readBeside,
  });
  return new Promise(() => undefined);
}
