import { join } from 'node:path';
import { SHARE_ENV, Worker } from 'node:worker_threads';
import type { ExitStatus } from '../exit.js';
import { HOME } from '../home.js';

/** Far more than the limits on calls and nesting need. Only the part that is used takes memory. */
const STACK_MEGABYTES = 200;

/** Starts a job on a thread with a large stack. */
export const deepWorker = (job: unknown, stdin = false): Worker =>
  new Worker(join(HOME, 'worker.cjs'), {
    workerData: job,
    stdin,
    env: SHARE_ENV,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES },
  });

/** Like `deepWorker`, for a job that is the whole command. Resolves to the thread's exit status. */
export function onDeepStack(job: unknown, onStart?: (worker: Worker) => void): Promise<ExitStatus> {
  return new Promise((resolve, reject) => {
    const worker = deepWorker(job, onStart !== undefined)
      .on('error', reject)
      .on('exit', (status) => {
        resolve(status as ExitStatus);
      });
    onStart?.(worker);
  });
}
