import { formatWall, isMissing, listed, RegularAxis, Series, type Calendar, type RegularCalendar } from '@odsl/model';
import { storeProblem } from '../problems.js';

const MOST_NAMED = 10;

/**
 * The series on another edition of its calendar, such as one with a further holiday. A gap may fall away, but if a value
 * would, the error names its date. `which` says whether the series is the stored one, or the one that is being saved.
 */
export function onNewRules(id: string, series: Series, calendar: Calendar, which: 'stored' | 'given'): Series {
  const { axis, length, attributes } = series;
  const stranded: number[] = [];
  for (let at = 0; at < length; at++)
    if (!isMissing(series.valueAt(at)) && !calendar.includes(axis.timeAt(at))) stranded.push(axis.timeAt(at));
  if (stranded.length > 0) {
    const dates = stranded.slice(0, MOST_NAMED).map((time) => formatWall(time, !calendar.holdsDates));
    if (stranded.length > MOST_NAMED) dates.push(`${stranded.length - MOST_NAMED} more`);
    const subject = which === 'stored' ? id : `The series for ${id}`;
    const way =
      which === 'stored' ? 'Save the series with `replace` and without those values' : 'Leave those values out';
    throw storeProblem(
      'conflict',
      `${subject} has values on ${listed(dates, 'and')}, which the calendar ${calendar.code} no longer has`,
      `Nothing was saved. ${way}, or take the rule out of the calendar.`,
    );
  }
  const regular = calendar as RegularCalendar;
  const first = length === 0 ? 0 : regular.ceilIndex(axis.timeAt(0));
  const count = length === 0 ? 0 : regular.floorIndex(axis.timeAt(length - 1)) - first + 1;
  if (count <= 0) return Series.empty(calendar, attributes);
  const positions = Int32Array.from({ length: count }, (_, at) => axis.positionOf(regular.timeAt(first + at)));
  return series.gather(new RegularAxis(regular, first, count), positions);
}

/** Whether two calendars have one code, and differ in nothing but their holidays. */
export function differInHolidays(a: Calendar, b: Calendar): boolean {
  const shapeOf = ({ code, definition }: Calendar): string =>
    JSON.stringify({
      ...definition,
      code: code.toUpperCase(),
      rules: undefined,
      holidays: undefined,
      holidaysInFull: undefined,
    });
  return !a.equals(b) && shapeOf(a) === shapeOf(b);
}

/**
 * If a series and the stored one are on two editions of a saved calendar, the stored one takes the rules of the other.
 * But a series that was made before the stored one took the latest rules is moved to those, and does not bring the old
 * ones back. `savedCalendar` finds the latest edition by its code.
 */
export function settleCalendar(
  id: string,
  stored: Calendar,
  given: Series,
  savedCalendar: (code: string) => Calendar | undefined,
): { series: Series; takesCalendar: boolean } {
  const latest = differInHolidays(stored, given.calendar) ? savedCalendar(stored.code) : undefined;
  if (latest?.equals(stored)) return { series: onNewRules(id, given, stored, 'given'), takesCalendar: false };
  return { series: given, takesCalendar: latest !== undefined };
}
