import {
  asRegular,
  formatWall,
  isDateRule,
  isRangeForm,
  Moment,
  namesZone,
  parseBound,
  parseDate,
  RegularCalendar,
  SECOND,
  Zone,
  type ProblemKind,
  type Series,
} from '@odsl/model';
import { spanOf, walk, type ast, type AstNode } from '@odsl/syntax';
import { ListValue } from '../values/list.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import {
  operandAt,
  replacing,
  replacingAll,
  type Fix,
  type Operands,
  type Operation,
  type Trap,
  type TrapReport,
} from './trap.js';

const KIND: ProblemKind = {
  code: 8102,
  title: 'Warning: a time or a range with no zone is taken for UTC, though its intraday series is in another zone.',
  example: 'ts = TimeSeries("HOURLY")\nts.timezone = "Europe/Berlin"\nts.add("2025-07-01T12:00", 60)',
};

const ISO_TEXT = /^\d{4}(-[\d-]+([T ][\d:.]+)?)?$/;

type Edge = 'start' | 'end';

/** The zone of an intraday series or calendar, unless that is UTC. */
function localZoneOf(value: Value | undefined): Zone | undefined {
  const calendar = value instanceof SeriesValue ? value.series.calendar : value;
  if (!(calendar instanceof RegularCalendar) || calendar.holdsDates) return undefined;
  const zone = value instanceof SeriesValue ? value.series.clock : calendar.zone;
  return zone === Zone.UTC ? undefined : zone;
}

const lacksZone = (given: Value | undefined): given is string | Moment =>
  given instanceof Moment
    ? typeof given.writtenIn === 'string'
    : typeof given === 'string' && !namesZone(given) && !isDateRule(given);

/** Whether a series ends well before a time, or starts well after it, so that a bound there cuts nothing in any zone. */
function isFarFrom({ axis, length }: Series, time: number, zone: Zone): boolean {
  const reach = Math.abs(zone.offsetAt(time)) + asRegular(axis.calendar).nominalLength;
  return length === 0 || time + reach < axis.timeAt(0) || time - reach > axis.timeAt(length - 1);
}

/**
 * What went wrong, unless the time has a zone, or is the same instant in UTC and in `zone`. If the time bounds a range,
 * `cut` gives the series, where that is known.
 */
function misreading(
  given: Value | undefined,
  zone: Zone,
  edge: Edge,
  cut?: () => Series | undefined,
): Pick<TrapReport, 'message' | 'hint'> | undefined {
  if (!lacksZone(given)) return undefined;
  const time = given instanceof Moment ? given.time : parseBound(given)[edge];
  if (zone.offsetAt(time) === 0) return undefined;
  const series = cut?.();
  if (series && isFarFrom(series, time, zone)) return undefined;
  const [written, local] = [
    given instanceof Moment ? given.toString() : given.trim(),
    formatWall(zone.toWall(time), true),
  ];
  const isFromFile = given instanceof Moment && given.writtenIn === 'file';
  // A period code takes no zone.
  const example = ISO_TEXT.test(written) ? written : formatWall(edge === 'end' ? time - SECOND : time, true);
  return {
    message: `${written} has no zone, so it is taken for UTC, and ${edge}s at ${local} in ${zone.name}, the zone of the series`,
    hint: isFromFile
      ? `Give the file's reader the option "timezone=${zone.name}", or "timezone=UTC" if its times are in UTC.`
      : `Name the zone, as in "${example}[${zone.name}]", or write [UTC] there if that is meant.`,
  };
}

/** The string that spells a date: the expression itself, or the only argument of a call such as `Date("…")`. */
function literalIn(node: ast.Expression, given: Value | undefined): ast.StringLiteral | undefined {
  const isCall = node.$type === 'Call' && node.callee.$type === 'Name' && node.arguments.length === 1;
  const inner = isCall ? node.arguments[0] : node;
  if (inner?.$type !== 'StringLiteral' || !ISO_TEXT.test(inner.value)) return undefined;
  return !(given instanceof Moment) || parseDate(inner.value).time === given.time ? inner : undefined;
}

/** Fixes that add a zone to each of some dates, if all are written out. */
function literalFixes(values: Operands, places: readonly number[], zone: Zone, operation: Operation): Fix[] {
  const literals = places
    .filter((at) => lacksZone(values[at]))
    .map((at) => literalIn(operandAt(operation, at), values[at]));
  if (!literals.every((each) => each !== undefined)) return [];
  const suffix = (text: string, { name }: Zone): string => (name === 'UTC' && text.includes(':') ? 'Z' : `[${name}]`);
  return [zone, Zone.UTC].map((each) =>
    replacingAll(
      operation,
      `Read it in ${each.name}`,
      literals.map((literal) => [literal, `"${literal.value}${suffix(literal.value, each)}"`]),
    ),
  );
}

/** Fixes that give the zone to the script's reader of tables, if it has only one. */
function readerFixes(zone: Zone, operation: Operation): Fix[] {
  let script: AstNode = operation.node;
  while (script.$container) script = script.$container;
  const readers: ast.ActiveVariable[] = [];
  walk(script, (node) => {
    if (node.$type === 'ActiveVariable' && (node.service === 'csv' || node.service === 'xls')) readers.push(node);
    return true;
  });
  const [only, other] = readers;
  if (!only || other) return [];
  const end = spanOf(only).start + operation.textOf(only).lastIndexOf('}');
  return [zone, Zone.UTC].map(({ name }) => ({
    title: `Read the file's times in ${name}`,
    span: { start: end, end },
    text: `, "timezone=${name}"`,
  }));
}

/**
 * The trap for an operation on the series or the calendar that is its operand number `owner`. The operand `start` is a
 * date or a list of dates, and `end` is the last date of a range. `isBound` is set if the dates only bound what is read.
 */
export function zonelessTime(
  owner: number,
  start: number,
  { end, isBound = end !== undefined }: { end?: number; isBound?: boolean } = {},
): Trap {
  const places = end === undefined ? [start] : [start, end];
  return {
    kind: KIND,
    find(values, operation): TrapReport | undefined {
      const first = values[start];
      if (end === undefined && first instanceof Moment && !lacksZone(first)) return undefined;
      const zone = localZoneOf(values[owner]);
      if (!zone) return undefined;
      for (const at of places) {
        const given = values[at];
        if (given instanceof ListValue) {
          for (const item of given) {
            const report = misreading(item, zone, 'start');
            if (report) return { ...report, node: operandAt(operation, at) };
          }
          continue;
        }
        const report = misreading(
          given,
          zone,
          at === end && typeof given === 'string' ? 'end' : 'start',
          isBound ? (): Series | undefined => operation.withData(values[owner] as SeriesValue) : undefined,
        );
        if (!report) continue;
        const isFromFile = given instanceof Moment && given.writtenIn === 'file';
        const fixes = isFromFile ? readerFixes(zone, operation) : literalFixes(values, places, zone, operation);
        return { ...report, node: operandAt(operation, at), fixes };
      }
      return undefined;
    },
  };
}

export const ZONELESS_INDEX = zonelessTime(0, 1);
export const ZONELESS_BOUND = zonelessTime(0, 1, { isBound: true });

/** The range as it would be written with a zone, if its form is known. */
function rangeIn({ name }: Zone, operation: Operation): string | undefined {
  const { node } = operation;
  const text = operation.textOf(node);
  if (node.$type === 'Call')
    return node.callee.$type === 'Name' && isRangeForm(node.callee.name)
      ? `${text.slice(0, -1)}, "${name}")`
      : undefined;
  if (node.$type !== 'StringLiteral') return undefined;
  const [, option = '', range = ''] = /^(_range=)?(.*)$/s.exec(node.value) ?? [];
  const inner = range.trim().endsWith(')') ? range.trim().slice(0, -1) : `within(${range}`;
  return `${text.charAt(0)}${option}${inner},${name})${text.charAt(0)}`;
}

/** For the range of a read. The values are the series that was read, and then the range's `unzoned` dates. */
export const ZONELESS_RANGE: Trap = {
  kind: KIND,
  find([series, from, to], operation) {
    const zone = localZoneOf(series);
    const cut = (): Series | undefined => operation.withData(series as SeriesValue);
    const report =
      zone &&
      (misreading(from, zone, 'start', cut) ?? misreading(to, zone, typeof to === 'string' ? 'end' : 'start', cut));
    if (!report) return undefined;
    return {
      message: report.message,
      hint: `Give the range a zone as its last argument, as in within("2025-03", "${zone.name}").`,
      fixes: [zone, Zone.UTC].flatMap((each) => {
        const text = rangeIn(each, operation);
        return text === undefined ? [] : replacing(operation.node, `Read it in ${each.name}`, text);
      }),
    };
  },
};
