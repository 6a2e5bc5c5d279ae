import type { ast } from '@odsl/syntax';
import { mayAliasReceiver } from '../library/members.js';
import { compileChangingCall } from './calls.js';
import { compileExpression, isLag } from './expressions.js';
import type { Frame } from './frame.js';
import { ElementPlace, PropertyPlace, TemporaryPlace, type Place } from './places.js';
import type { Scope } from './scope.js';
import { compileVariablePlace } from './variables.js';

export type Locate = (frame: Frame) => Place;

export const LOST_WRITE = {
  message: 'This assignment changes a copy, which is then lost',
  hint: 'Assign the result of the call to a variable first, or reach the item with [ ].',
};

/** The call in an assignment's target that gives a copy, as in `rows.subList(0, 1)[0].price = 3`. */
export function copyingCallIn(target: ast.Expression): ast.Call | undefined {
  if (target.$type === 'Member' || target.$type === 'Index') return copyingCallIn(target.receiver);
  if (target.$type !== 'Call') return undefined;
  const { callee } = target;
  return callee.$type === 'Member' && mayAliasReceiver(callee.name) ? copyingCallIn(callee.receiver) : target;
}

/**
 * Compiles an expression as something to write to or through. Its indexes and calls are evaluated once. On the left
 * of `=`, `ts[-1]` is taken as a bad index, since a write to the lagged series would be lost.
 */
export function compilePlace(node: ast.Expression, scope: Scope, isAssigned = false): Locate {
  if (node.$type === 'Name') return compileVariablePlace(node.name, scope.site(node), scope);
  if (node.$type === 'Parenthesized') return compilePlace(node.inner, scope, isAssigned);
  if (node.$type === 'Member') {
    const parent = compilePlace(node.receiver, scope, isAssigned);
    const site = scope.wordSite(node);
    return (frame) => new PropertyPlace(parent(frame), node.name, scope.session, site);
  }
  if (node.$type === 'Index' && (isAssigned || !isLag(node))) {
    const parent = compilePlace(node.receiver, scope, isAssigned);
    const key = compileExpression(node.index, scope);
    const site = scope.site(node.index);
    return (frame) => new ElementPlace(parent(frame), key(frame), site, scope.session);
  }
  if (node.$type === 'Call' && node.callee.$type === 'Member' && mayAliasReceiver(node.callee.name))
    return compileChangingCall(node, node.callee, scope);
  const evaluate = compileExpression(node, scope);
  return (frame) => new TemporaryPlace(evaluate(frame));
}
