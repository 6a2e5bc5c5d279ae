import type { ChildProcess } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { errorResponse, type ApiRequest, type ApiResponse } from '../messages.js';
import { restProblem } from '../problems.js';
import { ROUTES } from '../routes.js';

export interface PoolOptions {
  /** Starts a process that says `ready`, and then answers each request that it is sent. */
  readonly spawn: () => ChildProcess;
  readonly workers: number;
  readonly seconds: number;
}

interface Task {
  readonly request: ApiRequest;
  readonly finish: (response: ApiResponse) => void;
}

/** After this many milliseconds a request counts as heavy, and no longer holds up the requests in the queue. */
const HEAVY_AFTER_MILLISECONDS = 100;
const MAX_WAITING = 2000;
const MAX_LIGHT_REQUESTS = Math.min(availableParallelism() + 1, 8);

const isWrite = ({ request }: Task): boolean => ROUTES[request.operation].method !== 'GET';
const outcomeOf = (task: Task): string =>
  isWrite(task) ? 'Its change is stored whole or not at all.' : 'Ask for a shorter range.';

/**
 * Workers are processes, since only killing a process is sure to stop it and to free its locks. Light (quick) requests
 * share a few workers, with one write at a time so that no worker sleeps on a lock. More workers are started when heavy
 * requests occupy the existing ones.
 */
export class Pool {
  private readonly all = new Set<ChildProcess>();
  private readonly starting = new Set<ChildProcess>();
  private readonly idle = new Set<ChildProcess>();
  private readonly running = new Map<ChildProcess, Task>();
  private readonly light = new Set<Task>();
  private waiting: Task[] = [];

  constructor(private readonly options: PoolOptions) {
    while (this.all.size < Math.min(2, options.workers)) this.start();
  }

  run(request: ApiRequest): Promise<ApiResponse> {
    return new Promise((finish) => {
      if (this.waiting.length < MAX_WAITING) this.waiting.push({ request, finish });
      else
        finish(
          errorResponse(
            restProblem('busy', 'Too many requests are waiting', 'Nothing was changed. Try again shortly.'),
          ),
        );
      this.dispatch();
    });
  }

  close(): void {
    for (const worker of this.all) worker.kill('SIGKILL');
  }

  private dispatch(): void {
    while (this.light.size < MAX_LIGHT_REQUESTS) {
      const isWriting = [...this.light].some(isWrite);
      const next = this.waiting.findIndex((task) => !isWriting || !isWrite(task));
      if (next < 0) return;
      const [worker] = this.idle;
      if (!worker) {
        if (this.starting.size < 2 && this.starting.size < this.waiting.length && this.all.size < this.options.workers)
          this.start();
        return;
      }
      this.assign(worker, this.waiting.splice(next, 1)[0] as Task);
    }
  }

  private assign(worker: ChildProcess, given: Task): void {
    const { seconds } = this.options;
    const task: Task = {
      request: given.request,
      finish: (response): void => {
        timers.forEach(clearTimeout);
        this.light.delete(task);
        this.running.delete(worker);
        given.finish(response);
      },
    };
    const timers = [
      setTimeout(() => {
        this.light.delete(task);
        this.dispatch();
      }, HEAVY_AFTER_MILLISECONDS),
      setTimeout(() => {
        worker.kill('SIGKILL');
        task.finish(
          errorResponse(
            restProblem(
              'timeLimit',
              `The request was stopped at the time limit of ${seconds} s`,
              `${outcomeOf(task)} --timeout raises the limit.`,
            ),
          ),
        );
      }, seconds * 1000),
    ];
    this.idle.delete(worker);
    this.running.set(worker, task);
    this.light.add(task);
    worker.send(task.request);
  }

  private start(): void {
    const worker = this.options.spawn();
    this.all.add(worker);
    this.starting.add(worker);
    worker.on('message', (response: ApiResponse) => {
      if (worker.killed) return;
      this.starting.delete(worker);
      this.running.get(worker)?.finish(response);
      this.idle.add(worker);
      this.dispatch();
    });
    const onExit = (): void => {
      if (!this.all.delete(worker)) return;
      worker.kill('SIGKILL');
      this.idle.delete(worker);
      // A worker that cannot even start would be restarted for ever, so each failed start fails one waiting request.
      const task = this.starting.delete(worker) ? this.waiting.shift() : this.running.get(worker);
      task?.finish(
        errorResponse(restProblem('internal', 'A worker ended, perhaps for lack of memory', outcomeOf(task))),
      );
      this.dispatch();
    };
    worker.on('exit', onExit).on('error', onExit);
  }
}
