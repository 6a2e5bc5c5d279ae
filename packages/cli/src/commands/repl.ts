import { parentPort, type MessagePort } from 'node:worker_threads';
import { EXIT, type ExitStatus } from '../exit.js';
import { fixedTimeOf } from '../host/clock.js';
import { withStore } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { onDeepStack } from '../host/thread.js';
import { STDIN, STDOUT, write } from '../output/streams.js';
import { isTerminal } from '../output/terminal.js';
import { runLineEditor } from '../repl/line-editor.js';
import { servePipe } from '../repl/piped.js';
import { ReplSession } from '../repl/session.js';
import { interruptible, serveTerminal } from '../repl/worker.js';

export interface ReplOptions {
  readonly now?: string;
  readonly store?: string;
  readonly warnings?: boolean;
}

export interface ReplJob {
  readonly command: 'repl';
  readonly fixedTime: number | undefined;
  readonly store: string | undefined;
  readonly warnings: boolean;
  /** Shared with the line editor's thread, if there is a terminal: [0] is set by Ctrl-C, and [1] counts requests. */
  readonly flag: Int32Array | undefined;
}

export function repl({ now, store, warnings = true }: ReplOptions, version: string): Promise<ExitStatus> {
  const flag = isTerminal(STDIN) ? new Int32Array(new SharedArrayBuffer(8)) : undefined;
  const job: ReplJob = { command: 'repl', fixedTime: fixedTimeOf(now), store, warnings, flag };
  return onDeepStack(job, (worker) => {
    if (!flag) return;
    write(STDOUT, `odsl ${version}. Tab completes, Ctrl-C stops a statement, and Ctrl-D leaves.\n`);
    runLineEditor(worker, flag);
  });
}

export function serve({ fixedTime, store, warnings, flag }: ReplJob): ExitStatus {
  return withStore(store, (open) => {
    const host = { ...terminalHost(fixedTime, open), ...(!warnings && { warn: undefined }) };
    const session = new ReplSession(flag ? interruptible(host, flag) : host, flag !== undefined && isTerminal(STDOUT));
    if (flag) serveTerminal(session, parentPort as MessagePort, flag);
    else servePipe(session);
    return session.hasFailed && !flag ? EXIT.failure : EXIT.success;
  });
}
