import type { Source, Span } from '@odsl/syntax';

export interface Location {
  readonly source: Source;
  readonly span: Span;
}

/** A call that was under way. */
export interface Caller extends Location {
  readonly name: string;
}

/** A fault in a script, with its place. */
export class Failure extends Error {
  /** The innermost call comes first. */
  readonly callers: Caller[] = [];
  readonly code: number;
  readonly hint: string | undefined;

  constructor(
    { code, message, hint }: { code: number; message: string; hint?: string | undefined },
    readonly location: Location,
  ) {
    super(message);
    this.code = code;
    this.hint = hint;
  }
}
