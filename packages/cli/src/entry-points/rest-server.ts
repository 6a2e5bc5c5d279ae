import { fork } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { appendFileSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { startServer } from '@odsl/rest-api/server';
import { IN_MEMORY } from '@odsl/store';
import { EXIT, UsageError } from '../exit.js';
import { HOME } from '../home.js';
import { fixedTimeOf } from '../host/clock.js';
import { locationOf, withStore } from '../host/stores.js';
import { readTokens } from '../host/tokens.js';
import { errorCode, STDERR, STDOUT, write } from '../output/streams.js';
import { bundleEntry } from './bundle-entry.js';
import type { RespondJob } from './rest-worker.js';

// `odsl serve`.

export interface ServeOptions {
  readonly host: string;
  readonly port: number;
  readonly timeout: number;
  readonly maxBody: number;
  readonly workers: number;
  readonly tokens?: string;
  readonly accessLog?: string;
  readonly now?: string;
  readonly store?: string;
}

export const listen = bundleEntry(async (options: ServeOptions, version: string) => {
  const location = locationOf(options.store);
  // Several processes cannot share a store in memory.
  const scratch = location === IN_MEMORY ? mkdtempSync(join(tmpdir(), 'odsl-')) : undefined;
  try {
    await serveUntilSignalled(options, version, {
      command: 'respond',
      store: scratch ?? location,
      fixedTime: fixedTimeOf(options.now),
    });
    return EXIT.success;
  } finally {
    if (scratch) rmSync(scratch, { recursive: true, force: true });
  }
});

async function serveUntilSignalled(
  { host, port, timeout, maxBody, workers, tokens: tokensFile, accessLog }: ServeOptions,
  version: string,
  job: RespondJob,
): Promise<void> {
  const given = process.env.ODSL_TOKEN?.trim();
  if (given && /[^ -~]/.test(given))
    throw new UsageError('ODSL_TOKEN has a character that a header cannot hold', 'Keep to ASCII.');
  if (host === '') throw new UsageError('--host is empty', 'Give 0.0.0.0 to listen on every address.');
  withStore(job.store, (open) => open().read('', (view) => view.catalogue.ids('environment')));
  const named = tokensFile === undefined ? [] : readTokens(tokensFile);
  if (named.some(({ secret }) => secret === given))
    throw new UsageError('ODSL_TOKEN is also in the file of --tokens', 'Unset it, or take its line out.');
  const made = given || named.length > 0 ? undefined : randomBytes(24).toString('base64url');
  const own = given || made;
  const signalled = new Promise((resolve) => {
    for (const signal of ['SIGTERM', 'SIGINT']) process.once(signal, resolve);
  });
  const server = await startServer({
    host,
    port,
    tokens: [...named, ...(own ? [{ name: 'rest', secret: own, isReadOnly: false }] : [])],
    logAccess: accessLog === undefined ? undefined : accessLogAt(accessLog),
    version,
    workers,
    seconds: timeout,
    bodyBytes: Math.round(maxBody * 1e6),
    spawn: () => {
      const child = fork(join(HOME, 'rest-process.cjs'), {
        serialization: 'advanced',
        stdio: ['ignore', 'ignore', 'inherit', 'ipc'],
      });
      // The job is sent as a message, not as arguments: the store's address may hold a password, which `ps` would show.
      child.send(job);
      return child;
    },
    log: (message) => {
      write(STDERR, `odsl: ${message}\n`);
    },
  }).catch((error: unknown) => {
    const code = errorCode(error);
    throw /^E(ADDR|ACCES|NOTFOUND|AI_|INVAL)/.test(code ?? '')
      ? new UsageError(`Cannot listen on port ${port} of ${host} (${code})`, 'Choose another with --port or --host.')
      : error;
  });
  try {
    write(STDOUT, `${made ? `Token: ${made}\n` : ''}Listening on ${server.address}\n`);
    await signalled;
  } finally {
    await server.close();
  }
}

/** The file is opened for each line, so that it can be rotated. A log that fails is reported, and stops no request. */
function accessLogAt(path: string): (line: string) => void {
  const append = (text: string): void => {
    if (path === '-') write(STDOUT, text);
    else appendFileSync(path, text, { mode: 0o600 });
  };
  const reason = (error: unknown): string => `The access log cannot be written (${errorCode(error) ?? 'closed'})`;
  try {
    append('');
  } catch (error) {
    throw new UsageError(reason(error), 'Name a file in a folder that exists, or - for standard output.');
  }
  let isFailing = false;
  return (line) => {
    try {
      append(`${line}\n`);
      isFailing = false;
    } catch (error) {
      if (!isFailing) write(STDERR, `odsl: ${reason(error)}\n`);
      isFailing = true;
    }
  };
}
