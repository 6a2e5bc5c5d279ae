import { Moment } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { mayAliasReceiver } from '../library/members.js';
import { WRITE_TRAPS } from '../traps/operators.js';
import { compileChangingCall } from './calls.js';
import { compileExpression, isLag } from './expressions.js';
import type { Frame } from './frame.js';
import { ElementPlace, PropertyPlace, TemporaryPlace, type Place } from './places.js';
import type { Scope } from './scope.js';
import { TrapSite } from './trap-site.js';
import { compileVariablePlace } from './variables.js';

export type Locate = (frame: Frame) => Place;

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
    const trapSite = new TrapSite(node, [node.receiver, node.index], scope);
    return (frame) => {
      const [owner, given] = [parent(frame), key(frame)];
      // Only a date can be a trap here, and looking up the owner takes time.
      const isDate =
        given instanceof Moment
          ? typeof given.writtenIn === 'string'
          : typeof given === 'string' && given.charAt(4) === '-';
      if (isDate) trapSite.watch(WRITE_TRAPS, [owner.get(), given]);
      return new ElementPlace(owner, given, site, scope.session);
    };
  }
  if (node.$type === 'Call' && node.callee.$type === 'Member' && mayAliasReceiver(node.callee.name))
    return compileChangingCall(node, node.callee, scope);
  const evaluate = compileExpression(node, scope);
  return (frame) => new TemporaryPlace(evaluate(frame));
}
