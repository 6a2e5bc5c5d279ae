import { consumingColumns, divide, isArithmetic, power, type ArithmeticOperator } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { calculate } from '../operators/arithmetic.js';
import { isOrdering, NUMBER_TESTS, relation, type ComparisonOperator } from '../operators/comparison.js';
import { chainedComparison } from '../operators/masks.js';
import type { Settings } from '../settings.js';
import { binaryTrapsFor } from '../traps/operators.js';
import { hold, release } from '../values/container.js';
import { isMask, SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Execute, Frame } from './frame.js';
import { compileLogical } from './logic.js';
import type { Scope } from './scope.js';
import { TrapSite } from './trap-site.js';
import { compileStore, directSlotOf } from './variables.js';

const SAFE = Number.MAX_SAFE_INTEGER;

/**
 * `+`, `-`, `*` and `/` each get their own closure for two numbers, which the JavaScript engine can optimise. A left
 * operand that is not a number goes through `general`, which holds it while the right operand is evaluated.
 */
export function compileBinary(node: ast.Binary, scope: Scope): Evaluate {
  const { operator } = node;
  if (operator === 'and' || operator === 'or') return compileLogical(node, operator, scope);
  const [left, right] = [compileExpression(node.left, scope), compileExpression(node.right, scope)];
  const apply = compileOperator(node, scope);
  const general = (a: Value, frame: Frame): Value => {
    hold(a);
    const b = right(frame);
    release(a);
    return apply(a, b);
  };

  const [[leftSlots, leftSlot], [rightSlots, rightSlot]] = [
    directSlotOf(node.left, scope),
    directSlotOf(node.right, scope),
  ];
  switch (operator) {
    case '+':
      return (frame) => {
        const a = (leftSlots ?? frame.slots)[leftSlot] ?? left(frame);
        if (typeof a !== 'number') return general(a, frame);
        const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
        return typeof b === 'number' && Math.abs(a) + Math.abs(b) <= SAFE ? a + b : apply(a, b);
      };
    case '-':
      return (frame) => {
        const a = (leftSlots ?? frame.slots)[leftSlot] ?? left(frame);
        if (typeof a !== 'number') return general(a, frame);
        const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
        return typeof b === 'number' && Math.abs(a) + Math.abs(b) <= SAFE ? a - b : apply(a, b);
      };
    case '*':
      return (frame) => {
        const a = (leftSlots ?? frame.slots)[leftSlot] ?? left(frame);
        if (typeof a !== 'number') return general(a, frame);
        const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
        return typeof b === 'number' ? a * b : apply(a, b);
      };
    case '/':
      return (frame) => {
        const a = (leftSlots ?? frame.slots)[leftSlot] ?? left(frame);
        if (typeof a !== 'number') return general(a, frame);
        const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
        return typeof b === 'number' ? divide(a, b) : apply(a, b);
      };
    default: {
      const onNumbers = operator === '^' ? power : NUMBER_TESTS[operator];
      return (frame) => {
        const a = (leftSlots ?? frame.slots)[leftSlot] ?? left(frame);
        if (typeof a !== 'number') return general(a, frame);
        const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
        return onNumbers && typeof b === 'number' ? onNumbers(a, b) : apply(a, b);
      };
    }
  }
}

const calculateInPlace = (
  operator: ArithmeticOperator,
  a: Value,
  b: Value,
  memory: readonly (Float64Array | undefined)[],
  { rounding }: Settings,
): Value => consumingColumns(memory, () => calculate(operator, a, b, rounding));

export const isChainedComparison = ({ operator, left }: ast.Binary): boolean =>
  isOrdering(operator) && left.$type === 'Binary' && isOrdering(left.operator);

function compileOperator(node: ast.Binary, scope: Scope): (a: Value, b: Value) => Value {
  const { operator } = node;
  const { settings } = scope.session;
  const arithmetic = isArithmetic(operator) ? operator : undefined;
  const isChain = isChainedComparison(node);
  const [ownsLeft, ownsRight] = [node.left, node.right].map(isTemporary);
  let trapSite: TrapSite | undefined;
  return (a: Value, b: Value): Value => {
    try {
      const traps = binaryTrapsFor(operator, a, b);
      if (traps) (trapSite ??= new TrapSite(node, [node.left, node.right], scope)).watch(traps, [a, b]);
      if (isChain && isMask(a)) throw chainedComparison();
      if (!arithmetic) return relation(operator as ComparisonOperator, a, b);
      const left = ownsLeft && a instanceof SeriesValue ? a.reusableMemory : undefined;
      const right = ownsRight && b instanceof SeriesValue ? b.reusableMemory : undefined;
      return (left ?? right)
        ? calculateInPlace(arithmetic, a, b, [left, right], settings)
        : calculate(arithmetic, a, b, settings.rounding);
    } catch (error) {
      throw scope.site(node).locate(error);
    }
  };
}

/** A fast path for `total = total + …`, which most loops do: one closure is quicker than three. */
export function compileAccumulation({ target, value }: ast.Assignment, scope: Scope): Execute | undefined {
  if (
    value.$type !== 'Binary' ||
    value.operator !== '+' ||
    target.$type !== 'Name' ||
    value.left.$type !== 'Name' ||
    value.left.name !== target.name
  )
    return undefined;
  if (scope.references.has(target.name) || scope.override) return undefined;
  const [[home, slot], [rightSlots, rightSlot]] = [directSlotOf(target, scope), directSlotOf(value.right, scope)];
  const right = compileExpression(value.right, scope);
  const apply = compileOperator(value, scope);
  const general = compileStore(target.name, compileBinary(value, scope), scope);
  return (
    general &&
    ((frame): boolean => {
      const slots = (home ?? frame.slots) as (Value | undefined)[];
      const a = slots[slot];
      if (typeof a !== 'number') return general(frame);
      const b = (rightSlots ?? frame.slots)[rightSlot] ?? right(frame);
      slots[slot] = typeof b === 'number' && Math.abs(a) + Math.abs(b) <= SAFE ? a + b : hold(apply(a, b));
      return false;
    })
  );
}

/** Whether the node is an operator. A series that it gives is a new value that only the enclosing operator can see. */
export const isTemporary = (node: ast.Expression): boolean =>
  node.$type === 'Parenthesized' ? isTemporary(node.inner) : node.$type === 'Binary';
