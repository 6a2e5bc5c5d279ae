import { RegularCalendar } from '../calendars/calendar.js';
import { monthAfterEnd } from '../calendars/period-end.js';
import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { addMonths, DAY, floorMod } from '../time/civil.js';
import type { Duration } from '../time/duration.js';
import { checkDateRange } from '../time/moment.js';
import type { Period } from '../time/period.js';
import { Zone } from '../time/zone.js';
import { levelAttributes } from './attributes.js';
import { forEachTimeBlock, RegularAxis, timeReader } from './axis.js';
import { withoutGaps } from './fill.js';
import type { Series } from './series.js';

/** Throws unless a duration is positive, or with `mayBeZero` not negative. */
export function checkSpan(span: Duration, mayBeZero: boolean): Duration {
  const sign = Math.sign(span.totalMonths) || Math.sign(Number(span.nanos));
  span.clockMillis();
  if (sign > 0 || (sign === 0 && mayBeZero)) return span;
  const hint = sign < 0 ? 'It counts backwards already, so leave out the minus sign.' : 'Give one such as 1h or 7D.';
  throw new OdslError(MODEL_PROBLEMS.badDuration, `Cannot look back by ${span.toString()}`, hint);
}

/** The wall time that lies a duration's months and days, and `moreDays`, before a wall time. */
function wallBefore(wall: number, { totalMonths, days, calendar }: Duration, moreDays = 0): number {
  const moved = totalMonths === 0 ? wall : checkDateRange(addMonths(wall, -totalMonths));
  const inDay = calendar ? floorMod(moved, DAY) : 0;
  return (calendar ? calendar.step(moved - inDay, -days) + inDay : moved - days * DAY) - moreDays * DAY;
}

/** The zone of a series' times. Dates have none. */
export const zoneOfTimes = (series: Series): Zone => (series.calendar.holdsDates ? Zone.UTC : series.clock);

/** Returns a function that subtracts a duration as date arithmetic does: days and months go by the local clock. */
export function subtracting(span: Duration, zone: Zone): (time: number) => number {
  const millis = span.clockMillis();
  if (span.totalMonths === 0 && !span.calendar && (span.days === 0 || zone === Zone.UTC)) {
    const length = span.days * DAY + millis;
    return (time) => time - length;
  }
  return (time) => zone.nearestInstant(wallBefore(zone.toWall(time), span)) - millis;
}

/**
 * At each point, the observation at the same local clock time a duration earlier. Hours that make up whole days count as
 * days, and the rest is elapsed time.
 */
export function lagByClock(series: Series, span: Duration): Series {
  const { axis, length } = series;
  const zone = zoneOfTimes(series);
  const [wholeDays, rest] = [Math.floor(span.clockMillis() / DAY), span.clockMillis() % DAY];
  const movesDate = span.totalMonths !== 0 || span.days !== 0 || wholeDays !== 0;
  const [times, positions] = [axis.times(), new Int32Array(length)];
  const monthOf = monthAfterEnd(series.calendar, span, -1);
  if (monthOf) {
    const pointIn = ({ start, end }: Period): number =>
      axis.countBefore(start) < axis.countBefore(end) ? axis.countBefore(start) : -1;
    return series.gather(
      axis.slice(0, length),
      Int32Array.from(times, (time) => pointIn(monthOf(time))),
    );
  }
  for (let at = 0, found = 0; at < length; at++) {
    const time = times[at] as number;
    const wanted =
      (movesDate ? (zone.firstInstantOf(wallBefore(zone.toWall(time), span, wholeDays)) ?? NaN) : time) - rest;
    while (found > 0 && (times[found] as number) > wanted) found--;
    while (found < at && (times[found] as number) < wanted) found++;
    positions[at] = times[found] === wanted ? found : -1;
  }
  return series.gather(axis.slice(0, length), positions);
}

/** A sparse series of UTC midnights is how dates that lie on no calendar are held. */
const looksLikeDates = (series: Series): boolean =>
  series.calendar.holdsDates || (series.clock === Zone.UTC && series.axis.times().every((time) => time % DAY === 0));

/** Returns a function that puts the times of `series` on one scale with those of `other`, or undefined if they are. */
function instantsBeside(series: Series, other: Series): ((time: number) => number) | undefined {
  const { calendar, clock } = series;
  if (!(calendar instanceof RegularCalendar) || !calendar.holdsDates) return undefined;
  if (other.axis instanceof RegularAxis ? other.calendar.holdsDates : looksLikeDates(other)) return undefined;
  return (date) => calendar.instantOf(date, clock === Zone.UTC ? other.clock : clock);
}

/** At each point of `other`, the latest observation of `series` that is not missing, and not older than `maxAge`. */
export function asOf(series: Series, other: Series, maxAge?: Duration): Series {
  const source = series.isNumeric && !series.rawNumbers().includes(NaN) ? series : withoutGaps(series);
  const [toSourceInstant, toOtherInstant] = [instantsBeside(series, other), instantsBeside(other, series)];
  const zone = [other, series]
    .map(toOtherInstant ? ({ clock }): Zone => clock : zoneOfTimes)
    .find((each) => each !== Zone.UTC);
  const oldest = maxAge && subtracting(maxAge, zone ?? (toSourceInstant ? series.clock : Zone.UTC));
  const readTime = timeReader(source.axis);
  const timeAt = (at: number): number =>
    at === source.length ? Infinity : toSourceInstant ? toSourceInstant(readTime(at)) : readTime(at);
  const positions = new Int32Array(other.length);
  const cursor = { position: -1, time: -Infinity, nextTime: timeAt(0) };
  forEachTimeBlock(other.axis, (block, from) => {
    const times = toOtherInstant ? block.map(toOtherInstant) : block;
    let { position, time: found, nextTime } = cursor;
    for (let at = 0; at < times.length; at++) {
      const time = times[at] as number;
      while (nextTime <= time) {
        found = nextTime;
        nextTime = timeAt(++position + 1);
      }
      positions[from + at] = oldest && found < oldest(time) ? -1 : position;
    }
    Object.assign(cursor, { position, time: found, nextTime });
  });
  const result = source.gather(other.axis.slice(0, other.length), positions);
  const { dataType, zone: own } = series.attributes;
  const isOwnZoneSafe = other.clock === Zone.UTC && (other.axis instanceof RegularAxis || !looksLikeDates(other));
  result.attributes = { ...levelAttributes(series.attributes), dataType, zone: isOwnZoneSafe ? own : other.clock };
  return result;
}
