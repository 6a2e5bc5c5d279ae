import { Calendar, MODEL_PROBLEMS, type Series } from '@odsl/model';
import type { MethodDeclaration, Parameter, Signature, Writes } from '@odsl/runtime/library';
import { chooseSignature, typeNameOf } from '@odsl/runtime/semantics';
import type { Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { itemsAdded, sampled, withoutSample } from '../flow/samples.js';
import { cannotTell } from '../flow/sandbox.js';
import { narrowed } from '../flow/spans.js';
import { join } from '../types/join.js';
import { isKindCertain, MOST_TRACKED_ITEMS, typeOfValue, UNKNOWN, widen, type Type } from '../types/type.js';
import { checkContent, convert, knownValue, takeStandIn, type Argument, type Arguments } from './arguments.js';
import { mutableCopy } from './members.js';
import { candidates, offerChoices, reportMismatch } from './overloads.js';
import { dependsOnData, typeFromTrial, typeOfShape } from './results.js';
import { checkAligned, checkWrite, itemsIn, type Operand } from './series.js';
import { checkEmbedded } from './smart-expressions.js';
import { checkTraps } from './traps.js';

/** Checks a call of a built-in function or method, and returns its type. A method's receiver is the first operand. */
export function invoke(flow: Flow, node: ast.Call, declaration: MethodDeclaration, operands: readonly Operand[]): Type {
  const signatures = candidates(flow, declaration, operands);
  flow.notes?.calls.set(node, { declaration, signatures });
  if (flow.holdsCursor(node)) offerChoices(flow, declaration, operands);
  const unchanged = declaration.changes ? widen(operands[0]?.type ?? UNKNOWN) : UNKNOWN;
  if (signatures.length === 0) {
    reportMismatch(flow, node, declaration, operands);
    return unchanged;
  }
  // If several signatures may match, a problem is reported only if every signature has a problem.
  const { diagnostics } = flow;
  const start = diagnostics.length;
  const trials = signatures.map((signature) => ({
    type: applyWithTraps(flow, node, declaration, signature, operands),
    found: diagnostics.splice(start),
  }));
  if (trials.every(({ found }) => found.length > 0))
    for (const diagnostic of trials[0]?.found ?? []) diagnostics.push(diagnostic);
  const isUnsupported = diagnostics.slice(start).some(({ dependsOn }) => dependsOn === 'unsupported');
  if (isUnsupported) return UNKNOWN;
  const result = trials.map(({ type }) => type).reduce(join);
  const appended = signatures[0]?.result?.is === 'list' && signatures[0].result.appended;
  const someItems =
    appended && itemsAdded(flow, operands[signatures[0]?.parameters.indexOf(appended) ?? 0]?.type ?? UNKNOWN);
  if (someItems) return { ...result, someItems };
  if (
    declaration.impure ??
    declaration.derives ??
    declaration.runsScriptCode ??
    signatures.some(({ impure }) => impure)
  )
    return declaration.changes || result.specimen ? withoutSample(result) : result;
  return result.items
    ? result
    : sampled(
        flow,
        node,
        result,
        operands.map(({ type }) => type),
        (values) => runOn(flow, declaration, values),
      );
}

function runOn({ sandbox: { call } }: Flow, declaration: MethodDeclaration, values: Value[]): Value {
  const signature = chooseSignature(declaration, values) ?? cannotTell();
  const own = values.map((value, at) => (at === 0 && declaration.changes ? mutableCopy(value) : value));
  return signature.run(...signature.parameters.map(({ type }, at) => type.convert(own[at] as Value, call)), call);
}

function applyWithTraps(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  signature: Signature,
  operands: readonly Operand[],
): Type {
  const [first] = operands;
  if (signature.tests === 'kind' && first && isKindCertain(first.type))
    return typeOfValue(typeNameOf(flow.sandbox.standInsFor(first.type)[0] ?? null));
  const start = flow.diagnostics.length;
  const type = apply(flow, node, declaration, signature, operands);
  if (signature.traps && flow.diagnostics.length === start) checkTraps(flow, signature.traps, node, operands);
  operands.forEach((_, at) => {
    checkContent(flow, signature.parameters[at], operands, at);
  });
  return type;
}

function apply(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  signature: Signature,
  operands: readonly Operand[],
): Type {
  const start = flow.diagnostics.length;
  const args: Arguments = new Map(
    signature.parameters.map((parameter, at) => [parameter, takeArgument(flow, parameter, operands[at] as Operand)]),
  );
  const declaredResult = signature.result && typeOfShape(signature.result, args);
  if (signature.writes && declaredResult?.specimen) checkWrites(flow, declaredResult.specimen, signature.writes, args);
  checkDefinition(flow, signature, args);
  const areConverted = [...args.values()].every(({ error }) => !error);
  // To report a mistake only once, the preconditions are skipped if this call already has a diagnostic.
  const isRunnable =
    areConverted && (flow.diagnostics.length > start || meetsPreconditions(flow, node, signature, args));
  // Creating or filling a series could be slow, and would reveal no more than the declared result does.
  const isFullyDeclared =
    signature.writes !== undefined || ['series', 'converted', 'instance'].includes(signature.result?.is ?? '');
  if (declaredResult && isFullyDeclared) return declaredResult;

  const result = isRunnable ? run(flow, node, declaration, signature, [...args.values()]) : undefined;
  if (declaredResult?.specimen) return declaredResult;
  const isConstant = !declaration.impure && !signature.impure && [...args.values()].every(({ isKnown }) => isKnown);
  if (result !== undefined && isConstant && !isOnLongList(signature, operands)) return typeOfValue(result);
  return declaredResult ?? typeFromTrial(signature, operands, result);
}

function takeArgument(flow: Flow, { type }: Parameter, operand: Operand): Argument {
  const argument = convert(flow, type, operand);
  const { node, taken, error, faultyItem } = argument;
  // An unknown calendar is not reported if the script may have saved it.
  if (error && (error.code !== MODEL_PROBLEMS.unknownCalendar.code || flow.saved.areAllKnown('calendar')))
    flow.report(narrowed(faultyItem ?? node, error, flow.text), error);
  if (taken) flow.notes?.meanings.set(node, taken.value);
  return argument;
}

function checkWrites(flow: Flow, series: Series, { start, dates, values }: Writes, args: Arguments): void {
  checkWrite(flow, series, start && args.get(start), args.get(values) as Argument);
  for (const date of dates ? itemsIn(args.get(dates) as Argument) : []) checkAligned(flow, series.calendar, date);
}

/** A problem in a smart series or curve surfaces only when its data is built, so it is only a warning. */
function checkDefinition(flow: Flow, { startsOn }: Signature, args: Arguments): void {
  for (const [{ holds }, { node, isKnown }] of args) if (holds === 'formula' && isKnown) checkEmbedded(flow, node);
  const calendar = knownValue(args, startsOn?.calendar);
  if (startsOn && calendar instanceof Calendar)
    checkAligned(flow, calendar, args.get(startsOn.date) as Argument, 'warning');
}

/** Reports the first precondition that is known to fail. */
function meetsPreconditions(flow: Flow, node: ast.Call, { preconditions = [] }: Signature, args: Arguments): boolean {
  const { sandbox } = flow;
  return preconditions.every(({ parameters, check }) => {
    if (!parameters.every((parameter) => args.get(parameter)?.isKnown)) return true;
    return !flow.attemptAt(node, () => check(...parameters.map((each) => knownValue(args, each)), sandbox.call)).error;
  });
}

const isOnLongList = ({ parameters }: Signature, [first]: readonly Operand[]): boolean =>
  parameters[0]?.isReceiver === true && (first?.type.items?.length ?? 0) > MOST_TRACKED_ITEMS;

/** Runs the built-in, with stand-ins for unknown arguments, but only if its result or error could be informative. */
function run(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  signature: Signature,
  args: readonly Argument[],
): Value | undefined {
  const { sandbox } = flow;
  const areKnown = args.every(({ isKnown }) => isKnown);
  const hasText = args.some(({ isKnown, type }) => isKnown && type.kind === 'String');
  const isCostly = declaration.derives ?? (declaration.changes && isOnLongList(signature, args));
  if (isCostly || !(areKnown || hasText || dependsOnData(signature))) return undefined;
  const taken = signature.parameters.map(
    ({ type }, at) => args[at]?.taken ?? takeStandIn(flow, type, (args[at] as Argument).type),
  );
  if (taken.includes(undefined)) return undefined;
  const values = taken.map((each, at) =>
    at === 0 && declaration.changes ? mutableCopy(each?.value as Value) : each?.value,
  );
  const { result, error, argument, varies } = sandbox.attempt(() => signature.run(...values, sandbox.call));
  const blamed = args[argument ?? -1];
  const isAboutKnownText = error?.dependsOn === 'text' && typeof blamed?.type.value === 'string';
  if (error && (areKnown || isAboutKnownText)) flow.reportAt(blamed?.node ?? node, error);
  return varies && !dependsOnData(signature) ? undefined : result;
}
