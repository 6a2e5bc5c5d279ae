import { addMonths, civilDate, DAY, floorMod, Zone } from '@odsl/model';

// Times that mark the end of their period, as meters write them, are moved to its start.

/** So many equal gaps in a row are a step of their own, and not missing rows. */
const LONG_RUN = 12;

/** The start of the period that each of some sorted times ends. Returns undefined if the times do not show its length. */
export function periodStarts(
  times: Float64Array,
  holdsDates: boolean,
  zone: Zone,
  step: number | undefined,
): Float64Array | undefined {
  if (holdsDates) return step === undefined ? datesBefore(times) : daysBefore(times, step);
  const walls = times.map((time) => zone.toWall(time));
  const days = step ?? stepOf(walls);
  // Days that end at a time on the clock, as gas days do, are not all 24 hours long.
  if (days !== undefined && days % DAY === 0) {
    const clock = floorMod(walls[0] ?? 0, DAY);
    const dates = walls.map((wall) => wall - clock);
    const starts =
      (step === undefined && areMonthStarts(dates) ? monthsBefore(dates) : undefined) ??
      dates.map((date) => date - days);
    return starts.map((date) => zone.firstInstantFrom(date + clock));
  }
  const length = step ?? stepOf(times);
  return length === undefined ? undefined : times.map((time) => time - length);
}

/** The smallest gap, if every gap is a multiple of it and no longer one goes on for long. */
function stepOf(times: Float64Array): number | undefined {
  const gaps = times.subarray(1).map((time, at) => time - (times[at] as number));
  const least = gaps.reduce((a, b) => Math.min(a, b), Infinity);
  let run = 0;
  const isRegular = gaps.every(
    (gap, at) => gap % least === 0 && (run = gap !== least && gap === gaps[at - 1] ? run + 1 : 0) < LONG_RUN,
  );
  return isRegular && Number.isFinite(least) && least > 0 ? least : undefined;
}

const areMonthStarts = (dates: Float64Array): boolean =>
  dates.every((date) => date % DAY === 0 && civilDate(date / DAY).day === 1);

function monthsBefore(dates: Float64Array): Float64Array | undefined {
  const months = stepOf(dates.map((date) => civilDate(date / DAY).year * 12 + civilDate(date / DAY).month));
  return months === undefined ? undefined : dates.map((date) => addMonths(date, -months));
}

/** A month may end on its last day, or on the first of the next. */
function datesBefore(dates: Float64Array): Float64Array | undefined {
  const monthly = [dates, dates.map((date) => date + DAY)].find(areMonthStarts);
  const step = stepOf(dates);
  return monthly ? monthsBefore(monthly) : step === undefined ? undefined : daysBefore(dates, step);
}

/** A week that ends on a date includes that date. Periods of one day end at the midnight that starts their date. */
const daysBefore = (dates: Float64Array, step: number): Float64Array =>
  dates.map((date) => date - (step > DAY ? step - DAY : step));
