import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { DAY, toDay } from '../time/civil.js';
import { formatWall } from '../time/format.js';
import { listed } from '../words.js';
import { RegularCalendar, type Calendar } from './calendar.js';

/** Returns the calendar as a `RegularCalendar`. Throws for the sparse calendar, which has no fixed set of points. */
export function asRegular(calendar: Calendar): RegularCalendar {
  if (calendar instanceof RegularCalendar) return calendar;
  const hint = 'It takes any instant. Use a calendar such as DAILY or HOURLY.';
  throw new OdslError(MODEL_PROBLEMS.badCalendar, `The calendar ${calendar.code} has no dates of its own`, hint);
}

/** The index at which to write a time. Throws if the time is not on the calendar. */
export function alignedIndex(calendar: RegularCalendar, time: number): number {
  const index = calendar.indexOf(time);
  if (index !== undefined) return index;
  const show = (each: number): string => formatWall(each, !calendar.holdsDates);
  const near = nearestPoints(calendar, time).map(show);
  const advice = near.length > 0 ? ` The nearest ${calendar.pointsName} are ${listed(near, 'and')}.` : '';
  const message = `Index: ${show(time)} does not align with calendar: ${calendar.code}`;
  throw new OdslError(MODEL_PROBLEMS.misaligned, message, calendar.whyNot(time) + advice);
}

/** The points on either side of a time, leaving out a side on which the calendar has none. */
export function nearestPoints(calendar: RegularCalendar, time: number): number[] {
  return [0, 1].flatMap((side) => {
    try {
      return [calendar.timeAt(calendar.floorIndex(time) + side)];
    } catch (error) {
      if (error instanceof OdslError) return [];
      throw error;
    }
  });
}

const PROBED = { start: toDay(2000, 1, 1) * DAY, end: toDay(2040, 1, 1) * DAY };
/** A prime, so that the probes do not fall in step with a day or a week. It exceeds the days in the years probed. */
const PROBES = 19_997;

const liesOnCache = new WeakMap<Calendar, WeakMap<Calendar, boolean>>();

/**
 * Whether all the points of `inner` lie on `outer`, tested over the years 2000 to 2039 on every date, or on a sample of
 * intraday points. Use it only to choose a result's calendar: callers must still check the points that they use.
 */
export function liesOn(inner: RegularCalendar, outer: RegularCalendar): boolean {
  const known = liesOnCache.get(inner) ?? new WeakMap<Calendar, boolean>();
  liesOnCache.set(inner, known);
  let verdict = known.get(outer);
  if (verdict === undefined) {
    const first = inner.ceilIndex(PROBED.start);
    const count = inner.ceilIndex(PROBED.end) - first;
    const probes = Math.min(count, PROBES);
    verdict = true;
    for (let probe = 0; verdict && probe < probes; probe++) {
      verdict = outer.includes(inner.timeAt(first + Math.floor((probe * count) / probes)));
    }
    known.set(outer, verdict);
  }
  return verdict;
}
