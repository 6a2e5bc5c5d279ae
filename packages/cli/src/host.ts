import type { Host } from '@odsl/runtime';
import { sleep, STDERR, STDOUT, write } from './streams.js';

/** The host of a script on the command line. `fixedTime` stops the clock. */
export function terminalHost(fixedTime: number | undefined): Host {
  return {
    write: (text): void => {
      write(STDOUT, text);
    },
    log: (level, message): void => {
      write(level === 'debug' || level === 'info' ? STDOUT : STDERR, `${level.toUpperCase()} ${message}\n`);
    },
    now: () => fixedTime ?? Date.now(),
    random: Math.random,
    sleep,
  };
}
