import { receiveMessageOnPort, type MessagePort, type Worker } from 'node:worker_threads';
import type { FromLive, ToLive } from '@odsl/explorer/protocol';

// `odsl live` talks to the extension on its main thread, and works on another. The worker is synchronous, so it cannot
// wait for events. It looks at two counters in shared memory instead.

/** The number of messages that have been sent to the worker. */
const SENT = 0;
/** The number of the worker's messages that have not yet left the process. */
const BACKLOG = 1;
/** A script that prints faster than the editor reads waits while this many are. */
const MOST_BACKLOG = 2000;
/** Events are gathered for this many milliseconds, so that a flood of lines is a few batches. */
const BATCH_DELAY = 30;

export const newSignals = (): Int32Array => new Int32Array(new SharedArrayBuffer(8));

/** Passes messages between the process that started this one and the worker. */
export function relay(worker: Worker, signals: Int32Array): void {
  let batch: FromLive[number][] = [];
  const flush = (): void => {
    const { length } = batch;
    if (length === 0) return;
    process.send?.(batch, () => {
      Atomics.sub(signals, BACKLOG, length);
      Atomics.notify(signals, BACKLOG);
    });
    batch = [];
  };
  worker.on('message', (message: FromLive[number]) => {
    if (batch.push(message) === 1 && 'kind' in message) setTimeout(flush, BATCH_DELAY);
    else if ('id' in message) flush();
  });
  process.on('message', (message: ToLive) => {
    worker.postMessage(message);
    Atomics.add(signals, SENT, 1);
    Atomics.notify(signals, SENT);
  });
  // The store survives the process being killed at any moment, so there is nothing to wait for.
  process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
}

/** The worker's end. */
export class Channel {
  private received = 0;

  constructor(
    private readonly port: MessagePort,
    private readonly signals: Int32Array,
  ) {}

  get hasMessage(): boolean {
    return Atomics.load(this.signals, SENT) !== this.received;
  }

  /** Waits at most some milliseconds for the next message. */
  receive(patience = Infinity): ToLive | undefined {
    // A wake-up may be a late notification of the previous message, so the counter is read again.
    if (!this.hasMessage) Atomics.wait(this.signals, SENT, this.received, patience);
    if (!this.hasMessage) return undefined;
    this.received++;
    return receiveMessageOnPort(this.port)?.message as ToLive;
  }

  send(message: FromLive[number]): void {
    for (let backlog; (backlog = Atomics.load(this.signals, BACKLOG)) >= MOST_BACKLOG;)
      Atomics.wait(this.signals, BACKLOG, backlog);
    Atomics.add(this.signals, BACKLOG, 1);
    this.port.postMessage(message);
  }
}
