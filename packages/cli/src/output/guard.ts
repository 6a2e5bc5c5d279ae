import { OdslError } from '@odsl/model';
import { EXIT, UsageError, type ExitStatus, type Outcome } from '../exit.js';
import { escapeControlCharacters, painterFor, type Paint } from './report.js';
import { withoutPasswords } from './secrets.js';
import { ClosedPipe, errorCode, STDERR, write } from './streams.js';

/** Runs a command and turns any exception into a message and an exit status, so no user sees a stack trace. */
export async function guarded(action: () => Outcome): Promise<ExitStatus> {
  try {
    return await action();
  } catch (error) {
    return exitStatusAfter(error);
  }
}

/** Reports an exception that ends the command. */
export function exitStatusAfter(error: unknown): ExitStatus {
  if (error instanceof ClosedPipe) return EXIT.success;
  printError(error);
  return error instanceof UsageError ? EXIT.usage : EXIT.failure;
}

/** Formats an error that has no location in a script. */
export function formatError(error: unknown, paint: Paint): string {
  const [message, hint] = explain(error);
  return `odsl: ${paint('error', 'error:')} ${escapeControlCharacters(withoutPasswords(message))}\n${hint ? `  ${escapeControlCharacters(hint)}\n` : ''}`;
}

/** An error that has no location in a script, as sentences for a window. */
export function errorSentences(error: unknown): string {
  const parts = error instanceof OdslError ? [error.message, error.hint] : explain(error);
  return withoutPasswords(parts.filter(Boolean).join('. '));
}

function printError(error: unknown): void {
  try {
    write(STDERR, formatError(error, painterFor(STDERR)));
  } catch {
    // Standard error is closed too, so only the exit status can report the error.
  }
}

function explain(error: unknown): [message: string, hint: string | undefined] {
  if (error instanceof UsageError) return [error.message, error.hint];
  if (error instanceof OdslError) return [`[${error.code}] ${error.message}`, error.hint];
  if (errorCode(error) === 'ENOSPC')
    return ['The output could not be written: the disk is full', 'Free some space, and run it again.'];
  const detail = error instanceof Error ? (process.env.ODSL_DEBUG ? error.stack : error.message) : String(error);
  return [
    `Internal error: ${detail}`,
    'This is a fault of odsl, not of your script. Set ODSL_DEBUG=1 for the details to report.',
  ];
}
