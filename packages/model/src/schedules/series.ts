import type { RegularCalendar } from '../calendars/calendar.js';
import { countBelow } from '../search.js';
import { DEFAULT_ATTRIBUTES } from '../series/attributes.js';
import { RegularAxis } from '../series/axis.js';
import { Column } from '../series/column.js';
import { Series } from '../series/series.js';
import { DAY, LAST_TIME } from '../time/civil.js';
import type { Period } from '../time/period.js';
import { Zone } from '../time/zone.js';
import { ceilMillis, FIRST_NANO } from './nanos.js';
import { filterTaus, gapless, type Pieces } from './taus.js';
import { FixedTimeline } from './timeline.js';
import { difference, timeAt, timesOfMillis } from './times.js';

// When converting between series and schedules, a date starts at midnight UTC, and a gas day at its own hour.

const startOf = (calendar: RegularCalendar, index: number): number =>
  calendar.instantOf(calendar.timeAt(index), Zone.UTC);

/**
 * Converts a series to pieces. An observation holds until its calendar's next point, or in a sparse series until the
 * next observation. Missing values become pieces too.
 */
export function piecesOfSeries(series: Series): Pieces {
  const { axis, length } = series;
  const millis = new Float64Array(length + 1).fill(LAST_TIME);
  if (axis instanceof RegularAxis)
    for (let at = 0; at <= length; at++) millis[at] = startOf(axis.calendar, axis.first + at);
  else millis.set(axis.times());
  const times = timesOfMillis(millis);
  const pieces = gapless(times, series.numbers());
  // Drops the pieces wholly outside the 64-bit range, which clamping has made empty.
  return filterTaus(pieces, (at) => difference(times, at, times, at + 1) < 0);
}

/** Samples the value in force at each point of a calendar, over `period` or else from the first piece to the last. */
export function sample(pieces: Pieces, calendar: RegularCalendar, period?: Period): Series {
  const firstFrom = (time: bigint): number => {
    let index = calendar.ceilIndex(ceilMillis(time) - (calendar.holdsDates ? 2 * DAY : 0));
    while (startOf(calendar, index) < ceilMillis(time)) index++;
    return index;
  };
  const count = pieces.values.length;
  if (!period && count === 0) return Series.empty(calendar);
  const [first, end] = period
    ? [calendar.ceilIndex(period.start), calendar.ceilIndex(period.end)]
    : [firstFrom(timeAt(pieces.valid, 0)), firstFrom(timeAt(pieces.expiry, count - 1))];
  const axis = new RegularAxis(calendar, first, Math.max(0, end - first));
  const millis = new Float64Array(axis.length).map((_, at) => startOf(calendar, first + at));
  const values = new FixedTimeline(pieces).valuesAt(timesOfMillis(millis));
  values.fill(NaN, 0, countBelow(millis, ceilMillis(FIRST_NANO)));
  return new Series(axis, Column.of(values), { ...DEFAULT_ATTRIBUTES, zone: calendar.zone ?? Zone.UTC });
}
