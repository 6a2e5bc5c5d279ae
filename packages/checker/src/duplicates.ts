import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import type { Diagnostic, PendingDiagnostic } from './flow/diagnostic.js';
import { faultyLineAt, type Unit } from './flow/program.js';

/** An error before a warning, and what holds for any call of a function before what one call causes. */
const rankOf = ({ severity, unit }: PendingDiagnostic): number => (severity === 'error' ? 0 : unit ? 2 : 1);

const isTrap = ({ code }: PendingDiagnostic): boolean => Math.trunc(code / 1000) === 8;

/** Keeps the best diagnostic of each position, and beside it one for each trap there. */
function bestOfEachPlace(pending: readonly PendingDiagnostic[], main: Unit): PendingDiagnostic[] {
  const byPlace = new Map<string | number, PendingDiagnostic>();
  for (const diagnostic of pending) {
    const { span, code, unit = main } = diagnostic;
    if (faultyLineAt(unit, span.start) || diagnostic.isVoid?.()) continue;
    const place =
      unit === main && !isTrap(diagnostic)
        ? span.start
        : `${unit.source.name} ${span.start} ${isTrap(diagnostic) ? code : ''}`;
    const other = byPlace.get(place);
    if (!other || rankOf(diagnostic) < rankOf(other)) byPlace.set(place, diagnostic);
  }
  return [...byPlace.values()];
}

/** Reports each mistake once, though loops and calls find it several times, and it may have consequences. */
export function withoutDuplicates(pending: readonly PendingDiagnostic[], main: Unit): Diagnostic[] {
  const all = bestOfEachPlace(pending, main);
  const reported = new Set<string>();
  // A variable that holds malformed text (the codes 3xxx) fails at every use, so only the first use is reported.
  const isRepeat = ({ code, severity, subjects = [], span, unit = main }: PendingDiagnostic): boolean => {
    if (Math.trunc(code / 1000) !== 3) return false;
    const text = unit.source.text.slice(span.start, span.end);
    if (!/^\w+$/.test(text) || /["'`]/.test(unit.source.text.charAt(span.start - 1))) return false;
    const key = JSON.stringify([severity, text, code, subjects.map(({ value }) => typeof value === 'string' && value)]);
    return reported.size === reported.add(key).size;
  };
  // A call's error is dropped if it is also reported inside the function, for any call.
  const ownPlaces = new Set(all.flatMap((each) => (each.unit || isTrap(each) ? [] : each.span.start)));
  // The warning that a property is null says no more than the error that the null causes.
  const causesError = ({ code, severity, span, unit, fixes }: PendingDiagnostic): boolean =>
    severity === 'warning' &&
    code === RUNTIME_PROBLEMS.unknownMember.code &&
    fixes.length === 0 &&
    (unit ?? main) === main &&
    all.some(
      (error) =>
        error.severity === 'error' &&
        (error.origin ?? error.span).start <= span.start &&
        span.end <= (error.origin ?? error.span).end,
    );
  return all
    .filter((each) => !isRepeat(each) && !(each.origin && ownPlaces.has(each.origin.start)) && !causesError(each))
    .map(({ code, severity, message, hint, span, fixes, related, unit = main }) => ({
      code,
      severity,
      message,
      hint,
      span,
      fixes,
      related,
      source: unit === main ? undefined : unit.source,
    }));
}
