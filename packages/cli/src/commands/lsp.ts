import type { ExitStatus } from '../exit.js';
import { onDeepStack } from '../host/thread.js';

export interface LspJob {
  readonly command: 'lsp';
  readonly store: string | undefined;
}

/** The server runs on a large stack, so that a deeply nested script is not wrongly reported as an error. */
export function lsp(store: string | undefined): Promise<ExitStatus> {
  return onDeepStack({ command: 'lsp', store } satisfies LspJob, (worker) => {
    if (worker.stdin) process.stdin.pipe(worker.stdin);
    worker.on('exit', () => process.stdin.destroy());
  });
}
