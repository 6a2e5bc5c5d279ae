import { Calendar, ExpiryCalendar, MODEL_PROBLEMS, type OdslError } from '@odsl/model';
import type { MethodDeclaration, ParameterType, Signature } from '@odsl/runtime/library';
import { explainMisfit, type Misfit } from '@odsl/runtime/semantics';
import { ListValue, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { narrowed } from '../flow/spans.js';
import {
  declared,
  elementOf,
  isExact,
  join,
  listType,
  loosened,
  MOST_GROWTH,
  typeOfValue,
  UNKNOWN,
  type Type,
} from '../types/type.js';
import { spareCopy, withItem } from './members.js';
import { shapeOf } from './operators.js';
import { checkAligned, checkWrite, itemsIn, seriesOnCalendar, type Arguments, type Operand } from './series.js';
import { checkEmbedded } from './smart-expressions.js';

const mayAccept = (flow: Flow, wanted: ParameterType<unknown>, type: Type): boolean =>
  !type.kind || flow.sandbox.standInsFor(type).some((standIn) => wanted.accepts(standIn));

/** A call of a built-in function or method. A method's receiver is the first operand. */
export function invoke(flow: Flow, node: ast.Call, declaration: MethodDeclaration, operands: readonly Operand[]): Type {
  const signatures = candidates(flow, declaration, operands);
  flow.notes?.calls.set(node, { declaration, signatures });
  if (flow.holdsCursor(node)) offerChoices(flow, declaration, operands);
  const unchanged = declaration.changes ? loosened(operands[0]?.type ?? UNKNOWN) : UNKNOWN;
  if (signatures.length === 0) {
    reportMisfit(flow, node, declaration, operands);
    return unchanged;
  }
  // Where it is not known which signature is meant, a fault counts only if each of them has one.
  const { findings } = flow;
  const start = findings.length;
  const trials = signatures.map((signature) => ({
    type: apply(flow, node, declaration, signature, operands),
    found: findings.splice(start),
  }));
  if (trials.every(({ found }) => found.length > 0))
    for (const finding of trials[0]?.found ?? []) findings.push(finding);
  const isAbsent = findings.slice(start).some(({ dependsOn }) => dependsOn === 'unsupported');
  return isAbsent ? UNKNOWN : trials.map(({ type }) => type).reduce(join);
}

function candidates(flow: Flow, { signatures }: MethodDeclaration, operands: readonly Operand[]): Signature[] {
  const found: Signature[] = [];
  for (const signature of signatures) {
    const { parameters } = signature;
    if (
      parameters.length !== operands.length ||
      !parameters.every(({ type }, at) => mayAccept(flow, type, (operands[at] as Operand).type))
    )
      continue;
    found.push(signature);
    // An observation or a contract may hold a value of any kind.
    const isSure = operands.every(
      ({ type }) => isExact(type) || (type.kind && type.kind !== 'TimeValue' && type.kind !== 'Contract'),
    );
    if (isSure) break;
  }
  return found;
}

function reportMisfit(flow: Flow, node: ast.Call, declaration: MethodDeclaration, operands: readonly Operand[]): void {
  const { sandbox } = flow;
  const reach = ({ parameters }: Signature): number =>
    parameters.length === operands.length
      ? parameters.findIndex(({ type }, at) => !mayAccept(flow, type, (operands[at] as Operand).type))
      : -1;
  const [best] = declaration.signatures.toSorted((a, b) => reach(b) - reach(a));
  const values = operands.map(({ type }, at) => {
    const standIns = sandbox.standInsFor(type);
    return standIns.find((standIn) => best?.parameters[at]?.type.accepts(standIn)) ?? standIns[0] ?? null;
  });
  const explain = (): Misfit => explainMisfit(declaration, values, operands.length - node.arguments.length);
  const { argument } = explain();
  const operand = operands[argument ?? -1];
  if (operand && !operand.type.kind) return;
  flow.reportAt(operand?.node ?? node, sandbox.describing(operand ? [operand.type] : [], explain).error);
}

/** The call at the cursor may lack arguments, so every signature that it could grow into says what it would take there. */
function offerChoices(flow: Flow, { signatures }: MethodDeclaration, operands: readonly Operand[]): void {
  const place = operands.findLastIndex(({ node }) => flow.holdsCursor(node));
  const operand = operands[place];
  if (!operand) return;
  for (const { parameters } of signatures) {
    const wanted = parameters[place]?.type;
    if (!wanted || parameters.length < operands.length || !mayAccept(flow, wanted, operand.type)) continue;
    const fits = (each: Operand, at: number): boolean => {
      const { type } = parameters[at] as Signature['parameters'][number];
      return mayAccept(flow, type, each.type) && !convert(flow, type, each).error;
    };
    if (operands.slice(0, place).every(fits)) flow.notes?.offer(convert(flow, wanted, operand).error);
  }
}

interface Converted {
  /** What the implementation would get: for the value itself if `isReal`, and otherwise for a stand-in. */
  readonly taken?: { readonly value: unknown };
  readonly isReal?: boolean;
  readonly error?: OdslError | undefined;
  readonly at?: ast.Expression;
}

function convert(flow: Flow, wanted: ParameterType<unknown>, operand: Operand): Converted {
  const { sandbox } = flow;
  const { type } = operand;
  const attempt = (value: Value): ReturnType<typeof sandbox.attempt<{ value: unknown }>> =>
    sandbox.attempt(() => ({ value: wanted.convert(value, sandbox.call) }));
  const whole = isExact(type) ? attempt(type.value) : undefined;
  if (whole && !whole.error)
    return whole.result
      ? { taken: whole.result, isReal: !whole.varies && !isStale(flow, type, whole.result.value) }
      : {};
  for (const item of type.items && wanted.convertsItems ? itemsIn(operand) : []) {
    const [standIn] = isExact(item.type) || item.type.specimen ? sandbox.standInsFor(item.type) : [];
    const { error } = standIn === undefined ? {} : attempt(ListValue.of([standIn]));
    if (error) return { error, at: item.node };
  }
  return { error: whole?.error };
}

/** A saved calendar may have been saved anew by now. */
function isStale({ storeChange }: Flow, { value }: Type, taken: unknown): boolean {
  const id = taken instanceof Calendar ? taken.id : taken instanceof ExpiryCalendar ? taken.label.id : undefined;
  return storeChange !== 'none' && typeof value === 'string' && id !== undefined;
}

function takeStandIn({ sandbox }: Flow, wanted: ParameterType<unknown>, type: Type): Converted['taken'] {
  for (const standIn of [
    ...sandbox.standInsFor(type),
    ...(type.kind === 'String' ? sandbox.standInsFor(UNKNOWN) : []),
  ]) {
    const { result } = wanted.accepts(standIn)
      ? sandbox.attempt(() => ({ value: wanted.convert(standIn, sandbox.call) }))
      : {};
    if (result) return result;
  }
  return undefined;
}

function apply(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  signature: Signature,
  operands: readonly Operand[],
): Type {
  const { parameters, returns } = signature;
  const converted = operands.map((operand, at) =>
    convert(flow, (parameters[at] as Signature['parameters'][number]).type, operand),
  );
  const args: Arguments = new Map(
    operands.map((operand, at) => {
      const { taken, isReal, error, at: item } = converted[at] as Converted;
      if (error) reportConversion(flow, item ?? operand.node, error);
      if (taken) flow.notes?.meanings.set(operand.node, taken.value);
      return [parameters[at]?.name ?? '', { ...operand, taken: isReal ? taken?.value : undefined }];
    }),
  );
  const receiver = args.get('this')?.type;
  if (returns === 'TimeSeries' && args.has('calendar')) return seriesOnCalendar(flow, args);
  if (receiver?.specimen && /^add(Value)?$/.test(declaration.name)) {
    const values = args.get('values') ?? args.get('value');
    if (values) checkWrite(flow, receiver.specimen, args.get('index'), values);
    return receiver;
  }
  if (declaration.name.startsWith('Smart')) checkDefinition(flow, args);

  const isKnown = converted.every(({ isReal }) => isReal);
  const result = converted.some(({ error }) => error)
    ? undefined
    : run(flow, node, declaration, signature, operands, converted);
  if (receiver?.specimen && returns === 'TimeSeries') return receiver;
  if (
    isKnown &&
    result !== undefined &&
    !declaration.impure &&
    !signature.impure &&
    !(receiver?.items && receiver.items.length > MOST_GROWTH)
  )
    return typeOfValue(result);
  if (receiver?.kind === 'List')
    return listResult(declaration, receiver, operands.at(-1)?.type ?? UNKNOWN, operands.length) ?? declared(returns);
  if (result === undefined || !dependsOnData(signature) || operands.some(({ type }) => !type.kind))
    return declared(returns);
  // What a series ends up on follows from the calendars of those given, if it is one and no unknown word has a say.
  const calendars = operands.flatMap(({ type }) =>
    type.specimen ? [type.hasCalendar ? type.specimen.calendar : undefined] : [],
  );
  const [first] = calendars;
  const hasCalendar =
    first &&
    calendars.every((each) => each?.equals(first)) &&
    operands.every(({ type }) => isExact(type) || type.specimen || type.kind === 'Number');
  return hasCalendar ? shapeOf(result, true) : returns === 'TimeSeries' ? declared(returns) : loosenedKind(result);
}

const loosenedKind = (value: Value): Type => {
  const { kind } = shapeOf(value, false);
  return kind ? declared(kind) : UNKNOWN;
};

const dependsOnData = ({ returns }: Signature): boolean => returns === 'TimeSeries' || returns === 'same as data';

/** A name that is not found may be that of a calendar which the script has saved. */
function reportConversion(flow: Flow, node: ast.Expression, error: OdslError): void {
  if (error.code !== MODEL_PROBLEMS.unknownCalendar.code || flow.storeChange === 'none')
    flow.report(narrowed(node, error, flow.text), error);
}

/** Runs the built-in, with stand-ins for what is not known, if its result or its faults could tell anything. */
function run(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  signature: Signature,
  operands: readonly Operand[],
  converted: readonly Converted[],
): Value | undefined {
  const { sandbox } = flow;
  const isKnown = converted.every(({ isReal }) => isReal);
  const isInterval =
    /^(append|Tau)$/.test(declaration.name) &&
    converted.length > 2 &&
    converted.slice(-2).every(({ isReal }) => isReal);
  const hasText = operands.some(({ type }, at) => converted[at]?.isReal && type.kind === 'String');
  const isLong = (operands[0]?.type.items?.length ?? 0) > MOST_GROWTH && declaration.changes;
  if (isLong || declaration.name === 'build' || !(isKnown || isInterval || hasText || dependsOnData(signature)))
    return undefined;
  const values = signature.parameters.map(
    ({ type }, at) => converted[at]?.taken ?? takeStandIn(flow, type, (operands[at] as Operand).type),
  );
  if (values.includes(undefined)) return undefined;
  const args = values.map((each, at) =>
    at === 0 && declaration.changes ? spareCopy(each?.value as Value) : each?.value,
  );
  const { result, error, argument, varies } = sandbox.attempt(() => signature.run(...args, sandbox.call));
  const blamed = operands[argument ?? -1];
  const isOfText = error?.dependsOn === 'text' && typeof blamed?.type.value === 'string';
  if (error && (isKnown || isOfText || (isInterval && error.code === MODEL_PROBLEMS.badTau.code)))
    flow.reportAt(blamed?.node ?? node, error);
  return varies && !dependsOnData(signature) ? undefined : result;
}

function listResult({ name, changes }: MethodDeclaration, list: Type, last: Type, count: number): Type | undefined {
  if (name === 'add')
    return list.items && count === 2 && list.items.length < MOST_GROWTH
      ? listType([...list.items, last])
      : withItem(list, last);
  if (name === 'addAll')
    return withItem(list, last.kind === 'List' ? (elementOf(last) ?? elementOf(list) ?? UNKNOWN) : UNKNOWN);
  if (name === 'set') return withItem(list, last);
  if (name === 'get') return elementOf(list);
  return changes || name === 'subList' ? withItem(list, elementOf(list) ?? UNKNOWN) : undefined;
}

/** What is wrong with a smart definition shows only when it is built, so it is a warning. */
function checkDefinition(flow: Flow, args: Arguments): void {
  const [expression, start, calendar] = [args.get('expression'), args.get('start'), args.get('calendar')?.taken];
  if (expression?.taken !== undefined) checkEmbedded(flow, expression.node);
  if (start && calendar instanceof Calendar) checkAligned(flow, calendar, start, 'warning');
}
