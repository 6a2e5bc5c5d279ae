import { isPlainName } from '@odsl/model';
import { readStore } from '@odsl/runtime/data';
import type { ParameterType } from '@odsl/runtime/library';
import {
  addInput,
  findNamed,
  finite,
  inputsOf,
  lensOf,
  nanos,
  newFrame,
  newTau,
  ownName,
  rangeQuery,
  text,
  withCycleCheck,
} from '@odsl/runtime/semantics';
import { LensValue, type Kind } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { ofKind, typeOfValue, UNKNOWN } from '../types/type.js';
import { word } from './active-variables.js';
import { typeOf } from './expressions.js';
import { checkReference } from './stored-ids.js';
import { checkNamedKind, savedKey } from './stored-items.js';

// The commands for schedules, frames and lenses.

type Command = ast.CreateSchedule | ast.CreateFrame | ast.CreateLens | ast.AddInput | ast.Append | ast.TauQuery;

export function checkCommand(node: Command, flow: Flow): void {
  const argument = <Taken>(given: ast.Expression | undefined, type: ParameterType<Taken>): Taken | undefined =>
    given && flow.take(given, typeOf(flow, given), type);
  const name = (given: ast.Expression | undefined, type = text): string | undefined =>
    given && flow.take(given, word(flow, given), type);
  switch (node.$type) {
    case 'CreateSchedule':
      noteCreated(flow, name(node.name, ownName), 'Schedule');
      break;
    case 'CreateFrame': {
      const [frame, members] = [name(node.name, ownName), node.members.map((member) => name(member))];
      noteCreated(flow, frame, 'Frame');
      if (frame !== undefined && members.every((each) => each !== undefined))
        flow.attemptAt(node.name, () => newFrame(frame, members));
      break;
    }
    case 'CreateLens':
      createLens(flow, node, name(node.name, ownName), argument(node.expression, text));
      break;
    case 'AddInput': {
      const source = node.source && { node: node.source, type: word(flow, node.source) };
      const id = source?.type.value;
      if (source && (flow.holdsCursor(source.node) || (typeof id === 'string' && !isPlainName(id))))
        checkReference(flow, 'data', source);
      bind(flow, node, name(node.lens), name(node.name), source ? id : null);
      break;
    }
    case 'Append': {
      const schedule = name(node.schedule);
      if (schedule !== undefined) checkNamedKind(flow, node.schedule, schedule, 'Schedule');
      argument(node.value, finite);
      const [valid, expiry] = [argument(node.valid, nanos), argument(node.expiry, nanos)];
      if (valid !== undefined && expiry !== undefined) flow.attemptAt(node.expiry, () => newTau(0, valid, expiry));
      break;
    }
    case 'TauQuery': {
      word(flow, node.source);
      const [from, to] = [argument(node.from, nanos), argument(node.to, nanos)];
      argument(node.asOf, nanos);
      if (from !== undefined && to !== undefined) flow.attemptAt(node.to ?? node, () => rangeQuery(from, to));
    }
  }
}

function noteCreated(flow: Flow, name: string | undefined, kind: Kind): void {
  flow.saved.add('tau', name);
  if (name !== undefined) flow.state.set(savedKey(flow, 'tau', name), ofKind(kind));
}

const keyOf = (flow: Flow, name: string): string => ` lens ${flow.storeGeneration} ${name}`;

/** Looks up a lens: first among those that this script has defined, then in the store. */
function lensNamed(flow: Flow, name: string): LensValue | undefined {
  const { sandbox } = flow;
  const type = flow.state.get(keyOf(flow, name));
  if (type) return type.mayBeUnset ? undefined : (type.value as LensValue | undefined);
  const { result: item } =
    flow.storeChange === 'none' && flow.storeGeneration === 0
      ? sandbox.attempt(() => readStore(sandbox.call, (view) => findNamed(view, name)))
      : {};
  return item?.kind === 'Lens' ? lensOf(item) : undefined;
}

function createLens(flow: Flow, node: ast.CreateLens, name: string | undefined, expression: string | undefined): void {
  noteCreated(flow, name, 'Lens');
  const compiled =
    expression === undefined
      ? undefined
      : flow.attemptAt(node.expression, () => flow.sandbox.call.compileLens(expression)).result;
  if (name === undefined) flow.storeGeneration++;
  else if (!compiled || expression === undefined) flow.state.set(keyOf(flow, name), UNKNOWN);
  else {
    const kept = [...(lensNamed(flow, name)?.bindings ?? [])].filter(([input]) => compiled.names.includes(input));
    defineLens(flow, node.expression, new LensValue('', name, '', expression).bind(kept));
  }
}

/** Binds an input of a lens. `source` is null if the command gives none, and undefined if its value is unknown. */
function bind(
  flow: Flow,
  node: ast.AddInput,
  name: string | undefined,
  input: string | undefined,
  source: unknown,
): void {
  const lens = name === undefined ? undefined : lensNamed(flow, name);
  const isKnown = input !== undefined && (source === null || typeof source === 'string');
  const bound =
    lens && isKnown
      ? flow.attemptAt(node.name, () => addInput(lens.clone(), input, source ?? undefined, flow.sandbox.call)).result
      : undefined;
  if (bound) defineLens(flow, node.source ?? node.name, bound);
  else if (name === undefined) flow.storeGeneration++;
  else flow.state.set(keyOf(flow, name), UNKNOWN);
}

function defineLens(flow: Flow, node: ast.Expression, lens: LensValue): void {
  const { sandbox } = flow;
  const [trail, visited]: [string[], Set<string>] = [[], new Set()];
  const visit = (each: LensValue | undefined): void => {
    if (!each || visited.has(each.name) || flow.budget-- <= 0) return;
    withCycleCheck(trail, each.name, () => {
      for (const source of inputsOf(each, sandbox.call).values())
        visit(source === lens.name ? lens : lensNamed(flow, source as string));
    });
    visited.add(each.name);
  };
  const { error } = flow.attemptAt(node, () => {
    visit(lens);
  });
  flow.state.set(keyOf(flow, lens.name), error ? UNKNOWN : typeOfValue(lens));
}
