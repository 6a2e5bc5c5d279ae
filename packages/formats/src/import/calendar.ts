import {
  ANNUAL,
  BUSINESS,
  DAILY,
  DAY,
  HOUR,
  IntradayCalendar,
  MONTHLY,
  plural,
  QUARTERLY,
  SECOND,
  SPARSE,
  WEEKLY,
  type Calendar,
  RegularCalendar,
} from '@odsl/model';
import { warning, type Note } from '../grid.js';
import type { OptionFormatter } from '../options.js';
import { snapsApart } from './placing.js';

/** At least this share of an intraday calendar's points must have a row, or the times are irregular. */
const LEAST_DENSITY = 0.5;

/**
 * The coarsest calendar that includes all the sorted dates. A single date is no evidence, and gets the daily calendar.
 */
function calendarOfDates(times: Float64Array): Calendar {
  const span = (times.at(-1) ?? 0) - (times[0] ?? 0);
  const fits = (calendar: RegularCalendar): boolean => times.every((time) => calendar.includes(time));
  const coarse = span > 0 ? [ANNUAL, QUARTERLY, MONTHLY, ...(span >= 14 * DAY ? [WEEKLY] : [])].find(fits) : undefined;
  // Weekdays imply the business calendar only if they span a weekend.
  const skipsWeekend = BUSINESS.floorIndex(times.at(-1) ?? 0) - BUSINESS.floorIndex(times[0] ?? 0) < span / DAY;
  return coarse ?? (skipsWeekend && fits(BUSINESS) ? BUSINESS : DAILY);
}

const greatestCommonDivisor = (a: number, b: number): number =>
  b === 0 ? Math.abs(a) : greatestCommonDivisor(b, a % b);

/** The intraday calendar that fits the step between sorted instants, or else the sparse calendar. */
function calendarOfInstants(times: Float64Array): Calendar {
  const first = times[0] ?? 0;
  let step = 0;
  for (let at = 1; at < times.length; at++) {
    const gap = (times[at] as number) - (times[at - 1] as number);
    if (gap !== step) step = greatestCommonDivisor(gap, step);
  }
  // Steps of several hours start at a local midnight, not at UTC's, and hours in India start on UTC's half hour.
  const period = greatestCommonDivisor(
    greatestCommonDivisor(step, first),
    step > HOUR && first % step !== 0 ? HOUR : DAY,
  );
  const isRegular =
    step > 0 &&
    step < DAY &&
    period % SECOND === 0 &&
    (times.length - 1) * period >= LEAST_DENSITY * ((times.at(-1) ?? 0) - first);
  return isRegular ? new IntradayCalendar({ period }) : SPARSE;
}

interface SortedTimes {
  readonly times: Float64Array;
  readonly holdsDates: boolean;
  readonly given: Calendar | undefined;
}

/** A calendar for each series of an import. One whose times are too few to show their own takes that of the longest. */
export function inferCalendars(all: readonly SortedTimes[]): Calendar[] {
  const known = new Map<Float64Array, Calendar>();
  const ownOf = ({ times, holdsDates, given }: SortedTimes): Calendar => {
    const own = given ?? known.get(times) ?? (holdsDates ? calendarOfDates : calendarOfInstants)(times);
    if (!given) known.set(times, own);
    return own;
  };
  const common = ownOf(all.reduce((longest, each) => (each.times.length > longest.times.length ? each : longest)));
  return all.map((each) => {
    const own = ownOf(each);
    const isUnsure = !each.given && (each.times.length < 3 || own === DAILY) && common.holdsDates === each.holdsDates;
    return isUnsure && own !== common && each.times.every((time) => common.includes(time)) ? common : own;
  });
}

/** A warning if most points of the calendar have no row, as when each month is dated on its 15th. */
export function gapNotes(
  times: Float64Array,
  calendar: Calendar,
  name: readonly string[],
  spell: OptionFormatter,
): Note[] {
  const spanOn = (each: RegularCalendar): number =>
    each.periodIndex(times.at(-1) ?? 0) - each.periodIndex(times[0] ?? 0) + 1;
  if (!(calendar instanceof RegularCalendar) || times.length < 2 || times.length >= LEAST_DENSITY * spanOn(calendar))
    return [];
  const better = (calendar.holdsDates ? [WEEKLY, MONTHLY, QUARTERLY, ANNUAL] : []).find(
    (each) => times.length >= 0.75 * spanOn(each) && snapsApart(times, each),
  );
  const advice = better
    ? `If each date stands for its period, give ${spell('calendar', better.code)} ${spell('snap')}.`
    : `If the times are irregular, give ${spell('calendar', 'SPARSE')}.`;
  return [
    warning(
      `The calendar ${calendar.code} is mostly gaps${name.length > 0 ? ` for ${name.join(' ')}` : ''}: ${plural(times.length, 'row')} on ${plural(spanOn(calendar), 'point')}. ${advice}`,
    ),
  ];
}
