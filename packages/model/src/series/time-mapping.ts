import { asRegular } from '../calendars/alignment.js';
import type { Calendar, RegularCalendar } from '../calendars/calendar.js';
import { DAY, dayOf } from '../time/civil.js';
import type { Zone } from '../time/zone.js';

/**
 * Converts times between a source and a target calendar. Between two calendars of dates, or two of instants, times are
 * unchanged. Only between dates and instants is the zone needed, to say when a day begins.
 */
export class TimeMapping {
  constructor(
    private readonly source: Calendar,
    readonly target: RegularCalendar,
    readonly zone: Zone,
  ) {}

  /** The first source time that starts at or after a target time. */
  toSource(time: number): number {
    return this.convert(time, this.target, this.source);
  }

  /** The first target time that starts at or after a source time. */
  toTarget(time: number): number {
    return this.convert(time, this.source, this.target);
  }

  /** The index of the last target point whose period starts at or before a source time. */
  targetHolding(time: number): number {
    const converted = this.toTarget(time);
    const isExact = this.source.holdsDates || this.toSource(converted) === time;
    return this.target.periodIndex(isExact ? converted : converted - 1);
  }

  /** Whether a source time and a target time start at the same instant. */
  coincide(sourceTime: number, targetTime: number): boolean {
    return this.toSource(targetTime) === sourceTime && this.toTarget(sourceTime) === targetTime;
  }

  private convert(time: number, from: Calendar, to: Calendar): number {
    if (from.holdsDates === to.holdsDates) return time;
    if (from.holdsDates) return asRegular(from).instantOf(time, this.zone);
    let date = (dayOf(time) - 3) * DAY;
    while (asRegular(to).instantOf(date, this.zone) < time) date += DAY;
    return date;
  }
}
