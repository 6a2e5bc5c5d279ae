import { formatNanos, formatWall, isNanoCount, Zone, type Moment } from '@odsl/model';
import { localTime } from '@odsl/runtime/tables';

/** `2024-10-27 02:00 +01:00`, or `2024-10-27 01:00 UTC`. */
export const instantText = (time: number, zone: Zone, hasSeconds = false): string =>
  zone === Zone.UTC ? localTime(time, zone, hasSeconds).replace('+00:00', 'UTC') : localTime(time, zone, hasSeconds);

/** A date, or a time with its zone. */
export const momentText = (moment: Moment, hasClock = moment.hasClock): string =>
  hasClock ? instantText(moment.time, moment.zone ?? Zone.UTC) : moment.toString();

export const nanosText = (time: bigint, asCount = isNanoCount(time)): string =>
  asCount ? `${time} ns` : `${formatNanos(time).replace('T', ' ')} UTC`;

/** From one time to another. Without a zone they are dates. */
export function spanText(first: number, last: number, zone: Zone | undefined): string {
  if (!zone) return `${formatWall(first)} to ${formatWall(last)}`;
  const clock = (time: number): string => localTime(time, zone, false).replace(/ [+-][\d:]+$/, '');
  return `${clock(first)} to ${clock(last)} ${zone.name}`;
}
