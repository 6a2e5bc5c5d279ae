import {
  alignedIndex,
  asRegular,
  checkDataType,
  DEFAULT_ATTRIBUTES,
  formatWall,
  inRange,
  nearestPoints,
  RegularCalendar,
  Series,
  SPARSE,
  type Calendar,
  type DataType,
  type Scalar,
} from '@odsl/model';
import { givenDate, scalar, take } from '@odsl/runtime/semantics';
import { spanOf, type ast } from '@odsl/syntax';
import type { Fix, Severity } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import { contentOf } from '../flow/spans.js';
import { isExact, seriesType, type Type } from '../types/type.js';

/** An expression with what is known of it. */
export interface Operand {
  readonly node: ast.Expression;
  readonly type: Type;
}

/** The items of a list, each at its own place if the list is written out. Any other value is its own one item. */
export function itemsIn({ node, type }: Operand): Operand[] {
  return (
    type.items?.map((item, at) => ({
      node: node.$type === 'ListLiteral' ? (node.items[at] ?? node) : node,
      type: item,
    })) ?? [{ node, type }]
  );
}

/** Gives the index of a known date on a calendar, and reports one that is off it. */
export function checkAligned(
  flow: Flow,
  calendar: Calendar,
  { node, type }: Operand,
  severity: Severity = 'error',
): number | undefined {
  if (!isExact(type) || !(calendar instanceof RegularCalendar)) return undefined;
  const { sandbox } = flow;
  const { result: date } = sandbox.attempt(() => take(givenDate, type.value, sandbox.call));
  if (!date) return undefined;
  const time = calendar.timeOf(date);
  const { result, error } = sandbox.attempt(() => alignedIndex(calendar, time));
  if (error) flow.report(spanOf(node), error, severity, dateFixes(flow, node, calendar, time));
  return result;
}

function dateFixes({ text }: Flow, node: ast.Expression, calendar: RegularCalendar, time: number): Fix[] {
  const isWrapped =
    node.$type === 'Call' && node.callee.$type === 'Name' && node.callee.name === 'Date' && node.arguments.length === 1;
  const literal = isWrapped ? node.arguments[0] : node;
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

/** Checks a write of values: from a date on if there is one. */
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
    // A number that is not known may be the missing value, which any series takes.
    if (error) flow.reportAt(node, error, isExact(type) ? 'error' : 'warning');
    if (error) break;
  }
  const { notes } = flow;
  if (!notes || values.node.$type !== 'ListLiteral') return;
  values.node.items.forEach((item, at) => {
    const { result } = sandbox.attempt(() =>
      first === undefined ? undefined : inRange(asRegular(calendar).timeAt(first + at)),
    );
    notes.landing(item, result === undefined ? undefined : formatWall(result, !calendar.holdsDates));
  });
}

/** The arguments of a call, by the names of their parameters, with what each was taken as if it is known. */
export type Arguments = ReadonlyMap<string, Operand & { readonly taken: unknown }>;

/** The result of a call that makes a series on the calendar that it is given. It checks what the call writes. */
export function seriesOnCalendar(flow: Flow, args: Arguments): Type {
  const calendar = args.get('calendar')?.taken as Calendar | undefined;
  const from = (args.get('series') ?? args.get('data'))?.type.specimen?.attributes;
  const specimen = Series.empty(calendar ?? SPARSE, {
    dataType: (args.get('dataType')?.taken as DataType | undefined) ?? DEFAULT_ATTRIBUTES.dataType,
    ...(from && { currency: from.currency, units: from.units }),
    ...(from && from.zone !== DEFAULT_ATTRIBUTES.zone && { zone: from.zone }),
  });
  const [dates, values] = [args.get('dates'), args.get('values')];
  if (values) checkWrite(flow, specimen, args.get('start'), values);
  for (const each of dates ? itemsIn(dates) : []) checkAligned(flow, specimen.calendar, each);
  return seriesType(specimen, calendar !== undefined);
}
