import {
  alignedIndex,
  asRegular,
  checkDataType,
  checkDateRange,
  formatWall,
  MODEL_PROBLEMS,
  nearestPoints,
  OdslError,
  RegularCalendar,
  type Calendar,
  type Scalar,
  type Series,
} from '@odsl/model';
import type { Signature } from '@odsl/runtime/library';
import { date, givenDate, scalar, take } from '@odsl/runtime/semantics';
import { ListValue } from '@odsl/runtime/values';
import { spanOf, type ast } from '@odsl/syntax';
import type { Fix, Severity } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import { roundsReached } from '../flow/samples.js';
import { contentOf } from '../flow/spans.js';
import { signaturesFor } from '../names/built-in-calls.js';
import { isExact, type Type } from '../types/type.js';

/** An expression with its inferred type. */
export interface Operand {
  readonly node: ast.Expression;
  readonly type: Type;
}

/** The items of a list, each with its own node if the list is a literal. Any other value counts as a single item. */
export function itemsIn({ node, type }: Operand): Operand[] {
  return (
    type.items?.map((item, at) => ({
      node: node.$type === 'ListLiteral' ? (node.items[at] ?? node) : node,
      type: item,
    })) ?? [{ node, type }]
  );
}

/** Returns the index of a known date on a calendar. Reports a date that is not on the calendar. */
export function checkAligned(
  flow: Flow,
  calendar: Calendar,
  { node, type }: Operand,
  severity: Severity = 'error',
): number | undefined {
  if (!(calendar instanceof RegularCalendar)) return undefined;
  if (!isExact(type)) {
    checkLikelyDates(flow, calendar, { node, type });
    return undefined;
  }
  const { sandbox } = flow;
  const { result: given } = sandbox.attempt(() => take(givenDate, type.value, sandbox.call));
  if (!given) return undefined;
  const time = calendar.timeOf(given);
  const { result, error } = sandbox.attempt(() => alignedIndex(calendar, time));
  if (error) flow.report(spanOf(node), error, severity, dateFixes(flow, node, calendar, time));
  return result;
}

/** Warns if, by its samples, a date or one in a list of them is off a calendar, or is text that is no date. */
function checkLikelyDates(flow: Flow, calendar: RegularCalendar, { node, type: { sample, someItems } }: Operand): void {
  const { sandbox } = flow;
  const source = someItems ?? sample;
  if (!source) return;
  const rounds = someItems ? { isOpen: true, calendar: someItems.calendar } : sample?.rounds;
  const errors: OdslError[] = [];
  for (const round of roundsReached(flow, rounds)) {
    const value = source.at(round);
    const dates = value instanceof ListValue ? [...value] : value === undefined ? [] : [value];
    const { error } = sandbox.attempt(() =>
      dates.map((each) => alignedIndex(calendar, calendar.timeOf(take(givenDate, each, sandbox.call)))),
    );
    const isAboutDate =
      error?.code === MODEL_PROBLEMS.misaligned.code || (error?.dependsOn === 'date text' && !rounds?.calendar);
    if (isAboutDate) errors.push(error);
    else if (value !== undefined && sample?.rounds?.isOneOf) return;
    if (errors.length > 0 && !sample?.rounds?.isOneOf) break;
  }
  const [[error], from] = [errors, rounds?.calendar];
  // The few points that were sampled may all miss a coarser calendar by chance.
  if (!error || (sample?.rounds?.isOneOf && from && from.nominalLength < calendar.nominalLength)) return;
  const what = sample?.rounds?.isOneOf ? 'This date comes from a series on' : 'These dates come from a series on';
  const message = `${what} ${from?.code}, and ${sample?.rounds?.isOneOf ? 'does not' : 'not all of them'} align with calendar: ${calendar.code}`;
  const hint = sample?.rounds?.isOneOf
    ? `For the next point, write date.next(series.calendar).`
    : 'Move the series to that calendar with scale, or test each date with calendar.includes(date).';
  flow.report(spanOf(node), from ? new OdslError(MODEL_PROBLEMS.misaligned, message, hint) : error, 'warning');
}

/** Whether a call only converts its one argument to a date, as `Date("2024-01-06")` does. */
function onlyReadsDate(node: ast.Call): boolean {
  const readsDate = ({ parameters: [only], returns }: Signature): boolean =>
    returns === 'Date' && only?.type.label === date.label;
  return node.callee.$type === 'Name' && node.arguments.length === 1 && signaturesFor(node).some(readsDate);
}

function dateFixes({ text }: Flow, node: ast.Expression, calendar: RegularCalendar, time: number): Fix[] {
  const literal = node.$type === 'Call' && onlyReadsDate(node) ? node.arguments[0] : node;
  if (literal?.$type !== 'StringLiteral') return [];
  return nearestPoints(calendar, time).map((point) => {
    const shown = formatWall(point, !calendar.holdsDates);
    return {
      title: `Change to ${shown}, the ${point < time ? 'previous' : 'next'} on ${calendar.code}`,
      span: contentOf(spanOf(literal), text),
      text: shown,
    };
  });
}

/** Checks a write of values to a series, starting at the date `start` if there is one. */
export function checkWrite(
  flow: Flow,
  { calendar, attributes }: Series,
  start: Operand | undefined,
  values: Operand,
): void {
  const first = start && checkAligned(flow, calendar, start);
  const { sandbox } = flow;
  for (const { node, type } of attributes.dataType === 'any' ? [] : itemsIn(values)) {
    const [standIn] =
      isExact(type) || ['Number', 'String', 'Boolean'].includes(type.kind ?? '') ? sandbox.standInsFor(type) : [];
    if (standIn === undefined || !scalar.accepts(standIn)) continue;
    const { error } = sandbox.attempt(() => {
      checkDataType(attributes.dataType, take<Scalar>(scalar, standIn, sandbox.call));
    }, [type]);
    // An unknown number may be the missing value, which any series accepts.
    if (error) flow.reportAt(node, error, isExact(type) ? 'error' : 'warning');
    if (error) break;
  }
  const { notes } = flow;
  if (!notes || values.node.$type !== 'ListLiteral') return;
  values.node.items.forEach((item, at) => {
    const { result } = sandbox.attempt(() =>
      first === undefined ? undefined : checkDateRange(asRegular(calendar).timeAt(first + at)),
    );
    notes.noteWriteDate(item, result === undefined ? undefined : formatWall(result, !calendar.holdsDates));
  });
}
