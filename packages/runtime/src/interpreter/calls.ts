import { didYouMean, type OdslError } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { MethodDeclaration } from '../declarations/declaration.js';
import { memberNamed, type Member } from '../declared-types/schema.js';
import { absentFunction } from '../library/absent.js';
import { FUNCTIONS } from '../library/functions.js';
import { LOOKUP } from '../library/lookup.js';
import { findMethod, mayBeDeclared, mayChange } from '../library/members.js';
import { functionSynonym } from '../library/synonyms.js';
import { problem } from '../problems.js';
import { hold, release } from '../values/container.js';
import { ObjectValue } from '../values/object.js';
import type { Value } from '../values/value.js';
import { CallSite } from './call-site.js';
import { callMethod } from './declared-types.js';
import { compileExpression } from './expressions.js';
import type { Evaluate } from './frame.js';
import { compileUserCall } from './functions.js';
import { compileOperands, evaluateOperands } from './operands.js';
import { ElementPlace, TemporaryPlace } from './places.js';
import type { Scope } from './scope.js';
import { compilePlace, type Locate } from './targets.js';

export function compileCall(node: ast.Call, scope: Scope): Evaluate {
  const { callee } = node;
  if (callee.$type === 'Name') return compileFunctionCall(node, callee, scope);
  if (callee.$type !== 'Member') {
    return () => {
      throw scope.site(callee).locate(notCallable());
    };
  }
  if (mayChange(callee.name) || mayBeDeclared(callee.name)) {
    const locate = compileChangingCall(node, callee, scope);
    return (frame) => locate(frame).get();
  }
  const operands = compileOperands([callee.receiver, ...node.arguments], scope);
  const site = new CallSite(node, scope);
  return (frame) => {
    const args = operands(frame);
    const declared = declaredMethod(args[0] as Value, callee);
    if (declared)
      return scope
        .site(node)
        .attempt(() => callMethod(declared, new TemporaryPlace(args[0] as Value), args.slice(1), scope.session));
    return site.invoke(methodOf(args[0] as Value, callee, scope), args, frame);
  };
}

/**
 * Compiles a call of a method that may change its receiver or return one of its elements. The call evaluates to the
 * place of that receiver or element, so that a chained call can change it too.
 */
export function compileChangingCall(node: ast.Call, callee: ast.Member, scope: Scope): Locate {
  const locate = compilePlace(callee.receiver, scope);
  const operands = node.arguments.map((argument) => compileExpression(argument, scope));
  const site = new CallSite(node, scope);
  return (frame) => {
    const place = locate(frame);
    // Hold the arguments before making the receiver writable, so that `list.add(list)` adds the list as it was.
    const args: Value[] = [null];
    for (const operand of operands) args.push(hold(operand(frame)));
    const declared = declaredMethod(place.get(), callee);
    if (declared) {
      args.forEach(release);
      return new TemporaryPlace(
        scope.site(node).attempt(() => callMethod(declared, place, args.slice(1), scope.session)),
      );
    }
    const method = methodOf(place.get(), callee, scope);
    const receiver = (args[0] = method.changes ? place.own() : place.get());
    const result = site.invoke(method, args, frame);
    for (let at = 1; at < args.length; at++) release(args[at]);
    const key = method.keyOf?.(args, result);
    if (key !== undefined) return new ElementPlace(place, key, scope.site(node), scope.session);
    if (!method.changes) return new TemporaryPlace(result);
    if (result !== receiver) place.set(result);
    return place;
  };
}

function declaredMethod(receiver: Value, { name }: ast.Member): (Member & { role: 'method' }) | undefined {
  const member = receiver instanceof ObjectValue ? memberNamed(receiver, name, LOOKUP) : undefined;
  return member?.role === 'method' ? member : undefined;
}

function methodOf(receiver: Value, callee: ast.Member, scope: Scope): MethodDeclaration {
  try {
    return findMethod(receiver, callee.name);
  } catch (error) {
    throw scope.wordSite(callee).locate(error);
  }
}

/** A script's own function wins over a built-in, so that a new built-in never breaks a script. */
function compileFunctionCall(node: ast.Call, callee: ast.Name, scope: Scope): Evaluate {
  const binding = scope.session.functionBinding(callee.name);
  const builtIn = FUNCTIONS.get(callee.name);
  const operands = node.arguments.map((argument) => compileExpression(argument, scope));
  const callUserFunction = compileUserCall(node, operands, scope);
  const evaluateAll = evaluateOperands(node.arguments, operands);
  const site = new CallSite(node, scope);
  return (frame) => {
    if (binding.current) return callUserFunction(binding.current, frame);
    if (builtIn) return site.invoke(builtIn, evaluateAll(frame), frame);
    throw scope.site(callee).locate(unknownFunction(callee.name, scope.session.functionNames()));
  };
}

export function unknownFunction(name: string, defined: Iterable<string>): OdslError {
  const hint =
    functionSynonym(name) ?? didYouMean(name, [...defined, ...FUNCTIONS.keys()]) ?? 'Define it with `function`.';
  return absentFunction(name) ?? problem('unknownFunction', `There is no function named ${name}`, hint);
}

export const notCallable = (): OdslError =>
  problem(
    'wrongType',
    'This cannot be called',
    'Only a function or a method can be called. To multiply, write `*` before the bracket.',
  );
