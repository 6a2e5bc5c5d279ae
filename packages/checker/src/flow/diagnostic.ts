import type { Span } from '@odsl/syntax';

/** An error marks code that fails if it is reached. A warning marks code that is probably wrong, or unsupported. */
export type Severity = 'error' | 'warning' | 'hint';

/** A quick fix, which replaces `span` with `text`. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

/** A problem as the checker reports it. */
export interface Diagnostic {
  readonly code: number;
  readonly severity: Severity;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly span: Span;
  readonly fixes: readonly Fix[];
  /** Set if it marks code that does nothing, which an editor fades. */
  readonly isUnnecessary?: true | undefined;
}

export const changeTo = (text: string, span: Span): Fix => ({ title: `Change to ${text}`, span, text });
