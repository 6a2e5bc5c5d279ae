import {
  findReservedCalendar,
  isMissing,
  RegularAxis,
  RegularCalendar,
  type Calendar,
  type Period,
  type ProblemKind,
  type Series,
} from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { SeriesValue } from '../values/series.js';
import {
  asReceiver,
  briefly,
  operandAt,
  replacing,
  type Fix,
  type Operands,
  type Operation,
  type Trap,
  type TrapReport,
} from './trap.js';

const KIND: ProblemKind = {
  code: 8001,
  title: 'Warning: series on different calendars are matched point by point, so values are dropped.',
  example: 'print TimeSeries("2025-01-01", "MONTHLY", 5) + TimeSeries("2025-01-01", "DAILY", [1, 2])',
};

/** From the start of a series' first period to the end of its last. */
function extentOf({ axis, length }: Series): Period {
  return axis instanceof RegularAxis
    ? { start: axis.calendar.startAt(axis.first), end: axis.calendar.endAt(axis.first + length - 1) }
    : { start: axis.timeAt(0), end: axis.timeAt(length - 1) + 1 };
}

/** How many values a series has during another, and how many of those the other has no point for. */
function countDropped(series: Series, other: Series): { all: number; dropped: number } {
  // A sparse series, such as one of trades, is meant to pick points from a regular one.
  if (series.length === 0 || other.length === 0 || !(other.axis instanceof RegularAxis)) return { all: 0, dropped: 0 };
  const during = series.within(extentOf(other));
  const [times, others] = [during.axis.times(), other.axis.times()];
  let [all, dropped, next] = [0, 0, 0];
  for (let at = 0; at < times.length; at++) {
    if (isMissing(during.valueAt(at))) continue;
    while (next < others.length && (others[next] as number) < (times[at] as number)) next++;
    all++;
    if (others[next] !== times[at]) dropped++;
  }
  return { all, dropped };
}

function reportOn(values: Operands, places: readonly [number, number], operation: Operation): TrapReport | undefined {
  const [a, b] = places.map((at) => values[at]) as [SeriesValue, SeriesValue];
  const [left, right] = [a.series.calendar, b.series.calendar];
  const [first, second] = places.map((at) => operandAt(operation, at)) as [ast.Expression, ast.Expression];
  const [x, y] = [operation.withData(a), operation.withData(b)];
  let effect = 'only the indexes that both have are kept';
  if (x && y) {
    const [ofFirst, ofSecond] = [countDropped(x, y), countDropped(y, x)];
    const [{ all, dropped }, loser] = ofFirst.dropped > ofSecond.dropped ? [ofFirst, first] : [ofSecond, second];
    if (dropped === 0) return undefined;
    effect = `${dropped} of the ${all} values of ${briefly(loser, operation, 'one side')} have no partner`;
  } else if (!(left instanceof RegularCalendar && right instanceof RegularCalendar)) return undefined;
  return {
    message: `A series on ${left.code} meets one on ${left.code === right.code ? 'another of that name' : right.code}, so ${effect}`,
    hint: 'Use scale to put them on one calendar.',
    fixes: [...scaleFix(operation, first, a, second, right), ...scaleFix(operation, second, b, first, left)],
  };
}

/** A fix that scales the operand `node` to `calendar`, the calendar of the `other` operand. */
function scaleFix(
  operation: Operation,
  node: ast.Expression,
  { series }: SeriesValue,
  other: ast.Expression,
  calendar: Calendar,
): Fix[] {
  if (!(calendar instanceof RegularCalendar)) return [];
  const named = findReservedCalendar(calendar.code)?.equals(calendar)
    ? `"${calendar.code}"`
    : `${asReceiver(other, operation)}.calendar`;
  const scaled = `scale(${operation.textOf(node)}, ${named})`;
  // On a coarser calendar, a mask becomes numbers.
  return [
    replacing(
      node,
      `Scale ${briefly(node, operation, 'this side')} to ${calendar.code}`,
      series.isMask ? `eq(${scaled}, 1)` : scaled,
    ),
  ];
}

function matching(clash: (a: Calendar, b: Calendar) => boolean): Trap {
  return {
    kind: KIND,
    find(values, operation): TrapReport | undefined {
      const first = values.findIndex((value) => value instanceof SeriesValue);
      for (let at = first + 1; first >= 0 && at < values.length; at++) {
        const other = values[at];
        if (
          !(other instanceof SeriesValue) ||
          !clash((values[first] as SeriesValue).series.calendar, other.series.calendar)
        )
          continue;
        const report = reportOn(values, [first, at], operation);
        if (report) return report;
      }
      return undefined;
    },
  };
}

export const MIXED_CALENDARS = matching((a, b) => !a.equals(b));

/** For an operation that keeps the points of all its series. Business days may then well be filled from days. */
export const MIXED_PERIODS = matching(
  (a, b) => a instanceof RegularCalendar && b instanceof RegularCalendar && a.nominalLength !== b.nominalLength,
);
