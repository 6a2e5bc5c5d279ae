import { addMonths, civilDate, DAY, floorMod, HOUR, Zone } from '@odsl/model';
import { textsOf } from './columns.js';
import type { Plan } from './plan.js';
import { indexesOf } from './time-columns.js';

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

/** Whether a header such as `Hour ending`, or days that run up to 24:00, show times that end their periods. */
export function seemsToEndPeriods({ layout, time }: Plan): boolean {
  const words = indexesOf(time)
    .map((index) => layout.names[index])
    .join(' ')
    .replace(/(?<=[a-z])(?=[A-Z])|_/g, ' ');
  const texts = textsOf(layout, indexesOf(time).at(-1) ?? -1).filter((text) => !/:.*[-–]/.test(text));
  const mayHoldHours = time.clock.length > 0 || /H/.test(time.format ?? '') || texts.some((text) => text.includes(':'));
  const hasMidnight = (form: RegExp): boolean => texts.some((text) => form.test(text));
  return (
    /\bend(ing|e)?\b/i.test(words) ||
    (mayHoldHours && hasMidnight(/(^|[ T]|^\d{8})24(:00){0,2}$/) && !hasMidnight(/(^|[ T]|^\d{8})0?0(:00){0,2}$/))
  );
}

/**
 * Meters often list a day as 00:30 to 23:30 and then 00:00, under the same date. These are the positions of such
 * midnights: each is a day too early to go on from the three rows before it.
 */
export function closingMidnights(walls: Float64Array): number[] {
  const found: number[] = [];
  for (let at = 3; at < walls.length; at++) {
    const wall = walls[at] as number;
    const step = wall + DAY - (walls[at - 1] as number);
    if (step <= 0 || step > 2 * HOUR || wall % DAY !== 0) continue;
    if (walls[at - 2] === wall + DAY - 2 * step && walls[at - 3] === wall + DAY - 3 * step) found.push(at);
  }
  return found;
}
