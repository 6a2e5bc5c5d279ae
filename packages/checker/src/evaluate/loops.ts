import { MODEL_PROBLEMS } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { itemsOf, loopBound } from '@odsl/runtime/semantics';
import { sharesVariables, spanOf, traitsOf, walk, type ast, type AstNode } from '@odsl/syntax';
import { asWarning, type Flow, type PendingDiagnostic } from '../flow/flow.js';
import type { Changes } from '../flow/state.js';
import { assign, forget } from '../flow/variables.js';
import { signaturesFor } from '../names/built-in-calls.js';
import { elementOf, isExact, ofKind, typeOfValue, UNKNOWN, widen, type Type } from '../types/type.js';
import { typeOf } from './expressions.js';
import { truthOf } from './logic.js';
import { operate } from './operators.js';
import { placeOf } from './places.js';
import { block, isFaulty } from './statements.js';

/** A loop over this many known values, or fewer, is unrolled: each iteration is checked separately. */
const MOST_UNROLLED = 12;
const MOST_PASSES = 4;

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
  if (!node.items) {
    const [from, to, step] = [node.from, node.to, node.step].map((bound) =>
      checkBound(flow, bound, bound === node.step),
    );
    const isEmpty =
      !node.step && typeof from?.value === 'number' && typeof to?.value === 'number' && from.value > to.value;
    const [first, last, stride] = [from?.value, to?.value, node.step ? step?.value : 1];
    if (typeof first === 'number' && typeof last === 'number' && Number.isInteger(stride) && stride !== 0) {
      const count = Math.floor((last - first) / (stride as number)) + 1;
      checkFirstDates(flow, node, count, (at) => iterate(typeOfValue(first + at * (stride as number))));
    }
    if (isEmpty)
      flow.visitUnreachable(() => {
        iterate(ofKind('Number'));
      });
    else
      checkToFixedPoint(
        flow,
        node,
        () => iterate(ofKind('Number')),
        !node.step && typeof first === 'number' && typeof last === 'number',
      );
    return;
  }

  const place = placeOf(flow, node.items);
  const list = place.get();
  operate(flow, node.items, [list], itemsOf);
  const { items } = list;
  const { program } = flow;
  const isWrittenThrough =
    program.effectsOf(node).changed.has(variable.name) || program.functionEffects.changed.has(variable.name);
  if (
    items &&
    isExact(list) &&
    items.length <= MOST_UNROLLED &&
    !isWrittenThrough &&
    !jumps &&
    flow.budget > 0 &&
    !flow.ignoresErrors
  ) {
    if (items.length === 0)
      flow.visitUnreachable(() => {
        iterate(UNKNOWN);
      });
    unroll(flow, node, items.length, (at) => iterate(items[at] as Type));
    return;
  }
  const item = list.kind === 'List' ? (elementOf(list) ?? UNKNOWN) : (ITEM_TYPES[list.kind ?? 'Null'] ?? UNKNOWN);
  checkToFixedPoint(flow, node, () => {
    // The body may write through the variable at any point, and that changes the list.
    if (isWrittenThrough)
      flow.withoutReporting(() => {
        place.set(widen(place.get()));
      });
    iterate(item);
  });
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

/** Checks up to `count` iterations one by one, for as long as `iterate` returns true. */
function unroll(flow: Flow, node: ast.For | ast.While, count: number, iterate: (at: number) => boolean): void {
  const { diagnostics } = flow;
  const [start, outerDepth] = [diagnostics.length, flow.conditionalDepth + flow.frame.exits.length];
  /** For each position in the script, the number of iterations that have at least one error there. */
  const errorCounts = new Map<number, number>();
  let iterations = 0;
  for (
    let from = start;
    iterations < count && !flow.hasEnded() && iterate(iterations);
    iterations++, from = diagnostics.length
  ) {
    const failed = diagnostics.slice(from).flatMap(({ severity, span }) => (severity === 'error' ? span.start : []));
    for (const place of new Set(failed)) errorCounts.set(place, (errorCounts.get(place) ?? 0) + 1);
    flow.budget -= costOf(node);
  }
  for (const diagnostic of diagnostics.splice(start)) {
    // A condition whose value is unknown may be there to skip exactly the iterations that would fail.
    const mayBeGuarded =
      diagnostic.conditionalDepth > outerDepth && (errorCounts.get(diagnostic.span.start) ?? 0) < iterations;
    diagnostics.push(mayBeGuarded && !isNeverAssigned(flow, node, diagnostic) ? asWarning(diagnostic) : diagnostic);
  }
}

/** Whether a diagnostic is about an unknown name that the loop never assigns. Such a name is reported only once. */
function isNeverAssigned(
  { program, text }: Flow,
  node: ast.For | ast.While,
  { code, span, origin }: PendingDiagnostic,
): boolean {
  const name = text.slice(span.start, span.end);
  return (
    code === RUNTIME_PROBLEMS.unknownName.code &&
    !origin &&
    !program.effectsOf(node).introduced.has(name) &&
    !program.functionEffects.assigned.has(name)
  );
}

/** Unrolls the start of a loop that may write to a series, only to find a date that is off the series' calendar. */
function checkFirstDates(flow: Flow, node: ast.For | ast.While, count: number, iterate: (at: number) => boolean): void {
  if (flow.budget <= 0 || flow.ignoresErrors || isFaulty(flow, node) || !writesAtDates(node) || hasJump(node)) return;
  const { diagnostics, frame, allNotes, storeChange, sandbox } = flow;
  const [start, exits, { environment }] = [diagnostics.length, frame.exits.length, sandbox];
  flow.allNotes = undefined;
  flow.branch(() => {
    flow.conditionalDepth--;
    unroll(flow, node, Math.min(count, MOST_UNROLLED), iterate);
    flow.conditionalDepth++;
  });
  [flow.allNotes, frame.exits.length, flow.storeChange, sandbox.environment] = [
    allNotes,
    exits,
    storeChange,
    environment,
  ];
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

/** Roughly the number of expressions in a loop. */
const costOf = (node: ast.For | ast.While): number => (spanOf(node).end - spanOf(node).start) / 6;

function checkBound(flow: Flow, node: ast.Expression | undefined, isStep: boolean): Type {
  const type = typeOf(flow, node);
  if (node) operate(flow, node, [type], (value) => loopBound(value, isStep, flow.sandbox.call));
  return type;
}

/**
 * Checks the loop's body repeatedly, widening the state until it stops changing. Of the diagnostics from passes before
 * the last, only unknown names are kept.
 */
function checkToFixedPoint(
  flow: Flow,
  node: ast.For | ast.While,
  iterate: () => unknown,
  runsAtLeastOnce = false,
): void {
  const { diagnostics, frame, sandbox } = flow;
  const exits = frame.exits.length;
  for (let pass = 1; ; pass++) {
    const found = diagnostics.length;
    const isLast = pass === MOST_PASSES || flow.budget <= 0;
    if (isLast) {
      forget(flow, flow.program.effectsOf(node), 'frame');
      if (flow.program.functions.size > 0) forget(flow, flow.program.functionEffects, 'globals');
      flow.forgetStore();
    }
    const [{ storeChange }, { environment }] = [flow, sandbox];
    const changes = flow.branch(iterate);
    const changed = flow.state.merge([new Map(), changes ?? new Map()]);
    if (isLast || (changed.length === 0 && storeChange === flow.storeChange && environment === sandbox.environment))
      return;
    // A name that the first iteration always reads has no value yet, even if the loop assigns it later.
    const failsAtOnce = ({ code, conditionalDepth }: PendingDiagnostic): boolean =>
      pass === 1 &&
      code === RUNTIME_PROBLEMS.unknownName.code &&
      conditionalDepth === flow.conditionalDepth + exits + 1;
    for (const each of diagnostics.splice(found)) {
      if (failsAtOnce(each))
        diagnostics.push(runsAtLeastOnce ? { ...each, conditionalDepth: each.conditionalDepth - 1 } : each);
      else if (isNeverAssigned(flow, node, each)) diagnostics.push(each);
    }
    frame.exits.length = exits;
    flow.budget -= costOf(node);
  }
}
