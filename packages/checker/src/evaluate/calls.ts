import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { declaredMembers, FUNCTIONS, methodsNamed } from '@odsl/runtime/library';
import {
  findMethod,
  mayAliasReceiver,
  mayBeDeclared,
  mayChange,
  methodCountError,
  notCallable,
  unknownFunction,
} from '@odsl/runtime/semantics';
import { spanOf, spanOfWord, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Place } from '../flow/frame.js';
import { forgetEverything, isInFaultyText, severityOfUnknown } from '../flow/variables.js';
import { UNKNOWN, widen, type Type } from '../types/type.js';
import { invoke } from './built-ins.js';
import { typeOf } from './expressions.js';
import { callFunction, forgetFunctionEffects, skipCall } from './functions.js';
import { placeOf, temporary } from './places.js';
import type { Operand } from './series.js';

const operandsOf = (flow: Flow, node: ast.Call): Operand[] =>
  node.arguments.map((each) => ({ node: each, type: typeOf(flow, each) }));

/** Checks a call. A method that changes its receiver returns the receiver's place, so such calls can be chained. */
export function call(flow: Flow, node: ast.Call): Place {
  const { callee } = node;
  if (callee.$type === 'Name') return temporary(callByName(flow, node, callee));
  if (callee.$type === 'Member') return callMethod(flow, node, callee);
  flow.reportAt(callee, notCallable());
  return temporary(UNKNOWN);
}

function callByName(flow: Flow, node: ast.Call, callee: ast.Name): Type {
  const { name } = callee;
  const { program } = flow;
  const [own, builtIn] = [program.functionNamed(name), FUNCTIONS.get(name)];
  // An imported function overrides a built-in only after its import statement.
  if (own && (own.unit === program.main || !builtIn)) return callFunction(flow, node, own);
  if (program.functions.has(name) || isInFaultyText(flow, name)) return skipCall(flow, node);
  if (!builtIn && program.isIncomplete) {
    skipCall(flow, node);
    forgetEverything(flow);
    return UNKNOWN;
  }
  const operands = operandsOf(flow, node);
  if (builtIn?.usesVariables === 'changes') forgetEverything(flow);
  if (builtIn) return invoke(flow, node, builtIn, operands);
  const error = unknownFunction(name, program.functions.keys());
  flow.report(
    spanOf(callee),
    error,
    error.code === RUNTIME_PROBLEMS.unknownFunction.code ? severityOfUnknown(flow) : undefined,
  );
  return UNKNOWN;
}

function callMethod(flow: Flow, node: ast.Call, callee: ast.Member): Place {
  const isChanging = mayChange(callee.name) || mayBeDeclared(callee.name);
  const isPlace = isChanging || mayAliasReceiver(callee.name);
  const place = isPlace ? placeOf(flow, callee.receiver) : temporary(typeOf(flow, callee.receiver));
  /** The result of a method such as `get`. A write to it changes the receiver in a way that is not tracked. */
  const elementPlace = (type: Type): Place => ({
    get: () => type,
    set: (): void => {
      flow.withoutReporting(() => {
        place.set(widen(place.get()));
      });
    },
  });
  const operands = operandsOf(flow, node);
  const receiver = place.get();
  if (!receiver.kind || !callee.name) {
    if (isChanging) place.set(UNKNOWN);
    const builtIns = methodsNamed(callee.name);
    if (builtIns.some(({ runsScriptCode }) => runsScriptCode) || flow.program.methods.has(callee.name))
      forgetFunctionEffects(flow);
    // A method of the vendor's platform, such as a workflow's `run`, may fill in an object that it is given.
    for (const each of builtIns.length === 0 ? operands : [])
      if (each.node.$type === 'Name' && each.type.kind === 'Object') placeOf(flow, each.node).set(widen(each.type));
    return elementPlace(UNKNOWN);
  }
  const { sandbox } = flow;
  const { result: method, error } = sandbox.attempt(
    () => findMethod(sandbox.standInsFor(receiver)[0] ?? null, callee.name),
    [receiver],
  );
  const own = receiver.declaration && declaredMembers(receiver.declaration).get(callee.name);
  // An object whose creation the checker did not see may have a declared type with any method.
  const mayBeOwn =
    receiver.kind === 'Object' &&
    !receiver.declaration &&
    !receiver.isClosed &&
    (!method || flow.program.methods.has(callee.name));
  if (own?.role === 'method' || mayBeOwn) {
    if (own?.role === 'method' && own.method.parameters.length !== operands.length)
      flow.reportAt(node, methodCountError(own, operands.length));
    place.set(widen(receiver));
    forgetFunctionEffects(flow);
    return temporary(UNKNOWN);
  }
  if (method?.runsScriptCode) forgetFunctionEffects(flow);
  if (error) flow.report(spanOfWord(callee, flow.text), error);
  if (!method) return temporary(UNKNOWN);
  const result = invoke(flow, node, method, [{ node: callee.receiver, type: receiver }, ...operands]);
  if (!method.changes) return method.keyOf ? elementPlace(result) : temporary(result);
  if (result !== receiver) place.set(result);
  return {
    get: () => flow.withoutReporting(() => place.get()),
    set: (type): void => {
      place.set(type);
    },
  };
}
