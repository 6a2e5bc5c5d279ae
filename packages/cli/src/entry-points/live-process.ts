import { UsageError, type ExitStatus } from '../exit.js';
import { onDeepStack } from '../host/thread.js';
import { newSignals, relay } from '../live/channel.js';
import type { LiveJob } from './live-entry.js';

/** `odsl live`. It is not in the help, since its protocol is private to the extension that it ships with. */
export async function live(): Promise<ExitStatus> {
  if (!process.send) throw new UsageError('Only the VS Code extension can start odsl live', 'Try odsl repl.');
  const job: LiveJob = { command: 'live', signals: newSignals() };
  try {
    return await onDeepStack(job, (worker) => {
      relay(worker, job.signals);
    });
  } finally {
    // The channel would keep the process alive after its worker has failed.
    process.removeAllListeners('disconnect').disconnect();
  }
}
