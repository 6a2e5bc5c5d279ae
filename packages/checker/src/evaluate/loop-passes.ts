import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { spanOf, type ast } from '@odsl/syntax';
import { asWarning, type PendingDiagnostic } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import { forget } from '../flow/variables.js';

// The two ways to go through a loop's body: round by round, or in general until its state is stable.

const MOST_PASSES = 4;

/** Roughly the number of expressions in a loop. */
export const costOf = (node: ast.For | ast.While): number => (spanOf(node).end - spanOf(node).start) / 6;

/** Checks up to `count` iterations one by one, for as long as `iterate` returns true. */
export function unroll(flow: Flow, node: ast.For | ast.While, count: number, iterate: (at: number) => boolean): void {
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
export function isNeverAssigned(
  { program, text }: Flow,
  node: ast.For | ast.While,
  { code, span, origin, unit }: PendingDiagnostic,
): boolean {
  const name = text.slice(span.start, span.end);
  return (
    code === RUNTIME_PROBLEMS.unknownName.code &&
    !origin &&
    !unit &&
    !program.effectsOf(node).introduced.has(name) &&
    !program.functionEffects.assigned.has(name)
  );
}

/**
 * Checks the loop's body repeatedly, widening the state until it stops changing. Of the diagnostics from passes before
 * the last, only unknown names are kept.
 */
export function checkToFixedPoint(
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
    flow.loopDepth++;
    const changes = flow.branch(iterate);
    flow.loopDepth--;
    // A variable that one round passes over may have its value from an earlier round.
    const carried = Array.from(
      changes ?? [],
      ([key, type]) => [key, type.skippedBy ? { ...type, skippedBy: undefined } : type] as const,
    );
    const changed = flow.state.merge([new Map(), new Map(carried)]);
    if (isLast || (changed.length === 0 && storeChange === flow.storeChange && environment === sandbox.environment))
      return;
    // A name that the first iteration always reads has no value yet, even if the loop assigns it later.
    const failsAtOnce = ({ code, conditionalDepth, unit }: PendingDiagnostic): boolean =>
      pass === 1 &&
      !unit &&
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
