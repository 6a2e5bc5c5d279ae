import { consumingColumns } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { chooseAtPoints, connect, negate } from '../operators/masks.js';
import { isTrue } from '../operators/truth.js';
import { CHOICE_TRAPS, MASK_TRAPS } from '../traps/operators.js';
import { hold, release } from '../values/container.js';
import { isMask, SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { isTemporary } from './binary.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Frame } from './frame.js';
import type { Scope } from './scope.js';
import { TrapSite } from './trap-site.js';
import { compilePeek } from './variables.js';

// Conditions, and the operators that take them: `and`, `or`, `not` and `? :`.

/** A name alone as a condition tests whether the variable exists, so an unassigned name is null, not an error. */
function compileTested(node: ast.Expression, scope: Scope): Evaluate {
  if (node.$type === 'Parenthesized') return compileTested(node.inner, scope);
  if (node.$type !== 'Name' || scope.override) return compileExpression(node, scope);
  const peek = compilePeek(node.name, scope);
  return (frame) => peek(frame) ?? null;
}

function truthOf(value: Value, node: ast.Expression, scope: Scope): boolean {
  if (typeof value === 'boolean') return value;
  return typeof value === 'object' ? scope.site(node).attempt(() => isTrue(value)) : isTrue(value);
}

export function compileCondition(node: ast.Expression, scope: Scope): (frame: Frame) => boolean {
  const evaluate = compileTested(node, scope);
  return (frame) => {
    const value = evaluate(frame);
    return typeof value === 'boolean' ? value : truthOf(value, node, scope);
  };
}

/** The right side is skipped if the left decides, which a mask never does. */
export function compileLogical(node: ast.Binary, operator: 'and' | 'or', scope: Scope): Evaluate {
  const [left, right] = [compileTested(node.left, scope), compileTested(node.right, scope)];
  const decisive = operator === 'or';
  const [ownsLeft, ownsRight] = [isTemporary(node.left), isTemporary(node.right)];
  const memoryOf = (isOwned: boolean, value: Value): Float64Array | undefined =>
    isOwned && value instanceof SeriesValue ? value.reusableMemory : undefined;
  const trapSite = new TrapSite(node, [node.left, node.right], scope);
  const onMasks = (a: Value, b: Value): Value => {
    trapSite.watch(MASK_TRAPS, [a, b]);
    return scope
      .site(node)
      .attempt(() => consumingColumns([memoryOf(ownsLeft, a), memoryOf(ownsRight, b)], () => connect(operator, a, b)));
  };
  return (frame) => {
    const a = left(frame);
    if (a === decisive) return a;
    if (typeof a === 'boolean') {
      const b = right(frame);
      return typeof b === 'boolean' ? b : isMask(b) ? onMasks(a, b) : truthOf(b, node.right, scope);
    }
    if (!isMask(a) && truthOf(a, node.left, scope) === decisive) return decisive;
    hold(a);
    const b = right(frame);
    release(a);
    return isMask(a) || isMask(b) ? onMasks(a, b) : truthOf(b, node.right, scope);
  };
}

export function compileNot({ operand }: ast.Not, scope: Scope): Evaluate {
  const evaluate = compileTested(operand, scope);
  return (frame) => {
    const value = evaluate(frame);
    return typeof value === 'boolean' ? !value : scope.site(operand).attempt(() => negate(value));
  };
}

export function compileConditional(node: ast.Conditional, scope: Scope): Evaluate {
  const condition = compileTested(node.condition, scope);
  const [whenTrue, whenFalse] = [compileExpression(node.whenTrue, scope), compileExpression(node.whenFalse, scope)];
  const trapSite = new TrapSite(node, [node.condition, node.whenTrue, node.whenFalse], scope);
  return (frame) => {
    const tested = condition(frame);
    if (!isMask(tested)) return truthOf(tested, node.condition, scope) ? whenTrue(frame) : whenFalse(frame);
    hold(tested);
    const [a, b] = [hold(whenTrue(frame)), whenFalse(frame)];
    [tested, a].forEach(release);
    trapSite.watch(CHOICE_TRAPS, [tested, a, b]);
    return scope.site(node).attempt(() => chooseAtPoints(tested, a, b));
  };
}
