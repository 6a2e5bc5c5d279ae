import { acquireColumn } from '../numbers/column-pool.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { civilDate, DAY, dayOf, floorMod, HOUR, isoWeekOf, MINUTE, weekdayOf } from '../time/civil.js';
import type { Zone } from '../time/zone.js';
import { DEFAULT_ATTRIBUTES } from './attributes.js';
import { forEachTimeBlock, RegularAxis } from './axis.js';
import { zoneOfTimes } from './look-back.js';
import type { Series } from './series.js';

/** How to read each part from a wall time, and the length of time within which it cannot change. */
const PARTS = {
  minute: [MINUTE, (wall): number => Math.floor(floorMod(wall, HOUR) / MINUTE)],
  hour: [HOUR, (wall): number => Math.floor(floorMod(wall, DAY) / HOUR)],
  weekday: [DAY, (wall): number => weekdayOf(dayOf(wall)) + 1],
  day: [DAY, (wall): number => civilDate(dayOf(wall)).day],
  week: [DAY, (wall): number => isoWeekOf(dayOf(wall)).week],
  month: [DAY, (wall): number => civilDate(dayOf(wall)).month],
  quarter: [DAY, (wall): number => Math.ceil(civilDate(dayOf(wall)).month / 3)],
  year: [DAY, (wall): number => civilDate(dayOf(wall)).year],
} satisfies Record<string, [unit: number, read: (wall: number) => number]>;

export type TimePart = keyof typeof PARTS;

export const TIME_PARTS = Object.keys(PARTS) as readonly TimePart[];

/** Visits the runs of consecutive points whose local times have the same part. A long run may come in pieces. */
export function forEachPartRun(
  series: Series,
  part: TimePart,
  visit: (value: number, from: number, to: number) => void,
): void {
  const [[unit, read], zone] = [PARTS[part], zoneOfTimes(series)];
  forEachTimeBlock(series.axis, (times, first) => {
    for (let from = 0, to = 1; from < times.length; from = to++) {
      const time = times[from] as number;
      const { offset, end } = zone.stretchAt(time);
      const until = Math.min(end, time + unit - floorMod(time + offset, unit));
      while (to < times.length && (times[to] as number) < until) to++;
      visit(read(time + offset), first + from, first + to);
    }
  });
}

export function timePart(series: Series, part: TimePart): Series {
  const out = acquireColumn(series.length);
  forEachPartRun(series, part, (value, from, to) => {
    for (let at = from; at < to; at++) out[at] = value;
  });
  return series.withNumbers(out, { ...DEFAULT_ATTRIBUTES, zone: series.clock });
}

/** Returns the axis of a series whose observations have periods. `purpose` says what needs them, as in "be weighted". */
export function periodAxis({ axis }: Series, purpose: string): RegularAxis {
  if (axis instanceof RegularAxis) return axis;
  const message = `A sparse series has no periods, so it cannot ${purpose}`;
  const hint = 'Put it on a calendar first, as in scale(x, "HOURLY", "end", "constant").';
  throw new OdslError(MODEL_PROBLEMS.badCalendar, message, hint);
}

/** The length in hours of each point's period. `zone` says when a date begins. */
export function periodHours({ calendar, first, length }: RegularAxis, zone: Zone): Float64Array {
  const hours = new Float64Array(length);
  for (let at = 0; at < length; at++) {
    const start = calendar.instantOf(calendar.startAt(first + at), zone);
    hours[at] = (calendar.instantOf(calendar.endAt(first + at), zone) - start) / HOUR;
  }
  return hours;
}

export const hoursOf = (series: Series): Series =>
  series.withNumbers(periodHours(periodAxis(series, 'give their hours'), series.clock), {
    ...DEFAULT_ATTRIBUTES,
    zone: series.clock,
    observed: 'summed',
  });
