import type { Problem } from '@odsl/model';
import type { Source, Span } from '@odsl/syntax';

export interface Location {
  readonly source: Source;
  readonly span: Span;
}

/** A function call that was in progress when a failure happened: one frame of its stack trace. */
export interface Caller extends Location {
  readonly name: string;
}

/** A problem that stopped a script, with its place. */
export class Failure extends Error {
  /** The innermost call comes first. */
  readonly callers: Caller[] = [];
  readonly code: number;
  readonly hint: string | undefined;

  constructor(
    readonly problem: Problem,
    readonly location: Location,
  ) {
    super(problem.message);
    ({ code: this.code, hint: this.hint } = problem);
  }
}

/** A problem that a run reports, and then goes on. */
export interface Warning extends Pick<Problem, 'code' | 'message' | 'hint'> {
  readonly location: Location;
}
