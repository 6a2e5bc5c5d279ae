import { typeNameOf } from '@odsl/runtime/semantics';
import type { Kind } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { kindFactsOf, type KindFact } from '../flow/guards.js';
import { peek, variablePlace } from '../flow/variables.js';
import { STAND_INS } from '../types/stand-ins.js';
import { ofKind, UNKNOWN } from '../types/type.js';

/** A condition, and whether it is true on the path at hand. */
export type Assumption = readonly [condition: ast.Expression | undefined, holds: boolean];

const KINDS = Object.keys(STAND_INS) as Kind[];

/**
 * Gives a variable the type that a test such as `typeOf(x) == "List"` has shown it to have. Returns a function that
 * gives it its old type again, unless it has been assigned since.
 */
function narrow(flow: Flow, { name, word, holds }: KindFact): (() => void) | undefined {
  const { links, locals } = flow.frame;
  // In a block such as `object as`, setting a name would make it a property.
  const type = links.has(name) && !locals.has(name) ? undefined : peek(flow, name);
  const hasWord = (kind: Kind): boolean => typeNameOf(flow.sandbox.standInsFor({ kind })[0] ?? null) === word;
  if (!type || type.mayBeUnset || (type.kind ? hasWord(type.kind) === holds : !holds)) return undefined;
  // Several kinds go by the word "Object". A variable that is passed by reference is the caller's, so it is only forgotten.
  const kind = holds && word !== 'Object' && !links.has(name) ? KINDS.find((each) => each === word) : undefined;
  const [place, narrowed] = [variablePlace(flow, { $type: 'Name', name } as ast.Name), { ...(kind && ofKind(kind)) }];
  place.set(narrowed);
  return () => {
    if (peek(flow, name) === narrowed) place.set(type);
  };
}

function pushGuard(flow: Flow, [node, holds]: Assumption): void {
  flow.guard = { node, condition: node ? flow.lastTypeOf(node) : UNKNOWN, holds, outer: flow.guard };
}

/** Checks code that is reached only if some conditions of unknown value are as assumed. Call it within a branch. */
export function assuming<Result>(flow: Flow, assumptions: readonly Assumption[], work: () => Result): Result {
  const outer = flow.guard;
  const undoings = assumptions.flatMap(([condition, holds]) => {
    pushGuard(flow, [condition, holds]);
    return kindFactsOf(condition, holds).map((fact) => narrow(flow, fact));
  });
  const result = work();
  for (const undo of undoings.reverse()) undo?.();
  flow.guard = outer;
  return result;
}

/**
 * After an `if` of which some branches have ended, as by a `return`, the rest of the block assumes what all the others do.
 */
export function narrowAfterExits(
  flow: Flow,
  [first = [], ...others]: readonly (readonly Assumption[])[],
  isUnchanged: (name: string) => boolean,
): void {
  const shared = first.filter(([condition, holds]) =>
    others.every((each) => each.some(([other, truth]) => other === condition && truth === holds)),
  );
  for (const assumption of shared) pushGuard(flow, assumption);
  for (const fact of shared.flatMap(([condition, holds]) => kindFactsOf(condition, holds)))
    if (isUnchanged(fact.name)) narrow(flow, fact);
}
