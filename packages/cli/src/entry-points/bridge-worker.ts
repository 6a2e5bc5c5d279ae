import { workerData } from 'node:worker_threads';
import { OdslError, type Problem } from '@odsl/model';
import { SERVICES } from '../host/asynchronous/services.js';
import type { Answer, BridgeData, Question } from '../host/bridge.js';

// The worker's end of the bridge in `host/bridge.ts`. Every question must get an answer, as the asking thread is
// blocked until then.

const { port, answered } = workerData as BridgeData;
let hasPendingQuestion = false;

function reply(answer: Answer): void {
  if (!hasPendingQuestion) return;
  hasPendingQuestion = false;
  port.postMessage(answer);
  Atomics.add(answered, 0, 1);
  Atomics.notify(answered, 0);
}

function fail(error: unknown): void {
  const { code, dependsOn, hint }: Partial<Problem> = error instanceof OdslError ? error : {};
  reply({ error: { code, dependsOn, hint, message: error instanceof Error ? error.message : String(error) } });
}

process.on('uncaughtException', fail);
port.on('message', ({ name, args }: Question) => {
  hasPendingQuestion = true;
  (SERVICES[name] as (...given: readonly unknown[]) => Promise<unknown>)(...args).then((result) => {
    reply({ result });
  }, fail);
});
