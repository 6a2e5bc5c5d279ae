import { DAY, dayOf, HOUR } from './civil.js';
import { instantOf, readDate } from './iso.js';
import { checkDateRange } from './moment.js';
import { Zone } from './zone.js';

/**
 * A date as a script gives it to a calendar. A calendar of instants uses `time`, and a calendar of dates uses `wall`.
 */
export interface GivenDate {
  readonly time: number;
  /** The date and the time of day that a text was written with, whatever its zone, or that a `Moment` prints with. */
  readonly wall: number;
  /** Whether it shows a time of day, even if that is midnight. */
  readonly hasClock: boolean;
}

export function parseGivenDate(text: string): GivenDate {
  const written = readDate(text);
  const time = checkDateRange(instantOf(text, written));
  const { start, end } = written.instantsIn?.(Zone.UTC) ?? written;
  const hasClock = end - start <= HOUR;
  // The code of an hour, such as 2024D1022-H05, has its time of day only in its instant.
  const wall = hasClock ? start : written.start;
  // Midnight UTC still means its date when written as a local time of that day, as in 2024-01-31T01:00+01:00.
  return { time, wall: time === dayOf(wall) * DAY ? time : wall, hasClock };
}
