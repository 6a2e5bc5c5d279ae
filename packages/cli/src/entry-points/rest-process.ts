import { deepWorker } from '../host/thread.js';

// One of the server's worker processes. A thread does the work, so that this one can notice when the server has gone.

// A signal to the whole group is for the server, which lets the requests under way finish.
for (const signal of ['SIGINT', 'SIGTERM']) process.on(signal, () => undefined);

const end = (): void => void process.kill(process.pid, 'SIGKILL');
process.on('disconnect', end);

process.once('message', (job) => {
  const worker = deepWorker(job).on('error', end).on('exit', end);
  worker.on('message', (message) => process.send?.(message));
  process.on('message', (message) => {
    worker.postMessage(message);
  });
});
