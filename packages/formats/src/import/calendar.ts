import {
  ANNUAL,
  BUSINESS,
  DAILY,
  DAY,
  HOUR,
  IntradayCalendar,
  MONTHLY,
  QUARTERLY,
  SECOND,
  SPARSE,
  WEEKLY,
  type Calendar,
  type RegularCalendar,
} from '@odsl/model';

/** At least this share of an intraday calendar's points must have a row, or the times are irregular. */
const LEAST_DENSITY = 0.5;

/**
 * The coarsest calendar that includes all the sorted dates. A single date is no evidence, and gets the daily calendar.
 */
export function calendarOfDates(times: Float64Array): Calendar {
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
export function calendarOfInstants(times: Float64Array): Calendar {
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
