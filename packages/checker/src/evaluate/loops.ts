import { MODEL_PROBLEMS } from '@odsl/model';
import { itemsOf, loopBound } from '@odsl/runtime/semantics';
import type { Value } from '@odsl/runtime/values';
import { sharesVariables, traitsOf, walk, type ast, type AstNode } from '@odsl/syntax';
import type { PendingDiagnostic } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import { inRounds, sampledItemsOf, withoutSample } from '../flow/samples.js';
import type { Changes } from '../flow/state.js';
import { assign, peek } from '../flow/variables.js';
import { signaturesFor } from '../names/built-in-calls.js';
import { elementOf } from '../types/join.js';
import { isExact, isImmutable, ofKind, typeOfValue, UNKNOWN, widen, type Type } from '../types/type.js';
import { typeOf } from './expressions.js';
import { truthOf } from './logic.js';
import { checkToFixedPoint, unroll } from './loop-passes.js';
import { operate } from './operators.js';
import { placeOf } from './places.js';
import { block, isFaulty } from './statements.js';

/** A loop over this many known values, or fewer, is unrolled: each iteration is checked separately. */
const MOST_UNROLLED = 12;
export function checkLoop(node: ast.For | ast.While, flow: Flow): void {
  const jumps = hasJump(node);
  const body = (): void => {
    if (jumps) checkBodyWithJumps(flow, node);
    else block(flow, node.statements);
  };
  if (node.$type === 'While') {
    checkFirstDates(flow, node, MOST_UNROLLED, () => {
      const holds = truthOf(flow, node.condition) === true;
      if (holds) body();
      return holds;
    });
    checkToFixedPoint(flow, node, () => {
      if (truthOf(flow, node.condition) === false && !isFaulty(flow, node)) flow.visitUnreachable(body);
      else body();
    });
    return;
  }
  const { variable } = node;
  const iterate = (item: Type): true => {
    assign(flow, variable.name, item);
    flow.notes?.type(variable, item);
    body();
    return true;
  };
  if (node.items) checkForEach(flow, node, iterate);
  else checkCount(flow, node, iterate);
}

type Iterate = (item: Type) => true;

const mayUnroll = (flow: Flow, node: ast.For, count: number): boolean =>
  count <= MOST_UNROLLED && flow.budget > 0 && !flow.ignoresErrors && !hasJump(node);

function checkCount(flow: Flow, node: ast.For, iterate: Iterate): void {
  const [from, to, step] = [node.from, node.to, node.step].map((bound) => checkBound(flow, bound, bound === node.step));
  const [first, last, stride] = [from?.value, to?.value, node.step ? step?.value : 1];
  const areKnown = typeof first === 'number' && typeof last === 'number';
  if (areKnown && !node.step && first > last) {
    flow.visitUnreachable(() => {
      iterate(ofKind('Number'));
    });
    return;
  }
  const isStepped = typeof first === 'number' && Number.isInteger(stride) && stride !== 0;
  const count = isStepped && areKnown ? Math.floor((last - first) / (stride as number)) + 1 : undefined;
  const numberAt = (round: number): number => (first as number) + round * (stride as number);
  const items =
    count === undefined
      ? undefined
      : { at: (round: number): Value | undefined => (round < count ? numberAt(round) : undefined) };
  const inGeneral = (): void => {
    checkToFixedPoint(
      flow,
      node,
      () => {
        inRounds(flow, node.variable, ofKind('Number'), items, iterate);
      },
      !node.step && areKnown,
    );
  };
  const inRound = (round: number): true => iterate(typeOfValue(numberAt(round)));
  if (
    count !== undefined &&
    count > 0 &&
    flow.program.effectsOf(node).changed.size > 0 &&
    !isFaulty(flow, node) &&
    mayUnroll(flow, node, count)
  ) {
    checkBothWays(flow, node, inGeneral, count, inRound);
    return;
  }
  if (count !== undefined) checkFirstDates(flow, node, count, inRound);
  inGeneral();
}

function checkForEach(flow: Flow, node: ast.For, iterate: Iterate): void {
  const { variable } = node;
  const place = placeOf(flow, node.items);
  const list = place.get();
  operate(flow, node.items as ast.Expression, [list], itemsOf);
  const { items } = list;
  const { program } = flow;
  const isWrittenThrough =
    program.effectsOf(node).changed.has(variable.name) || program.functionEffects.changed.has(variable.name);
  const inGeneral = (): void => {
    const item = withoutSample(
      list.kind === 'List' ? (elementOf(list) ?? UNKNOWN) : (ITEM_TYPES[list.kind ?? 'Null'] ?? UNKNOWN),
    );
    checkToFixedPoint(flow, node, () => {
      // The body may write through the variable at any point, and that changes the list.
      if (isWrittenThrough)
        flow.withoutReporting(() => {
          place.set(widen(place.get()));
        });
      inRounds(flow, variable, item, sampledItemsOf(flow, list), iterate);
    });
  };
  const inRound = (round: number): true => iterate(items?.[round] as Type);
  if (!items || isWrittenThrough || !mayUnroll(flow, node, items.length)) inGeneral();
  else if (!isExact(list)) checkBothWays(flow, node, inGeneral, items.length, inRound);
  else if (items.length > 0) unroll(flow, node, items.length, inRound);
  else
    flow.visitUnreachable(() => {
      iterate(UNKNOWN);
    });
}

/**
 * Checks a loop in general, which reaches every branch of its body, and then round by round, which knows more. The
 * scalars that it works out become samples, so that the branches after it are checked too.
 */
function checkBothWays(
  flow: Flow,
  node: ast.For,
  inGeneral: () => void,
  count: number,
  inRound: (round: number) => true,
): void {
  const names = [...flow.program.effectsOf(node).assigned.keys()].filter((name) => !flow.frame.links.has(name));
  const before = names.map((name) => peek(flow, name)?.value);
  flow.rehearse(inGeneral);
  unroll(flow, node, count, inRound);
  for (const [at, name] of names.entries()) {
    const type = peek(flow, name);
    if (!type?.kind || !isExact(type) || !isImmutable(type.kind) || type.mayBeUnset || type.value === before[at])
      continue;
    assign(flow, name, { kind: type.kind, sample: { node, rounds: undefined, depth: 0, at: () => type.value } });
  }
}

/** Whether a loop has a `break` or a `continue` of its own. Which iterations then run in full is not tracked. */
function hasJump(loop: ast.For | ast.While): boolean {
  let found = false;
  walk(loop, (node) => {
    found ||= node.$type === 'Jump';
    return !found && (node === loop || (sharesVariables(node) && traitsOf(node)?.block !== 'loop'));
  });
  return found;
}

/** A `break` is treated as a `continue`. That covers it, since the state after a loop includes that after each iteration. */
function checkBodyWithJumps(flow: Flow, { statements }: ast.For | ast.While): void {
  const [outer, jumps] = [flow.iteration, [] as Changes[]];
  flow.iteration = { base: flow.state, jumps };
  const completed = flow.branch(() => {
    block(flow, statements);
  });
  flow.iteration = outer;
  flow.rejoin([completed, ...jumps]);
}

/** Unrolls the start of a loop that may write to a series, only to find a date that is off the series' calendar. */
function checkFirstDates(flow: Flow, node: ast.For | ast.While, count: number, iterate: (at: number) => boolean): void {
  if (flow.budget <= 0 || flow.ignoresErrors || isFaulty(flow, node) || !writesAtDates(node) || hasJump(node)) return;
  const { diagnostics, frame, allNotes } = flow;
  const [start, exits] = [diagnostics.length, frame.exits.length];
  flow.allNotes = undefined;
  flow.rehearse(() => {
    unroll(flow, node, Math.min(count, MOST_UNROLLED), iterate);
  });
  flow.allNotes = allNotes;
  const isSure = ({ code, severity, conditionalDepth }: PendingDiagnostic): boolean =>
    code === MODEL_PROBLEMS.misaligned.code &&
    severity === 'error' &&
    conditionalDepth === flow.conditionalDepth + exits;
  diagnostics.push(...diagnostics.splice(start).filter(isSure));
}

/** Whether a loop may write to a series at a date: by a method, or by assigning to an element. */
function writesAtDates(loop: AstNode): boolean {
  let found = false;
  walk(loop, (node) => {
    found ||=
      node.$type === 'Call'
        ? signaturesFor(node).some(({ writes, result }) => writes?.start && result?.is === 'like')
        : node.$type === 'Assignment' && node.target.$type === 'Index';
    return !found;
  });
  return found;
}

const ITEM_TYPES: Partial<Record<string, Type>> = {
  TimeSeries: ofKind('TimeValue'),
  Curve: ofKind('Contract'),
  Contracts: ofKind('Contract'),
  Schedule: ofKind('Tau'),
};

function checkBound(flow: Flow, node: ast.Expression | undefined, isStep: boolean): Type {
  const type = typeOf(flow, node);
  if (node) operate(flow, node, [type], (value) => loopBound(value, isStep, flow.sandbox.call));
  return type;
}
