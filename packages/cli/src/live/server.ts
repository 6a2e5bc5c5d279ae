import type { LiveRequests, Request, ToLive } from '@odsl/explorer/protocol';
import { errorSentences } from '../output/guard.js';
import { Interrupted } from '../repl/worker.js';
import type { Channel } from './channel.js';
import { liveRequests } from './requests.js';
import { ScriptSession } from './script-session.js';

/** These touch neither the interpreter nor the store, so they are answered even in the middle of a run. */
const ANSWERED_AT_ONCE: readonly (keyof LiveRequests)[] = ['locate', 'arrange', 'page', 'copy'];

/** Answers requests in order, until the process is ended. */
export class LiveServer {
  private readonly waiting: Request[] = [];
  /** The runs that were waiting when an interrupt came. */
  private readonly cancelled = new WeakSet<Request>();
  private readonly session = new ScriptSession({
    tell: (event): void => {
      this.channel.send(event);
    },
    checkpoint: (): void => {
      while (this.channel.hasMessage) this.takeWhileRunning(this.channel.receive());
    },
    sleep: (milliseconds): void => {
      for (let end = performance.now() + milliseconds, left; (left = end - performance.now()) > 0;)
        this.takeWhileRunning(this.channel.receive(left));
    },
  });
  private readonly requests = liveRequests(this.session);

  constructor(private readonly channel: Channel) {}

  serve(): never {
    for (;;) {
      if (this.waiting.length === 0) this.take(this.channel.receive());
      const request = this.waiting.shift();
      if (request) this.answer(request);
    }
  }

  private take(message: ToLive | undefined): void {
    if (message === 'interrupt') for (const request of this.waiting) this.cancelled.add(request);
    else if (message) this.waiting.push(message);
  }

  private takeWhileRunning(message: ToLive | undefined): void {
    if (typeof message === 'object' && ANSWERED_AT_ONCE.some((name) => name === message.name)) this.answer(message);
    else this.take(message);
    if (message === 'interrupt') throw new Interrupted();
  }

  private answer(request: Request): void {
    const { id, name, parameters } = request;
    if (name === 'run') this.channel.send({ kind: 'started' });
    try {
      const result =
        name === 'run' && this.cancelled.has(request)
          ? this.session.resultOf('stopped')
          : (this.requests[name as keyof LiveRequests] as (given: unknown) => unknown)(parameters);
      this.channel.send({ id, result });
    } catch (error) {
      this.channel.send({ id, error: error instanceof Interrupted ? 'It was stopped.' : errorSentences(error) });
    }
  }
}
