import { findTrap, type Operation, type Trap, type TrapReport } from '@odsl/runtime/semantics';
import { SeriesValue, type Kind, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { reachOf, roundsReached, soleSample } from '../flow/samples.js';
import { isExact, UNKNOWN, type Type } from '../types/type.js';
import type { Operand } from './series.js';

/** The kinds whose samples a trap may need. A series is given by its calendar and labels, until a trap asks for more. */
const SAMPLED_KINDS: readonly (Kind | undefined)[] = ['Date', 'String', 'Duration', 'Calendar', 'Curve'];

/** A number that is not whole, so that no trap takes it for a count of days. */
const SOME_NUMBER = 0.5;

function operandValue(flow: Flow, type: Type): Value | undefined {
  if (isExact(type)) return type.value;
  if (type.specimen) return (type.hasCalendar ? undefined : soleSample(type)) ?? new SeriesValue(type.specimen);
  if (type.kind === 'Number') return SOME_NUMBER;
  const sample = SAMPLED_KINDS.includes(type.kind) ? soleSample(type) : undefined;
  return sample ?? (type.kind === 'Curve' || type.kind === 'Contracts' ? flow.sandbox.standInsFor(type)[0] : undefined);
}

/** Looks for the runtime's traps in an operation, on what is known of its operands. */
export function checkTraps(
  flow: Flow,
  traps: readonly Trap[],
  node: ast.Expression,
  operands: readonly Operand[],
): void {
  const values = operands.map(({ type }) => operandValue(flow, type));
  const operation: Operation = {
    node,
    operands: operands.map((operand) => operand.node),
    settings: flow.sandbox.call.settings,
    textOf: (part) => flow.textOf(part),
    withData: (operand) => {
      const sample = soleSample(operands[values.indexOf(operand)]?.type ?? UNKNOWN);
      // An empty series is likely to be filled by code that is yet to be written.
      return sample instanceof SeriesValue && sample.series.length > 0 ? sample.series : undefined;
    },
  };
  const rounds = operands.find(({ type }, at) => values[at] === undefined && type.sample?.rounds)?.type.sample?.rounds;
  const inRound = (round: number): (Value | undefined)[] =>
    operands.map(({ type }, at) =>
      values[at] === undefined && type.sample?.rounds === rounds ? type.sample?.at(round) : values[at],
    );
  const search = (trap: Trap): TrapReport | undefined => {
    const report = findTrap(trap, values, operation);
    if (report) return reachOf(flow, undefined)(0) ? report : undefined;
    // Made-up dates say nothing about a trap.
    for (const round of rounds && !rounds.calendar ? roundsReached(flow, rounds) : []) {
      const found = findTrap(trap, inRound(round), operation);
      if (found) return found;
    }
    return undefined;
  };
  for (const trap of traps) {
    const { result } = flow.sandbox.attempt(() => search(trap));
    if (result) flow.reportTrap(trap.kind, result, node);
  }
}

/** The operands of an operation that has just been evaluated. */
export const evaluated = (flow: Flow, nodes: readonly ast.Expression[]): Operand[] =>
  nodes.map((node) => ({ node, type: flow.lastTypeOf(node) }));
