import { itemsOf, loopBound } from '@odsl/runtime';
import { spanOf, type ast } from '@odsl/syntax';
import { truthOf, typeOf } from './expressions.js';
import type { Flow } from './flow.js';
import { operate } from './operators.js';
import { placeOf } from './places.js';
import { block, isFaulty } from './statements.js';
import { elementOf, isExact, loosened, ofKind, UNKNOWN, type Type } from './types.js';
import { assign, forget } from './variables.js';

/** A loop over this many known values, or fewer, is followed round by round. */
const MOST_UNROLLED = 12;
const MOST_PASSES = 4;

export function loop(flow: Flow, node: ast.For | ast.While): void {
  const body = (): void => {
    block(flow, node.statements);
  };
  if (node.$type === 'While') {
    settle(flow, node, () => {
      if (truthOf(flow, node.condition) === false && !isFaulty(flow, node)) flow.passOver(body);
      else body();
    });
    return;
  }
  const { variable } = node;
  const round = (item: Type): void => {
    assign(flow, variable.name, item);
    flow.notes?.type(variable, item);
    body();
  };
  if (!node.items) {
    const [from, to] = [node.from, node.to, node.step].map((bound) => checkBound(flow, bound, bound === node.step));
    const isEmpty =
      !node.step && typeof from?.value === 'number' && typeof to?.value === 'number' && from.value > to.value;
    if (isEmpty)
      flow.passOver(() => {
        round(ofKind('Number'));
      });
    else
      settle(flow, node, () => {
        round(ofKind('Number'));
      });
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
    flow.budget > 0 &&
    !flow.ignoresErrors
  ) {
    if (items.length === 0)
      flow.passOver(() => {
        round(UNKNOWN);
      });
    for (const item of items) {
      if (flow.hasEnded()) break;
      flow.budget -= costOf(node);
      round(item);
    }
    return;
  }
  const item = list.kind === 'List' ? (elementOf(list) ?? UNKNOWN) : (ITEMS[list.kind ?? 'Null'] ?? UNKNOWN);
  settle(flow, node, () => {
    // The body may write through the variable at any point, and that changes the list.
    if (isWrittenThrough)
      flow.quietly(() => {
        place.set(loosened(place.get()));
      });
    round(item);
  });
}

const ITEMS: Partial<Record<string, Type>> = {
  TimeSeries: ofKind('TimeValue'),
  Curve: ofKind('Contract'),
  Contracts: ofKind('Contract'),
  Schedule: ofKind('Tau'),
};

/** About the number of expressions in it. */
const costOf = (node: ast.For | ast.While): number => (spanOf(node).end - spanOf(node).start) / 6;

function checkBound(flow: Flow, node: ast.Expression | undefined, isStep: boolean): Type {
  const type = typeOf(flow, node);
  if (node) operate(flow, node, [type], (value) => loopBound(value, isStep, flow.sandbox.call));
  return type;
}

/** Widens the state until a round of the loop changes nothing more. Only what that last round finds is kept. */
function settle(flow: Flow, node: ast.For | ast.While, round: () => void): void {
  const { findings, frame, sandbox } = flow;
  const [found, exits] = [findings.length, frame.exits.length];
  for (let pass = 1; ; pass++) {
    const isLast = pass === MOST_PASSES || flow.budget <= 0;
    if (isLast) {
      forget(flow, flow.program.effectsOf(node), 'frame');
      if (flow.program.functions.size > 0) forget(flow, flow.program.functionEffects, 'globals');
      flow.forgetStore();
    }
    const [{ storeChange }, { environment }] = [flow, sandbox];
    const changes = flow.branch(round);
    const changed = flow.state.merge([new Map(), changes ?? new Map()]);
    if (isLast || (changed.length === 0 && storeChange === flow.storeChange && environment === sandbox.environment))
      return;
    [findings.length, frame.exits.length] = [found, exits];
    flow.budget -= costOf(node);
  }
}
