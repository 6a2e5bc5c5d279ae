import { silencedBy } from '@odsl/syntax';
import type { Diagnostic } from './flow/diagnostic.js';
import type { Program } from './flow/program.js';

/** Drops the diagnostics that an `odsl-ignore` comment silences, at their own line or at a call that causes them. */
export function withoutSilenced(diagnostics: readonly Diagnostic[], { units, main }: Program): Diagnostic[] {
  const tests = new Map(units.map(({ source, comments }) => [source, silencedBy(comments, source)]));
  return diagnostics.filter(({ code, span, source = main.source, related = [] }) =>
    [{ source, span }, ...related].every((place) => !tests.get(place.source)?.(code, place.span.start)),
  );
}
