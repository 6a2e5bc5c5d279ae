import type { Problem } from '@odsl/model';
import type { Location } from '@odsl/runtime';
import type { Fix } from '@odsl/runtime/semantics';
import type { Source, Span } from '@odsl/syntax';
import type { Unit } from './program.js';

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

/** A diagnostic that may still be dropped or downgraded to a warning, with the facts needed to decide that. */
export interface PendingDiagnostic extends Diagnostic, Problem {
  /** Whether every run of the enclosing frame reaches the problem. */
  readonly isCertain: boolean;
  /** The number of enclosing conditions whose value is unknown, plus the number of earlier exits from the frame. */
  readonly conditionalDepth: number;
  /** For a diagnostic at a call: where the problem is inside the called function. */
  readonly origin?: Span | undefined;
  /** For a diagnostic that a call's arguments cause inside a function: the script that the function is in. */
  readonly unit?: Unit | undefined;
  /** Asked at the end of the script. It returns true if code further down has shown the diagnostic to be needless. */
  readonly isVoid?: (() => boolean) | undefined;
}

export const asWarning = (diagnostic: PendingDiagnostic): PendingDiagnostic =>
  diagnostic.severity === 'error' ? { ...diagnostic, severity: 'warning' } : diagnostic;
