import type { Span } from '@odsl/syntax';

/** An error fails if it is reached. A warning is only likely wrong, or does not run here. */
export type Severity = 'error' | 'warning' | 'hint';

/** Puts a text in the place of a span. */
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
