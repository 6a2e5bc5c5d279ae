import { silencedBy } from '@odsl/syntax';
import type { Diagnostic } from './flow/diagnostic.js';
import type { Unit } from './flow/program.js';

/** Drops the diagnostics that an `odsl-ignore` comment silences. */
export function withoutSilenced(diagnostics: readonly Diagnostic[], { source, comments }: Unit): Diagnostic[] {
  const isSilenced = silencedBy(comments, source);
  return diagnostics.filter(({ code, span }) => !isSilenced(code, span.start));
}
