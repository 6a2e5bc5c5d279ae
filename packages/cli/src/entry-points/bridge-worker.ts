import { workerData } from 'node:worker_threads';
import { OdslError, type Problem } from '@odsl/model';
import { SERVICES } from '../host/asynchronous/services.js';
import type { Answer, BridgeData, Question } from '../host/bridge.js';

// The other end of the bridge. Each question must get an answer, as the thread that asked can do nothing but wait.

const { port, answered } = workerData as BridgeData;
let isAsked = false;

function reply(answer: Answer): void {
  if (!isAsked) return;
  isAsked = false;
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
  isAsked = true;
  (SERVICES[name] as (...given: readonly unknown[]) => Promise<unknown>)(...args).then((result) => {
    reply({ result });
  }, fail);
});
