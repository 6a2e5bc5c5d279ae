import { receiveMessageOnPort, type MessagePort } from 'node:worker_threads';
import type { Completions, Host } from '@odsl/runtime';
import { STDERR, write } from '../output/streams.js';
import type { Readiness, ReplSession } from './session.js';

// On a terminal, the main thread edits the line while a worker runs it. So Ctrl-C can stop a statement, and the
// variables stay.

export type Request =
  { readonly kind: 'line' | 'complete'; readonly line: string } | { readonly kind: 'cancel' | 'end' };
export type Reply = Readiness | Completions;

/** Thrown through a script by its host, to stop it. */
export class Interrupted extends Error {}

/** Wraps a host so that the script stops at its next loop, call, pause or output once `flag[0]` is set. */
export function interruptible(host: Host, flag: Int32Array): Host {
  const checkpoint = (): void => {
    if (Atomics.load(flag, 0) !== 0) throw new Interrupted();
  };
  return {
    ...host,
    checkpoint,
    write: (text): void => {
      host.write(text);
      checkpoint();
    },
    sleep: (milliseconds): void => {
      Atomics.wait(flag, 0, 0, milliseconds);
      checkpoint();
    },
  };
}

/** Answers requests in order until one ends the session. `flag[1]` counts the requests that have been sent. */
export function serveTerminal(session: ReplSession, port: MessagePort, flag: Int32Array): void {
  for (let answered = 0; ; answered++) {
    // This is a loop because a wake-up may be a late notification of the previous request.
    while (Atomics.load(flag, 1) === answered) Atomics.wait(flag, 1, answered);
    const request = receiveMessageOnPort(port)?.message as Request;
    const reply = answer(session, request);
    port.postMessage(reply);
    if (reply === 'nothing') return;
  }
}

function answer(session: ReplSession, request: Request): Reply {
  try {
    if (request.kind === 'complete') return session.completions(request.line);
    if (request.kind === 'line') return session.take(request.line);
    if (request.kind === 'end') session.end();
    else session.cancel();
    return request.kind === 'end' ? 'nothing' : 'entry';
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
    write(STDERR, 'Interrupted.\n');
    return 'entry';
  }
}
