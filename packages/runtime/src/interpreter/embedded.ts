import { isMissing, OdslError, quote, type Check } from '@odsl/model';
import { readOnly } from '@odsl/store';
import { Source, spanOf, walk, type ast } from '@odsl/syntax';
import { parseEmbedded } from '../declarations/embedded-syntax.js';
import type { Host } from '../declarations/host.js';
import { Failure } from '../failure.js';
import { constantNamed, FUNCTIONS } from '../library/functions.js';
import { outOfStack, problem, RUNTIME_LIMITS, RUNTIME_PROBLEMS } from '../problems.js';
import { defaultSettings } from '../settings.js';
import { describe, type Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Frame } from './frame.js';
import { Scope } from './scope.js';
import { Session } from './session.js';

// Expressions that a script gives as strings. Their errors point into the string.

/** Turns a failure inside the string back into an `OdslError`, which the caller then locates in the script. */
export function withEmbeddedErrors<Result>(source: Source, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    if (!(error instanceof Failure) || error.location.source !== source) throw error;
    throw OdslError.within(error.problem, error.location.span);
  }
}

export function evaluateText(text: string, scope: Scope, frame: Frame): Value {
  const source = new Source('expression', text);
  const evaluate = compileExpression(parseEmbedded(text), scope.withSource(source));
  const { session } = scope;
  // A large stack would take minutes to run out.
  if (session.callDepth >= RUNTIME_LIMITS.nestedCalls) throw outOfStack();
  session.callDepth++;
  try {
    return withEmbeddedErrors(source, () => evaluate(frame));
  } finally {
    session.callDepth--;
  }
}

function notAllowed(): never {
  const hint = 'A check uses `value` and fixed values. A smart expression may also read the store and the clock.';
  throw problem('badExpression', 'This expression cannot reach outside itself in that way', hint);
}

const NO_HOST: Host = {
  write: notAllowed,
  log: notAllowed,
  plot: notAllowed,
  now: notAllowed,
  random: notAllowed,
  sleep: notAllowed,
  store: notAllowed,
  user: '',
};

/**
 * A session for a saved expression, which may run whenever anyone reads the item. It has none of the script's variables
 * or settings. Its store is read-only, and the only files that it can reach are the scripts that it imports.
 */
export function sealedSession({ host, settings, derivation, warnings }: Session): Session {
  const limited: Host = {
    ...NO_HOST,
    now: () => host.now(),
    store: () => readOnly(host.store()),
    scriptBeside: host.scriptBeside,
    ...(host.checkpoint && { checkpoint: host.checkpoint }),
  };
  return new Session(limited, defaultSettings(settings.environment), derivation, warnings);
}

/** The only check that is a keyword rather than an expression. */
export const MISSING_CHECK = 'missing';

/** A check is kept with its series, so it cannot use the variables or functions of the script that added it. */
export function compileCheck(text: string): Check {
  if (text.trim().toLowerCase() === MISSING_CHECK) return { text: MISSING_CHECK, passes: (value) => !isMissing(value) };
  const tree = parseEmbedded(text);
  refuseFreeNames(tree);
  const source = new Source('check', text);
  const session = new Session(NO_HOST);
  const slot = session.globalSlot('value');
  const evaluate = compileExpression(tree, new Scope(session, source, []));
  return {
    text,
    passes: (value): boolean => {
      session.globals.slots[slot] = value;
      try {
        const result = withEmbeddedErrors(source, () => evaluate(session.globals));
        if (typeof result === 'boolean') return result;
        throw problem(
          'wrongType',
          `It gives ${describe(result)}, not true or false`,
          'Write a comparison, such as value > 0.',
        ).about(result);
      } catch (error) {
        if (!(error instanceof OdslError)) throw error;
        // A missing value has no type, so it simply fails a check that was written for text, without an error.
        if (isMissing(value)) return false;
        throw new OdslError(error, `In the check ${quote(text)}: ${error.message}`, error.hint).about(text);
      }
    },
  };
}

function refuseFreeNames(tree: ast.Expression): void {
  walk(tree, (node) => {
    if (node.$type !== 'Name') return true;
    const { name } = node;
    if (
      node.$containerProperty === 'callee' ? FUNCTIONS.has(name) : name === 'value' || constantNamed(name) !== undefined
    )
      return true;
    const hint =
      'A check is "missing", or a condition on `value` with fixed values and built-in functions, such as "value > 0".';
    throw new OdslError(RUNTIME_PROBLEMS.badExpression, `A check cannot use the name ${name}`, hint, spanOf(node));
  });
}
