import type { Position } from '@odsl/syntax';
import type { DebugProtocol } from '@vscode/debugprotocol';

// The adapter speaks the protocol on the main thread, while the script runs on a worker. So the adapter always answers,
// and can end the script at any moment. This is what passes between the two.

/** The arguments of `launch`. */
export interface Launch {
  readonly program: string;
  /** The script as the editor has it, in place of the file. */
  readonly text?: string;
  /** A region's name, or its number. */
  readonly region?: string | number;
  /** The part of the text to run, as offsets in UTF-16 code units. */
  readonly selection?: { readonly start: number; readonly end: number };
  readonly cwd?: string;
  readonly store?: string;
  readonly now?: string;
  readonly stopOnEntry?: boolean;
  readonly noDebug?: boolean;
  /** Print a series or the like as a short table, and send its values in the event `odsl/table`. */
  readonly showsTables?: boolean;
}

export interface Breakpoint {
  readonly line: number;
  readonly condition: string | undefined;
}

export type Resumption = 'continue' | 'next' | 'stepIn' | 'stepOut';

/** A message from the adapter to the script that needs no answer. */
export type ControlMessage =
  | { readonly kind: 'breakpoints'; readonly path: string; readonly breakpoints: readonly Breakpoint[] }
  | { readonly kind: 'stopOnError'; readonly isOn: boolean }
  | { readonly kind: 'pause' }
  | { readonly kind: 'resume'; readonly how: Resumption };

/** A request of the protocol that only a paused script can answer. Its lines and columns count from 1. */
export interface Question {
  readonly kind: 'question';
  readonly id: number;
  readonly command: string;
  readonly args: unknown;
}

/** The body of the event `odsl/warning`. Its lines and columns count from 1, and `end` is just after the place. */
export interface RunWarning {
  readonly code: number;
  readonly message: string;
  readonly path: string;
  readonly start: Position;
  readonly end: Position;
}

/** The body of the event `odsl/table`. `json` is the list of the values, as the REST API would give it. */
export interface PrintedTable {
  /** The address that the output links to. It is the same for no two tables. */
  readonly uri: string;
  readonly names: readonly string[];
  readonly json: string;
}

export type Report =
  | { readonly kind: 'table'; readonly body: PrintedTable }
  | { readonly kind: 'output'; readonly body: DebugProtocol.OutputEvent['body'] }
  | { readonly kind: 'warning'; readonly body: RunWarning }
  | { readonly kind: 'plot'; readonly title: string; readonly html: string }
  | { readonly kind: 'stopped'; readonly reason: string; readonly text?: string | undefined }
  | { readonly kind: 'answer'; readonly id: number; readonly body?: unknown; readonly error?: string };

/** The indexes of two counters in the memory that both threads share. */
export const SIGNALS = {
  /** The number of messages that the adapter has sent. */
  sent: 0,
  /** The number of characters of output that the adapter has not yet sent to the editor. */
  backlog: 1,
} as const;
