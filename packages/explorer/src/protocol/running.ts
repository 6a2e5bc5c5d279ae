import type { ChartPage } from './tables.js';

/** A script as the editor has it. */
export interface ScriptText {
  readonly name: string;
  readonly text: string;
}

/** What to run. A selection is in UTF-16 code units, and an empty one means the statement at the cursor. */
export type ScriptPart =
  | { readonly kind: 'file' }
  | { readonly kind: 'region'; readonly number: number }
  | { readonly kind: 'selection'; readonly start: number; readonly end: number };

/** Where the statements of a part lie. Lines count from 1. */
export interface Located {
  /** Set if it has a syntax error, so that none of it can run. */
  readonly hasErrors: boolean;
  readonly firstLine: number;
  /** The last line of each statement, where its result is shown, or else the line of the first syntax error. */
  readonly lastLines: readonly number[];
  /** The offset of the statement after the part, if there is one. */
  readonly next: number | undefined;
}

/** What is known of a value at a glance. A field is absent if it does not apply. */
export interface Description {
  readonly type: string;
  /** The value itself if it is short, or else its size. */
  readonly text: string;
  readonly calendar?: string | undefined;
  readonly span?: string | undefined;
  readonly units?: string | undefined;
  readonly isPlottable: boolean;
  readonly hasMembers: boolean;
}

export interface Variable extends Description {
  readonly name: string;
}

export interface RunResult {
  readonly outcome: 'finished' | 'failed' | 'stopped';
  readonly variables: readonly Variable[];
}

export type Position = Record<'line' | 'column', number>;

/** An error or a warning of a run. Lines and columns count from 1, and `end` is just after the place. */
export interface RunProblem {
  readonly code: number;
  readonly message: string;
  readonly path: string;
  readonly start: Position;
  readonly end: Position;
}

/** What a run says while it goes on. */
export type RunEvent =
  | { readonly kind: 'started' }
  | { readonly kind: 'text'; readonly text: string; readonly isError?: boolean }
  /** A short table. `printed` is the id by which all its rows are opened. */
  | { readonly kind: 'table'; readonly text: string; readonly title: string; readonly printed: number }
  | { readonly kind: 'error' | 'warning'; readonly text: string; readonly problem: RunProblem }
  | ({ readonly kind: 'chart' } & ChartPage)
  /** `statement` is an index into `Located.lastLines`. */
  | { readonly kind: 'result'; readonly statement: number; readonly text: string; readonly isError?: boolean };

/** A piece of the output view. A click on its link sends the link's `id` back. */
export interface OutputEntry {
  readonly style: 'text' | 'error' | 'warning' | 'heading' | 'status';
  readonly text: string;
  readonly link?: { readonly label: string; readonly id: number } | undefined;
}
