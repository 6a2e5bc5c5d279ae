import { monthAfterEnd } from '../calendars/period-end.js';
import { addMonths, DAY } from '../time/civil.js';
import type { Duration } from '../time/duration.js';
import { Moment } from '../time/moment.js';
import { RegularAxis } from './axis.js';
import { zoneOfTimes } from './look-back.js';
import type { Series } from './series.js';

/** Moves every observation `count` points later. A sparse series has only its own times, so some fall off its end. */
export function shift(series: Series, count: number): Series {
  const { axis, length } = series;
  if (axis instanceof RegularAxis)
    return series.sliceOnto(new RegularAxis(axis.calendar, axis.first + count, length), 0);
  const by = Math.min(Math.abs(count), length);
  return count >= 0 ? lagged(series, by) : series.sliceOnto(axis.slice(0, length - by), by);
}

/** At each of its own times, the series as it stood `count` observations before. */
export function lagged(series: Series, count: number): Series {
  return series.sliceOnto(series.axis.slice(Math.min(count, series.length), series.length), 0);
}

/**
 * At each of the series' own times, the observation in force at that time plus `offset`. An observation holds until the
 * next point. Months, and days counted on a calendar, follow the series' local time. Other days are 24 hours.
 */
export function offsetBy(series: Series, offset: Duration): Series {
  const { axis, length } = series;
  if (length === 0) return series.copy();
  const [months, millis] = [offset.totalMonths, offset.days * DAY + offset.clockMillis()];
  const zone = zoneOfTimes(series);
  const monthOf = monthAfterEnd(series.calendar, offset, 1);
  const addOffset = (time: number): number => {
    if (monthOf) return monthOf(time).end - DAY;
    if (offset.calendar) return new Moment(time, zone).plus(offset).time;
    return (months === 0 ? time : zone.nearestInstant(addMonths(zone.toWall(time), months))) + millis;
  };
  const expiry = axis instanceof RegularAxis ? axis.timeAt(length) : Infinity;
  const positions = new Int32Array(length);
  for (let i = 0; i < length; i++) {
    const time = addOffset(axis.timeAt(i));
    positions[i] = time < expiry ? axis.countBefore(time + 1) - 1 : -1;
  }
  const from = Math.max(
    0,
    positions.findIndex((position) => position >= 0),
  );
  const to = positions.findLastIndex((position) => position >= 0) + 1;
  return series.gather(axis.slice(from, to), positions.subarray(from, to));
}
