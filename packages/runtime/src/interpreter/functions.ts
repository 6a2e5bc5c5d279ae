import type { OdslError } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { wrongCount } from '../declarations/overloads.js';
import { Failure } from '../failure.js';
import { problem, RUNTIME_LIMITS } from '../problems.js';
import { hold, release } from '../values/container.js';
import type { Value } from '../values/value.js';
import { Frame, type Evaluate, type Execute } from './frame.js';
import type { Scope } from './scope.js';
import { compilePlace, type Locate } from './targets.js';

/** A function that a script defined. */
export interface UserFunction {
  readonly node: ast.FunctionDefinition;
  readonly isByref: readonly boolean[];
  /** The number of its variables. */
  readonly slotCount: number;
  /** The slot of the variable named after the function, if the function sets its result by assigning to that name. */
  readonly resultSlot: number | undefined;
  readonly body: Execute;
}

export function compileUserCall(
  node: ast.Call,
  operands: readonly Evaluate[],
  scope: Scope,
): (callee: UserFunction, frame: Frame) => Value {
  const { session } = scope;
  const site = scope.site(node);
  // Which parameters are byref is known only once the callee is, so places are compiled when first needed.
  const places: Locate[] = [];

  function enter(callee: UserFunction, caller: Frame): Frame {
    if (callee.isByref.length !== operands.length) throw site.locate(countError(callee.node, operands.length));
    const frame = new Frame(new Array<Value | undefined>(callee.slotCount));
    for (let at = 0; at < operands.length; at++) {
      if (callee.isByref[at])
        frame.link(at, (places[at] ??= compilePlace(node.arguments[at] as ast.Expression, scope))(caller));
      else frame.slots[at] = hold((operands[at] as Evaluate)(caller));
    }
    if (session.callDepth < RUNTIME_LIMITS.nestedCalls) return frame;
    const message = `Calls nest more than ${RUNTIME_LIMITS.nestedCalls.toLocaleString('en')} deep`;
    throw site.locate(
      problem('tooManyCalls', message, `Check that ${callee.node.name} stops calling itself, or use a loop.`),
    );
  }

  return (callee, caller) => {
    const frame = enter(callee, caller);
    const { slots } = frame;
    session.callDepth++;
    try {
      callee.body(frame);
    } catch (thrown) {
      session.callDepth--;
      const error = site.locate(thrown);
      if (thrown instanceof Failure) thrown.callers.push({ name: callee.node.name, ...site.location });
      throw error;
    }
    session.callDepth--;
    for (let at = 0; at < slots.length; at++) release(slots[at]);
    if (frame.returned !== undefined) return frame.returned;
    return callee.resultSlot === undefined ? null : (slots[callee.resultSlot] ?? null);
  };
}

export function countError(node: ast.FunctionDefinition, given: number): OdslError {
  const hint = `Call it as ${node.name}(${node.parameters.map(({ name }) => name).join(', ')}).`;
  return wrongCount(node.name, [node.parameters.length], given, hint);
}
