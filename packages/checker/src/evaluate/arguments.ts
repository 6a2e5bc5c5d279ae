import {
  Calendar,
  ExpiryCalendar,
  findReservedCalendar,
  findReservedExpiryCalendar,
  isPlainName,
  type OdslError,
} from '@odsl/model';
import type { Parameter, ParameterType } from '@odsl/runtime/library';
import { ListValue, type Value } from '@odsl/runtime/values';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Outcome } from '../flow/sandbox.js';
import { isExact, UNKNOWN, type Type } from '../types/type.js';
import { describePeriodCode } from './period-codes.js';
import { itemsIn, type Operand } from './series.js';
import { checkReference } from './stored-ids.js';

/** An argument of a built-in, with the result of converting it to its parameter's type. */
export interface Argument extends Operand {
  /** The converted value that the built-in would receive, if known. */
  readonly taken: { readonly value: unknown } | undefined;
  /**
   * Whether `taken` is the same in every run. Not if it depends on the clock, or on a calendar that may be saved again.
   */
  readonly isKnown: boolean;
  readonly error: OdslError | undefined;
  /** The item of a list that the error is about. */
  readonly faultyItem?: ast.Expression;
}

export type Arguments = ReadonlyMap<Parameter, Argument>;

/** The converted value of a parameter's argument, if it is the same in every run. */
export function knownValue(args: Arguments, parameter: Parameter | undefined): unknown {
  const argument = parameter && args.get(parameter);
  return argument?.isKnown ? argument.taken?.value : undefined;
}

export const mayAccept = (flow: Flow, wanted: ParameterType<unknown>, type: Type): boolean =>
  !type.kind || flow.sandbox.standInsFor(type).some((standIn) => wanted.accepts(standIn));

export function convert(flow: Flow, wanted: ParameterType<unknown>, operand: Operand): Argument {
  const { sandbox } = flow;
  const { node, type } = operand;
  const attempt = (value: Value): Outcome<{ value: unknown }> =>
    sandbox.attempt(() => ({ value: wanted.convert(value, sandbox.call) }));
  const whole = isExact(type) ? attempt(type.value) : undefined;
  if (whole && !whole.error) {
    const taken = whole.result;
    const isKnown = taken !== undefined && !whole.varies && !isStale(flow, type, taken.value);
    return { node, type, taken, isKnown, error: undefined };
  }
  for (const item of type.items && wanted.convertsItems ? itemsIn(operand) : []) {
    const [standIn] = isExact(item.type) || item.type.specimen ? sandbox.standInsFor(item.type) : [];
    const { error } = standIn === undefined ? {} : attempt(ListValue.of([standIn]));
    if (error) return { node, type, taken: undefined, isKnown: false, error, faultyItem: item.node };
  }
  return { node, type, taken: undefined, isKnown: false, error: whole?.error };
}

/** Whether the argument is a name under which the script may have saved a calendar by this point. */
function isStale({ storeChange }: Flow, { value }: Type, taken: unknown): boolean {
  if (storeChange === 'none' || typeof value !== 'string') return false;
  if (taken instanceof Calendar) return !findReservedCalendar(value);
  return taken instanceof ExpiryCalendar && !findReservedExpiryCalendar(value);
}

/** Converts a stand-in (a sample value) of `type` for a parameter. Returns undefined if none converts. */
export function takeStandIn({ sandbox }: Flow, wanted: ParameterType<unknown>, type: Type): Argument['taken'] {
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

/** Checks what the string in the argument number `at` stands for, and notes what the editor may offer for it. */
export function checkContent(
  flow: Flow,
  parameter: Parameter | undefined,
  operands: readonly Operand[],
  at: number,
): void {
  const [holds, operand] = [parameter?.holds, operands[at]];
  if (!holds || !operand) return;
  const {
    node,
    type: { value },
  } = operand;
  // The source of a lens's input is a stored name, or else the id of a series.
  const isId =
    holds === 'stored name' && (flow.holdsCursor(node) || (typeof value === 'string' && !isPlainName(value)));
  if (holds === 'data id' || isId) checkReference(flow, 'data', operand);
  else if (holds === 'saved id') checkReference(flow, operands[at - 1]?.type.value, operand);
  else if (holds === 'period code') describePeriodCode(flow, node, operands[0]?.type ?? UNKNOWN);
}
