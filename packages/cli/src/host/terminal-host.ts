import { logLine, type Host } from '@odsl/runtime';
import type { Store } from '@odsl/store';
import { printChart } from '../output/charts.js';
import { printErrors } from '../output/report.js';
import { sleep, STDERR, STDOUT, write } from '../output/streams.js';
import { filesBeside } from './data-files.js';
import { scriptsBeside } from './scripts.js';

/** The author of the changes that a command makes. */
export const userName = (): string => process.env.USER ?? process.env.USERNAME ?? '';

/** The host of a script on the command line. `fixedTime` stops the clock. */
export function terminalHost(fixedTime: number | undefined, store: () => Store, script = '-'): Host {
  return {
    write: (text): void => {
      write(STDOUT, text);
    },
    log: (level, message): void => {
      const { text, isError } = logLine(level, message);
      write(isError ? STDERR : STDOUT, text);
    },
    warn: (warning): void => {
      printErrors([{ ...warning, severity: 'warning' }]);
    },
    plot: printChart,
    now: () => fixedTime ?? Date.now(),
    random: Math.random,
    sleep,
    files: filesBeside(script),
    scriptBeside: scriptsBeside(script),
    store,
    user: userName(),
  };
}
