import { CHOICE_TRAPS, chooseAtPoints, connect, MASK_TRAPS, negate } from '@odsl/runtime/semantics';
import { isTrue, type SeriesValue } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import { asWarning } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import { sampled } from '../flow/samples.js';
import { peek } from '../flow/variables.js';
import { join } from '../types/join.js';
import { isExact, isMaskType, NULL, ofKind, typeOfValue, UNKNOWN, UNKNOWN_SERIES, type Type } from '../types/type.js';
import { typeOf } from './expressions.js';
import { assuming, type Assumption } from './narrowing.js';
import { operate, operateOnPoints } from './operators.js';
import { checkTraps, evaluated } from './traps.js';

// Conditions, and the operators that take them: `and`, `or`, `not` and `? :`.

const ofTruth = (truth: boolean | undefined): Type => (truth === undefined ? ofKind('Boolean') : typeOfValue(truth));

/** A series that is not known to be a mask may still be one. */
const mayBeMask = ({ kind }: Type): boolean => !kind || kind === 'TimeSeries';

/** As a condition, a name that was never assigned is null. */
function testedType(flow: Flow, node: ast.Expression | undefined): Type {
  if (node?.$type === 'Parenthesized') {
    const inner = testedType(flow, node.inner);
    flow.remember(node, inner);
    return inner;
  }
  if (node?.$type !== 'Name' || !node.name) return typeOf(flow, node);
  const type = peek(flow, node.name);
  if (type) flow.notes?.type(node, type);
  flow.remember(node, type ?? NULL);
  return type ?? NULL;
}

/** Whether a condition of some type holds, or undefined if that is unknown. Reports a value that cannot be a condition. */
function truthOfType(flow: Flow, node: ast.Expression | undefined, type: Type): boolean | undefined {
  if (!node || type.mayBeUnset || !(isExact(type) || isMaskType(type))) return undefined;
  return flow.attemptAt(node, () => isTrue(flow.sandbox.standInsFor(type)[0] ?? null)).result;
}

export const truthOf = (flow: Flow, node: ast.Expression | undefined): boolean | undefined =>
  truthOfType(flow, node, testedType(flow, node));

/** Evaluates an operand that may be skipped, such as the right side of `and`, only on the paths that reach it. */
function evaluateIfReached<Result>(
  flow: Flow,
  isReached: boolean | undefined,
  assumption: Assumption,
  work: () => Result,
): Result | undefined {
  let result: Result | undefined;
  if (isReached) return work();
  if (isReached === false) {
    flow.visitUnreachable(work);
    return undefined;
  }
  const { diagnostics } = flow;
  const start = diagnostics.length;
  flow.rejoin([new Map(), flow.branch(() => (result = assuming(flow, [assumption], work)))]);
  // The operand may never be evaluated, so its errors become warnings.
  diagnostics.push(...diagnostics.splice(start).map(asWarning));
  return result;
}

export function logical(flow: Flow, node: ast.Binary): Type {
  const operator = node.operator === 'or' ? 'or' : 'and';
  const decisive = operator === 'or';
  const left = testedType(flow, node.left);
  if (isMaskType(left)) {
    const right = testedType(flow, node.right);
    checkTraps(flow, MASK_TRAPS, node, evaluated(flow, [node.left, node.right]));
    return operateOnPoints(flow, node, left, right.mayBeUnset ? UNKNOWN : right, (a, b) => connect(operator, a, b));
  }
  const first = truthOfType(flow, node.left, left);
  const right = evaluateIfReached(
    flow,
    first === undefined ? undefined : first !== decisive,
    [node.left, !decisive],
    () => {
      const type = testedType(flow, node.right);
      return { type, truth: isMaskType(type) ? undefined : truthOfType(flow, node.right, type) };
    },
  );
  if (!right) return ofTruth(first);
  const truth = right.truth === decisive ? decisive : first === undefined ? undefined : right.truth;
  const result = mayBeMask(left) || mayBeMask(right.type) ? UNKNOWN : ofTruth(truth);
  return sampled(flow, node, result, [left, right.type], ([a = null, b = null]) =>
    isTrue(a) === decisive ? decisive : isTrue(b),
  );
}

export function negation(flow: Flow, node: ast.Not): Type {
  const type = testedType(flow, node.operand);
  if (isMaskType(type)) return operate(flow, node, [type], negate);
  const truth = truthOfType(flow, node.operand, type);
  const result = mayBeMask(type) ? UNKNOWN : ofTruth(truth === undefined ? undefined : !truth);
  return sampled(flow, node, result, [type], ([value = null]) => negate(value));
}

export function conditional(flow: Flow, node: ast.Conditional): Type {
  const condition = testedType(flow, node.condition);
  if (isMaskType(condition))
    return chosenByMask(flow, condition, [typeOf(flow, node.whenTrue), typeOf(flow, node.whenFalse)], node);
  const truth = truthOfType(flow, node.condition, condition);
  const first = evaluateIfReached(flow, truth, [node.condition, true], () => typeOf(flow, node.whenTrue));
  const second = evaluateIfReached(flow, truth === undefined ? undefined : !truth, [node.condition, false], () =>
    typeOf(flow, node.whenFalse),
  );
  const either = first && second ? join(first, second) : (first ?? second ?? UNKNOWN);
  // With a mask the result would be a series. No mask can choose a value that a series cannot hold, such as a date.
  const fitsSeries =
    !either.kind || ['Number', 'String', 'Boolean', 'Null', 'TimeValue', 'TimeSeries'].includes(either.kind);
  return mayBeMask(condition) && fitsSeries ? join(either, UNKNOWN_SERIES) : either;
}

function chosenByMask(
  flow: Flow,
  mask: Type,
  [whenTrue, whenFalse]: readonly [Type, Type],
  node: ast.Conditional,
): Type {
  checkTraps(flow, CHOICE_TRAPS, node, evaluated(flow, [node.condition, node.whenTrue, node.whenFalse]));
  const [standIn] = flow.sandbox.standInsFor(mask);
  const chosen = operate(
    flow,
    node,
    [whenTrue, whenFalse],
    (a, b) => chooseAtPoints(standIn as SeriesValue, a, b),
    mask.hasCalendar === true,
  );
  return chosen.specimen ? chosen : UNKNOWN_SERIES;
}
