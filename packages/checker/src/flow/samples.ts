import { Precision, RegularCalendar, Status } from '@odsl/model';
import { itemsOf } from '@odsl/runtime/semantics';
import { ListValue, Observation, type Value } from '@odsl/runtime/values';
import type { ast, AstNode } from '@odsl/syntax';
import type { Items, Rounds } from '../types/samples.js';
import { calendarOf, isExact, type Type } from '../types/type.js';
import type { Flow } from './flow.js';
import { cannotTell } from './sandbox.js';

// Samples are the values that the script itself, or the head of a file, makes likely: the points of a series that is
// written out, or the dates of a loop's first rounds. No branch is decided by them, and they lead only to warnings.

/** Enough for the days of a month. */
const SAMPLED_ROUNDS = 32;
const SAMPLED_POINTS_OF_A_CALENDAR = 8;
const MOST_DEPTH = 60;
/** A Monday, from which the points of a calendar are sampled. */
const FIRST_SAMPLED_TIME = 1_704_067_200_000;

const hasValue = ({ value, sample, items }: Type): boolean =>
  value !== undefined || (sample ? sample.rounds?.isOpen !== false : (items?.every(hasValue) ?? false));

/** The known value, or else the sample in a round. */
export function valueIn({ value, sample, items }: Type, round: number): Value | undefined {
  if (value !== undefined || sample) return value === undefined ? sample?.at(round) : value;
  const values = items?.map((item) => valueIn(item, round));
  return values?.every((each) => each !== undefined) ? ListValue.of(values) : undefined;
}

/** The sample of a value that is the same in every round. */
export const soleSample = ({ sample }: Type): Value | undefined =>
  sample && !sample.rounds ? sample.at(0) : undefined;

export const withoutSample = (type: Type): Type => (type.sample ? { ...type, sample: undefined } : type);

/** Gives the result of an operation a sample, if all its operands have values or samples. */
export function sampled(
  flow: Flow,
  node: AstNode,
  result: Type,
  operands: readonly Type[],
  apply: (values: Value[]) => Value,
): Type {
  if (isExact(result)) return result;
  let [rounds, depth]: [Rounds | undefined, number] = [undefined, 0];
  for (const operand of operands) {
    if (!hasValue(operand)) return withoutSample(result);
    for (const { sample } of operand.sample || isExact(operand) ? [operand] : (operand.items ?? [])) {
      if (rounds && sample?.rounds && sample.rounds !== rounds) return withoutSample(result);
      [rounds, depth] = [rounds ?? sample?.rounds, Math.max(depth, sample?.depth ?? 0)];
    }
  }
  if (depth === MOST_DEPTH) return withoutSample(result);
  const known = new Map<number, Value | undefined>();
  const at = (given: number): Value | undefined => {
    const round = rounds ? given : 0;
    if (!known.has(round)) {
      const values = operands.map((operand) => valueIn(operand, round));
      known.set(
        round,
        values.every((each) => each !== undefined) ? flow.sandbox.sample(() => apply(values)) : undefined,
      );
    }
    return known.get(round);
  };
  return { ...result, sample: { node, rounds, depth: depth + 1, at } };
}

/** Returns a test for whether a round surely gets to the code at hand. */
export function reachOf(flow: Flow, rounds: Rounds | undefined): (round: number) => boolean {
  const isLoop = rounds?.jumps !== undefined;
  if (isLoop && (!rounds.isOpen || flow.jumps > (rounds.jumps ?? 0))) return () => false;
  const innermost = flow.guard;
  return (round) => {
    for (let guard = innermost; guard && guard !== rounds?.guard; guard = guard.outer) {
      const { sample } = guard.condition;
      const value = sample && (sample.rounds ?? rounds) === rounds ? sample.at(round) : undefined;
      // A condition in a loop may be there to skip just the rounds that would go wrong.
      if (typeof value === 'boolean' ? value !== guard.holds : isLoop) return false;
    }
    return true;
  };
}

/** The numbers of the rounds that surely get to the code at hand. They are worked out one at a time. */
export function* roundsReached(flow: Flow, rounds: Rounds | undefined): Generator<number> {
  const isReached = reachOf(flow, rounds);
  for (let round = 0; round < (rounds ? SAMPLED_ROUNDS : 1); round++) if (isReached(round)) yield round;
}

/** Some points of a calendar, as observations with no value. */
function pointsOf(calendar: RegularCalendar): Items {
  const at = (round: number): Value | undefined =>
    round < SAMPLED_POINTS_OF_A_CALENDAR
      ? new Observation(
          calendar.timeAt(calendar.ceilIndex(FIRST_SAMPLED_TIME) + round),
          NaN,
          Status.NONE,
          calendar.holdsDates,
          Precision.UNSET,
        )
      : undefined;
  return { calendar, at };
}

/** The first items that a loop over a value gets. */
export function sampledItemsOf(flow: Flow, type: Type): Items | undefined {
  if (type.someItems) return type.someItems;
  const { items } = type;
  if (items) return { at: (round) => items[round] && (items[round].value ?? soleSample(items[round])) };
  if (isExact(type) || (type.sample && !type.sample.rounds)) {
    const itemAt = (round: number): Value | undefined => {
      const whole = valueIn(type, 0);
      return whole === undefined
        ? undefined
        : flow.sandbox.sample(() => (round < itemsOf(whole).length ? itemsOf(whole).at(round) : cannotTell()));
    };
    return { at: itemAt };
  }
  const calendar = calendarOf(type);
  return calendar instanceof RegularCalendar ? guarded(flow, pointsOf(calendar)) : undefined;
}

const guarded = ({ sandbox }: Flow, items: Items): Items => ({
  ...items,
  at: (round) => sandbox.sample(() => items.at(round) ?? cannotTell()),
});

/** The type of a date that is some point of a series whose observations are not known. */
export function somePointOf(flow: Flow, node: AstNode, calendar: RegularCalendar): Type {
  const points = guarded(flow, pointsOf(calendar));
  const at = (round: number): Value | undefined => (points.at(round) as Observation | undefined)?.time;
  return { kind: 'Date', sample: { node, rounds: { isOpen: true, calendar, isOneOf: true }, depth: 0, at } };
}

/** Runs a check of a loop's body, whose variable has `items` as its samples. */
export function inRounds(
  flow: Flow,
  variable: ast.Name,
  item: Type,
  items: Items | undefined,
  work: (item: Type) => unknown,
): void {
  const rounds: Rounds = { isOpen: true, calendar: items?.calendar, guard: flow.guard, jumps: flow.jumps };
  work(
    items && !isExact(item)
      ? { ...item, sample: { node: variable, rounds, depth: 0, at: (round): Value | undefined => items.at(round) } }
      : item,
  );
  rounds.isOpen = false;
}

/** What a list that a loop adds an item to is likely to hold. */
export function itemsAdded(flow: Flow, { sample }: Type): Items | undefined {
  if (sample?.rounds?.jumps === undefined) return undefined;
  const isReached = reachOf(flow, sample.rounds);
  return { calendar: sample.rounds.calendar, at: (round) => (isReached(round) ? sample.at(round) : undefined) };
}
