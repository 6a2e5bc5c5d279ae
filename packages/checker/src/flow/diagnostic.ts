import type { Location } from '@odsl/runtime';
import type { Fix } from '@odsl/runtime/semantics';
import type { Source, Span } from '@odsl/syntax';

/** An error marks code that fails if it is reached. A warning marks code that is probably wrong, or unsupported. */
export type Severity = 'error' | 'warning' | 'hint';

export type { Fix };

/** Another place that explains a diagnostic, such as the call whose arguments cause it. */
export interface Related extends Location {
  readonly message: string;
}

/** A problem as the checker reports it. */
export interface Diagnostic {
  readonly code: number;
  readonly severity: Severity;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly span: Span;
  /** The imported script that `span` and the fixes lie in, if they are not in the script that is checked. */
  readonly source?: Source | undefined;
  readonly related?: readonly Related[] | undefined;
  readonly fixes: readonly Fix[];
  /** Set if it marks code that does nothing, which an editor fades. */
  readonly isUnnecessary?: true | undefined;
}

export const changeTo = (text: string, span: Span): Fix => ({ title: `Change to ${text}`, span, text });
