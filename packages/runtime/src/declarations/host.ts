import type { DataFile } from '@odsl/formats';
import type { Store } from '@odsl/store';
import type { Source } from '@odsl/syntax';
import type { Warning } from '../failure.js';
import type { Named } from '../printing/show.js';
import type { Context } from './context.js';
import type { Chart } from '../values/chart.js';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'fatal';

/** A message of the log as its line of output, and whether that goes where errors go. */
export const logLine = (level: LogLevel, message: string): { text: string; isError: boolean } => ({
  text: `${level.toUpperCase()} ${message}\n`,
  isError: level !== 'debug' && level !== 'info',
});

/** Gives the content of a file to a sink, a piece at a time. */
export type Content = (sink: (piece: string | Uint8Array) => void) => void;

export interface Files {
  /** Opens a path relative to the folder of the script `from`, or an http or https URL. */
  open(location: string, from: Source | undefined): DataFile;
  /** Writes a file whole or not at all. A relative path starts at the folder of the script that was started. */
  write(path: string, content: Content): void;
  /** Transforms an XML document with an XSLT stylesheet. */
  applyStylesheet(xml: string, xslt: string): string;
}

/** Everything in the outside world that a script can reach. */
export interface Host {
  /** Takes the script's output, in pieces that need not be whole lines. */
  write(text: string): void;
  log(level: LogLevel, message: string): void;
  /** Absent on a host that has no one to tell. */
  readonly warn?: (warning: Warning) => void;
  plot(chart: Chart): void;
  /** Is offered the values that are about to be printed. It returns true if it has shown them in a way of its own. */
  readonly display?: (values: readonly Named[], context: Context) => boolean;
  /** Milliseconds since 1970. */
  now(): number;
  /** A random number from 0 up to, but not including, 1. */
  random(): number;
  sleep(milliseconds: number): void;
  /** Called only when a script uses saved data. */
  store(): Store;
  /** Finds a script file by name, in the folder of the script `from`. Absent on a host that has no files. */
  readonly scriptBeside?: ((name: string, from: Source | undefined) => Source | undefined) | undefined;
  /** Absent on a host that has no access to files or the network. */
  readonly files?: Files;
  /** Called at each iteration of a loop and at each call. It may throw, to stop the script. */
  readonly checkpoint?: () => void;
  /** The user that the store records as the author of changes. */
  readonly user: string;
}
