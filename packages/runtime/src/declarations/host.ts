import type { DataFile } from '@odsl/formats';
import type { Store } from '@odsl/store';
import type { Source } from '@odsl/syntax';
import type { Chart } from '../values/chart.js';

export type LogLevel = 'debug' | 'info' | 'warn' | 'error' | 'fatal';

export interface Files {
  /** A path from the folder of a script, or an http or https URL. */
  open(location: string, from: Source | undefined): DataFile;
  /** What an XSLT stylesheet makes of a document. */
  applyStylesheet(xml: string, xslt: string): string;
}

/** All that a script can reach of the outside world. */
export interface Host {
  /** Takes the script's output, in pieces that need not be whole lines. */
  write(text: string): void;
  log(level: LogLevel, message: string): void;
  plot(chart: Chart): void;
  /** Milliseconds since 1970. */
  now(): number;
  /** From 0 up to 1. */
  random(): number;
  sleep(milliseconds: number): void;
  /** Asked for only when a script uses saved data. */
  store(): Store;
  /** The script file of a name, beside another script. It is absent where there are no files. */
  readonly scriptBeside?: ((name: string, from: Source | undefined) => Source | undefined) | undefined;
  /** Absent where files and the network are out of reach. */
  readonly files?: Files;
  /** If there is one, it is called at each round of a loop and each call. It may throw, to stop the script. */
  readonly checkpoint?: () => void;
  /** Who changes are recorded as being by. */
  readonly user: string;
}
