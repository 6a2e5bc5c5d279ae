import { join } from 'node:path';
import { MessageChannel, receiveMessageOnPort, Worker, type MessagePort } from 'node:worker_threads';
import { OdslError, type Problem } from '@odsl/model';
import type { Services } from './asynchronous/services.js';

export type Answer = { readonly result: unknown } | { readonly error: Partial<Problem> & { readonly message: string } };

export interface Question {
  readonly name: keyof Services;
  readonly args: readonly unknown[];
}

export interface BridgeData {
  readonly port: MessagePort;
  /** Counts the answers. */
  readonly answered: Int32Array;
}

type Call = <Name extends keyof Services>(
  name: Name,
  ...args: Parameters<Services[Name]>
) => Awaited<ReturnType<Services[Name]>>;

function start(home: string): BridgeData {
  const { port1, port2 } = new MessageChannel();
  const answered = new Int32Array(new SharedArrayBuffer(4));
  new Worker(join(home, 'bridge-worker.cjs'), {
    workerData: { port: port2, answered } satisfies BridgeData,
    transferList: [port2],
  }).unref();
  return { port: port1, answered };
}

/**
 * Returns a function that runs asynchronous work on another thread and blocks until it is done, since the interpreter
 * is synchronous. The thread starts at the first call.
 */
export function bridgeIn(home: string): Call {
  let bridge: BridgeData | undefined;
  return (name, ...args) => {
    const { port, answered } = (bridge ??= start(home));
    const before = Atomics.load(answered, 0);
    port.postMessage({ name, args } satisfies Question);
    // This is a loop because a wake-up may be a late notification of the previous answer.
    while (Atomics.load(answered, 0) === before) Atomics.wait(answered, 0, before);
    const answer = receiveMessageOnPort(port)?.message as Answer;
    if ('result' in answer) return answer.result as never;
    const { code, dependsOn, message, hint } = answer.error;
    throw code === undefined ? new Error(message) : new OdslError({ code, dependsOn }, message, hint);
  };
}
