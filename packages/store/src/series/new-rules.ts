import {
  asRegular,
  formatWall,
  isCountryCalendar,
  isMissing,
  listed,
  RegularAxis,
  Series,
  type Calendar,
} from '@odsl/model';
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
  const regular = asRegular(calendar);
  const first = length === 0 ? 0 : regular.ceilIndex(axis.timeAt(0));
  const count = length === 0 ? 0 : regular.floorIndex(axis.timeAt(length - 1)) - first + 1;
  if (count <= 0) return Series.empty(calendar, attributes);
  const positions = Int32Array.from({ length: count }, (_, at) => axis.positionOf(regular.timeAt(first + at)));
  return series.gather(new RegularAxis(regular, first, count), positions);
}

/** A text for the holiday rules of a calendar, or of the one that it is built on. Undefined if it has no such rules. */
function holidaysOf({ key }: Calendar): string | undefined {
  const { rules, holidays } = JSON.parse(key) as { rules?: string[]; holidays?: string[] };
  return (rules ?? holidays)?.join('\n');
}

/** Whether two calendars differ in nothing but their holidays. */
export function differInHolidays(a: Calendar, b: Calendar): boolean {
  const shapeOf = ({ definition }: Calendar): string =>
    JSON.stringify({ ...definition, rules: undefined, holidays: undefined });
  return !a.equals(b) && holidaysOf(a) !== undefined && holidaysOf(b) !== undefined && shapeOf(a) === shapeOf(b);
}

/** Gives the editions of each saved calendar, oldest first. */
export type Editions = () => readonly (readonly Calendar[])[];

/**
 * If a series and the stored one have the holidays of two editions of a saved calendar, both get those of the later.
 * `takesCalendar` says that the stored one has to move.
 */
export function settleCalendar(
  id: string,
  stored: Calendar,
  given: Series,
  editions: Editions,
): { series: Series; takesCalendar: boolean } {
  for (const all of differInHolidays(stored, given.calendar) ? editions() : []) {
    const [old = -1, fresh = -1] = [stored, given.calendar].map((each) =>
      all.map(holidaysOf).lastIndexOf(holidaysOf(each)),
    );
    // The stored series' edition may have been deleted since, so its code will do too.
    const isEdition = old >= 0 || stored.code.toUpperCase() === all.at(-1)?.code.toUpperCase();
    if (fresh < 0 || !isEdition) continue;
    return fresh > old
      ? { series: given, takesCalendar: true }
      : { series: onNewRules(id, given, stored, 'given'), takesCalendar: false };
  }
  // A country's holidays come from a library, whose data may differ between versions. The stored series keeps its own.
  if (isCountryCalendar(stored) && stored.code === given.calendar.code && differInHolidays(stored, given.calendar))
    return { series: onNewRules(id, given, stored, 'given'), takesCalendar: false };
  return { series: given, takesCalendar: false };
}
