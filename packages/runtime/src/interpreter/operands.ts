import { walk, type ast } from '@odsl/syntax';
import { hold, release } from '../values/container.js';
import type { Value } from '../values/value.js';
import { compileExpression } from './expressions.js';
import type { Evaluate, Frame } from './frame.js';
import type { Scope } from './scope.js';

/** Whether evaluating an expression could change a variable. */
export function hasCall(node: ast.Expression): boolean {
  let found = false;
  walk(node, ({ $type }) => !(found ||= $type === 'Call'));
  return found;
}

export function compileOperands(nodes: readonly ast.Expression[], scope: Scope): (frame: Frame) => Value[] {
  return evaluateOperands(
    nodes,
    nodes.map((node) => compileExpression(node, scope)),
  );
}

/** Evaluates operands in order. Each is held meanwhile, so that a call in a later operand cannot change its value. */
export function evaluateOperands(
  nodes: readonly ast.Expression[],
  operands: readonly Evaluate[],
): (frame: Frame) => Value[] {
  const needsHolding = nodes.slice(1).some(hasCall);
  return (frame) => {
    const values: Value[] = [];
    for (const operand of operands) values.push(needsHolding ? hold(operand(frame)) : operand(frame));
    if (needsHolding) values.forEach(release);
    return values;
  };
}

/** The name of the variable or property that an expression reads. */
export const nameOf = (node: ast.Expression | undefined): string | undefined =>
  node?.$type === 'Name' || node?.$type === 'Member' ? node.name : undefined;
