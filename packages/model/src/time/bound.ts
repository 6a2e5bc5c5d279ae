import { dayOf, SECOND } from './civil.js';
import { instantOf, readDate } from './iso.js';
import type { Moment } from './moment.js';
import { Zone } from './zone.js';

/** All that a date covers when it bounds a range: `2024-10` is the whole of October. */
export interface Bound {
  /** Instants from `start` up to `end`. */
  readonly start: number;
  readonly end: number;
  /** The same span as days, for calendars that hold dates. Both are included. */
  readonly firstDay: number;
  readonly lastDay: number;
}

/** A moment covers the rest of its second. */
export function boundOf(moment: Moment): Bound {
  const { time, day } = moment;
  return { start: time, end: (Math.floor(time / SECOND) + 1) * SECOND, firstDay: day, lastDay: day };
}

/** A local time that the clocks skip moves forward. `zone` applies unless the text names its own. */
export function parseBound(text: string, zone = Zone.UTC): Bound {
  const written = readDate(text);
  const days = { firstDay: dayOf(written.start), lastDay: dayOf(written.end - 1) };
  if (written.instantsIn) return { ...written.instantsIn(zone), ...days };
  if (written.offset !== undefined) {
    const start = instantOf(text, written);
    return { start, end: start + written.end - written.start, ...days };
  }
  const clock = written.zone ?? zone;
  const isOneDayOrMore = days.lastDay !== dayOf(written.end) && days.firstDay !== dayOf(written.start - 1);
  // A repeated hour means its first occurrence, so it ends before the clocks show the next hour.
  const last = isOneDayOrMore ? undefined : clock.instantsOf(written.end - 1)[0];
  const start = clock.firstInstantFrom(written.start);
  const end = last === undefined ? clock.firstInstantFrom(written.end) : last + 1;
  return { start, end: Math.max(end, start + 1), ...days };
}
