import type { Host } from '@odsl/runtime';
import { defaultLocation, storeAt, type Store } from '@odsl/store';
import { sleep, STDERR, STDOUT, write } from './streams.js';
import { OdslError, parseDate } from '@odsl/model';
import { UsageError } from './exit.js';
import { scriptsBeside } from './scripts.js';
import { printChart } from './charts.js';
import { filesBeside } from './data-files.js';

/** The host of a script on the command line. `fixedTime` stops the clock. */
export function terminalHost(fixedTime: number | undefined, store: () => Store, script = '-'): Host {
  return {
    write: (text): void => {
      write(STDOUT, text);
    },
    log: (level, message): void => {
      write(level === 'debug' || level === 'info' ? STDOUT : STDERR, `${level.toUpperCase()} ${message}\n`);
    },
    plot: printChart,
    now: () => fixedTime ?? Date.now(),
    random: Math.random,
    sleep,
    files: filesBeside(script),
    scriptBeside: scriptsBeside(script),
    store,
    user: process.env.USER ?? process.env.USERNAME ?? '',
  };
}

/** Lends the store of `--store`, else of `ODSL_STORE`, else the nearest. It is looked for only if it is asked for. */
export function withStore<Result>(location: string | undefined, work: (open: () => Store) => Result): Result {
  let store: Store | undefined;
  try {
    return work(() => (store ??= storeAt(location ?? (process.env.ODSL_STORE || defaultLocation(process.cwd())))));
  } finally {
    store?.close();
  }
}

/** The time of `--now`, if it was given. */
export function fixedTimeOf(text: string | undefined): number | undefined {
  try {
    return text === undefined ? undefined : parseDate(text).time;
  } catch (error) {
    if (!(error instanceof OdslError)) throw error;
    throw new UsageError(`--now: ${error.message}`, 'Give an ISO date or time, such as 2024-07-08T16:23:07Z.');
  }
}
