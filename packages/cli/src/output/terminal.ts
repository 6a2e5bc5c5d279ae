import { isatty, WriteStream } from 'node:tty';

// An editor can run the REPL over pipes, and show it in a terminal of its own. It says so by setting this variable to
// the terminal's width. It then sends keys as they are typed, and each new width as a message.
const HOSTED_COLUMNS = 'ODSL_TERMINAL_COLUMNS';

export const isHostedTerminal = Boolean(process.env[HOSTED_COLUMNS]);

export const isTerminal = (descriptor: number): boolean => isHostedTerminal || isatty(descriptor);

const streams = new Map<number, WriteStream | undefined>();

/** A worker's `process.stdout` knows nothing of the terminal, so each thread opens it for itself. */
export function terminalStream(descriptor: number): WriteStream | undefined {
  if (!streams.has(descriptor)) streams.set(descriptor, isatty(descriptor) ? new WriteStream(descriptor) : undefined);
  return streams.get(descriptor);
}

/** The terminal's current width, if the descriptor is a terminal. */
export function columnsOf(descriptor: number): number | undefined {
  if (isHostedTerminal) return Number(process.env[HOSTED_COLUMNS]);
  return isatty(descriptor) ? new WriteStream(descriptor).columns : undefined;
}

/**
 * Keeps `process.stdout.columns`, which the line editor reads, at the width of the editor's terminal. Ends the process
 * if the editor disconnects.
 */
export function followHostedTerminal(): void {
  const resize = (columns: unknown): void => {
    process.env[HOSTED_COLUMNS] = String(columns);
    process.stdout.columns = Number(columns);
    process.stdout.emit('resize');
  };
  resize(process.env[HOSTED_COLUMNS]);
  process.on('message', resize).on('disconnect', () => process.kill(process.pid, 'SIGKILL'));
  process.channel?.unref();
}
