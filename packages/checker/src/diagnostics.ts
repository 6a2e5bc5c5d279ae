import type { ProblemKind } from '@odsl/model';
import type { Span } from '@odsl/syntax';

/** An error fails if it is reached. A warning is only likely wrong, or does not run here. */
export type Severity = 'error' | 'warning' | 'hint';

/** Puts a text in the place of a span. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

export interface Diagnostic {
  readonly code: number;
  readonly severity: Severity;
  readonly message: string;
  readonly hint?: string | undefined;
  readonly span: Span;
  readonly fixes: readonly Fix[];
}

/** What only the checker reports. It gives any other fault the code that running it would. */
export const CHECKER_PROBLEMS = {
  mixedCalendars: {
    code: 8001,
    title: 'Warning: arithmetic on series of different calendars keeps only the indexes that both have.',
    example: 'print TimeSeries("MONTHLY") + TimeSeries("DAILY")',
  },
  mixedMeasures: {
    code: 8002,
    title: 'Warning: series in different currencies or units are added or subtracted.',
    example: 'a = TimeSeries("DAILY")\nb = a\na.units = "MWH"\nb.units = "THM"\nprint a - b',
  },
  unused: { code: 8003, title: 'Hint: a variable is assigned, but never read.', example: 'margin = 5' },
  unreachable: { code: 8004, title: 'Hint: a statement can never be reached.', example: 'return\nprint 1' },
  lostWrite: {
    code: 8005,
    title: 'Warning: an assignment changes the copy that a call gives, which is then lost.',
    example: 'rows = [{price: 1}]\nrows.subList(0, 1)[0].price = 3',
  },
} as const satisfies Record<string, ProblemKind>;
