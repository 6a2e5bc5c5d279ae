import { parentPort, type MessagePort } from 'node:worker_threads';
import { watchMemory } from '@odsl/model';
import { answer, type ApiRequest, type Surroundings } from '@odsl/rest-api/worker';
import { storeAt } from '@odsl/store';
import type { ExitStatus } from './exit.js';
import { isHeapNearlyFull } from './memory.js';
import { formatDiagnostic } from './report.js';
import { postgres } from './stores.js';

// The thread that answers requests. The build puts this module in a bundle of its own.

export interface RespondJob {
  readonly command: 'respond';
  readonly store: string;
  readonly fixedTime: number | undefined;
}

/** It never ends by itself. */
export function respond({ store, fixedTime }: RespondJob): Promise<ExitStatus> {
  const port = parentPort as MessagePort;
  watchMemory(isHeapNearlyFull);
  const surroundings: Surroundings = {
    store: storeAt(store, postgres),
    now: () => fixedTime ?? Date.now(),
    random: Math.random,
    describe: (failure) => formatDiagnostic(failure, (_, text) => text),
  };
  port.on('message', (request: ApiRequest) => {
    port.postMessage(answer(request, surroundings));
  });
  port.postMessage('ready');
  return new Promise(() => undefined);
}
