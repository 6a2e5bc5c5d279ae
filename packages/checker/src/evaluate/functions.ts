import { countError, rootOf } from '@odsl/runtime/semantics';
import { spanOf, type ast } from '@odsl/syntax';
import { asWarning, type PendingDiagnostic, type Related } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import type { Frame, Place } from '../flow/frame.js';
import { localsOf } from '../flow/locals.js';
import { faultyLineAt, type DefinedFunction, type Program } from '../flow/program.js';
import { State } from '../flow/state.js';
import { forget } from '../flow/variables.js';
import { join } from '../types/join.js';
import { isExact, ofKind, UNKNOWN, widen, type Type } from '../types/type.js';
import { typeOf } from './expressions.js';
import { placeOf } from './places.js';
import { block, leave } from './statements.js';

const MOST_NESTED_CALLS = 8;

/** Checks a function's body with the given arguments, and returns the type of its result. */
function checkBody(flow: Flow, defined: DefinedFunction, args: readonly (Type | Place)[], caller?: Frame): Type {
  const { node, unit } = defined;
  const { state, frame, isDead, conditionalDepth } = flow;
  const prefix = `${frame.prefix}> `;
  const links = new Map<string, Place>();
  flow.state = new State(state);
  flow.frame = {
    unit,
    owner: node,
    prefix,
    locals: localsOf(node),
    links,
    base: state,
    exits: [],
    ...(caller && { caller }),
  };
  [flow.isDead, flow.conditionalDepth] = [false, 0];
  node.parameters.forEach(({ name }, at) => {
    const argument = args[at] ?? UNKNOWN;
    if ('get' in argument) links.set(name, argument);
    else flow.state.set(prefix + name, argument);
  });
  block(flow, node.statements);
  if (!flow.hasEnded()) leave(flow, undefined);
  const { exits } = flow.frame;
  [flow.state, flow.frame, flow.isDead, flow.conditionalDepth] = [state, frame, isDead, conditionalDepth];
  if (exits.length === 0) return UNKNOWN;
  for (const { changes } of exits) for (const key of changes.keys()) if (key.startsWith(prefix)) changes.delete(key);
  state.merge(exits.map(({ changes }) => changes));
  return exits.map(({ result }) => result).reduce(join);
}

/**
 * Checks the called function's body with the call's arguments, and returns the type of its result.
 */
export function callFunction(flow: Flow, node: ast.Call, defined: DefinedFunction): Type {
  const { node: definition, unit } = defined;
  const isFaulty = faultyLineAt(unit, spanOf(definition).start) !== undefined;
  const fits = definition.parameters.length === node.arguments.length;
  if (!fits && !isFaulty) flow.reportAt(node, countError(definition, node.arguments.length));
  let [depth, isRecursive] = [0, false];
  for (let frame: Frame | undefined = flow.frame; frame; frame = frame.caller, depth++)
    isRecursive ||= frame.owner === definition;
  const record = (args: readonly Type[]): void => {
    const before = flow.calls.get(definition);
    flow.calls.set(definition, {
      args: args.map((type, at) => join(before?.args[at] ?? type, type)),
      areIgnored: flow.ignoresErrors && before?.areIgnored !== false,
    });
  };
  if (flow.ignoresErrors) record([]);
  // Under `on error ignore`, a call may stop half way.
  if (!fits || isFaulty || isRecursive || depth > MOST_NESTED_CALLS || flow.budget <= 0 || flow.ignoresErrors)
    return skipCall(flow, node);

  const args = node.arguments.map((argument, at) =>
    definition.parameters[at]?.byref && rootOf(argument) !== undefined
      ? placeOf(flow, argument)
      : typeOf(flow, argument),
  );
  record(flow.withoutReporting(() => args.map((each) => ('get' in each ? each.get() : each))));
  const first = flow.diagnostics.length;
  flow.budget -= 5;
  const result = checkBody(flow, defined, args, flow.frame);
  return reportForCall(flow, node, defined, flow.diagnostics.splice(first)) ? UNKNOWN : result;
}

/**
 * Reports what a call's arguments cause in a function. An error that they are certain to cause is an error of the call.
 * Anything else is a warning at its own line, since other calls may pass that line. Returns whether the call fails.
 */
function reportForCall(
  flow: Flow,
  node: ast.Call,
  { node: { name }, unit }: DefinedFunction,
  found: readonly PendingDiagnostic[],
): boolean {
  const call: Related = { source: flow.frame.unit.source, span: spanOf(node), message: `in ${name}, called from` };
  const failure = found.find(({ severity, isCertain }) => severity === 'error' && isCertain);
  for (const each of found) {
    if (each.severity === 'hint' || (failure && each.severity === 'error')) continue;
    const related = each.unit ? [...(each.related ?? []), call] : [call];
    flow.diagnostics.push({ ...asWarning(each), unit: each.unit ?? unit, related, origin: undefined });
  }
  if (!failure) return false;
  const { line } = unit.source.positionAt(failure.span.start);
  const where = `It fails in ${name}, on line ${line}${unit === flow.frame.unit ? '' : ` of ${unit.source.name}`}.`;
  flow.hasGuessedOperand = false;
  flow.report(call.span, { ...failure, hint: [failure.hint, where].filter(Boolean).join(' ') }, 'error', []);
  flow.diagnostics.push({
    ...(flow.diagnostics.pop() as PendingDiagnostic),
    origin: failure.origin ?? (unit === flow.program.main ? failure.span : undefined),
    related: failure.related ?? [{ source: unit.source, span: failure.span, message: `it fails in ${name}, at` }],
  });
  return true;
}

/** Handles a call without checking the function's body, by assuming that it may do whatever any function does. */
export function skipCall(flow: Flow, node: ast.Call): Type {
  const definitions = flow.program.functions.get(node.callee.$type === 'Name' ? node.callee.name : '');
  node.arguments.forEach((argument, at) => {
    const isByref = definitions?.some((each) => each.node.parameters[at]?.byref) ?? true;
    if (!isByref) return void typeOf(flow, argument);
    // A variable may get its first value by reference.
    const place = placeOf(flow, argument);
    flow.withoutReporting(() => {
      place.set(UNKNOWN);
    });
  });
  forgetFunctionEffects(flow);
  return UNKNOWN;
}

/** Forgets whatever the script's functions, methods or transformers may change, as any of them may have run. */
export function forgetFunctionEffects(flow: Flow): void {
  forget(flow, flow.program.functionEffects, 'globals');
  flow.forgetStore();
  if (flow.program.changesStoreInFunction) flow.saved.addAnything();
}

/**
 * Checks each function on its own, assuming any arguments and any time of call. `flow.state` must be the state at the
 * end of the script.
 */
export function checkFunctions(flow: Flow): void {
  const { program } = flow;
  const own = [...program.functions.values()].flat().filter(({ unit }) => unit === program.main);
  if (own.length === 0) return;
  const last = flow.state;
  const globals = State.lazy(() => anyTimeGlobals(program, last));
  if (program.switchesEnvironment) flow.sandbox.environment = undefined;
  const { allNotes, diagnostics } = flow;
  for (const defined of own) {
    const { args = allNotes?.outsideArguments.get(defined.node.name) ?? [], areIgnored } =
      flow.calls.get(defined.node) ?? {};
    const pass = (given: readonly Type[], notes: typeof allNotes): void => {
      [flow.state, flow.allNotes] = [new State(globals), notes];
      flow.storeGeneration++;
      flow.saved.withoutRecording(() => checkBody(flow, defined, given));
    };
    // An editor is given the argument types that all calls share. Diagnostics must not rely on those types, as other
    // scripts may call the function too.
    if (allNotes)
      flow.withoutReporting(() => {
        pass(args.map(withoutValue), allNotes);
      });
    const start = diagnostics.length;
    pass([], undefined);
    if (areIgnored) diagnostics.push(...diagnostics.splice(start).map(asWarning));
  }
}

const withoutValue = (type: Type): Type => (type.kind && isExact(type) && !type.items ? ofKind(type.kind) : type);

/** The types of the globals that hold at any time when a function may be called. */
function anyTimeGlobals(program: Program, atEnd: State): State {
  const [script, functions] = [program.effectsOf(program.main.tree), program.functionEffects];
  const mayChangeAny = program.usesVariables('changes');
  const globals = new State();
  for (const name of [
    ...script.assigned.keys(),
    ...[...functions.assigned.keys()].filter((each) => each.startsWith('#')),
  ]) {
    const isAssignedOnce =
      script.assigned.get(name) === 1 && !functions.assigned.has(name) && !name.startsWith('#') && !mayChangeAny;
    const last = isAssignedOnce ? (atEnd.get(name) ?? UNKNOWN) : UNKNOWN;
    globals.set(name, {
      ...(script.changed.has(name) || functions.changed.has(name) ? widen(last) : last),
      mayBeUnset: true,
      skippedBy: undefined,
    });
  }
  return globals;
}
