import { parentPort, type MessagePort } from 'node:worker_threads';
import { watchMemory } from '@odsl/model';
import { answer, type ApiRequest, type ServerHost } from '@odsl/rest-api/worker';
import { storeAt } from '@odsl/store';
import { isHeapNearlyFull } from '../host/memory.js';
import { postgres } from '../host/stores.js';
import { formatDiagnostic, unpainted } from '../output/report.js';
import { bundleEntry } from './bundle-entry.js';

// The thread that answers requests.

export interface RespondJob {
  readonly command: 'respond';
  readonly store: string;
  readonly fixedTime: number | undefined;
}

/** The promise never resolves: the thread runs until its process is ended. */
export const respond = bundleEntry(({ store, fixedTime }: RespondJob) => {
  const port = parentPort as MessagePort;
  watchMemory(isHeapNearlyFull);
  const host: ServerHost = {
    store: storeAt(store, { postgres }),
    now: () => fixedTime ?? Date.now(),
    random: Math.random,
    describe: (failure) => formatDiagnostic(failure, unpainted),
  };
  port.on('message', (request: ApiRequest) => {
    port.postMessage(answer(request, host));
  });
  port.postMessage('ready');
  return new Promise<never>(() => undefined);
});
