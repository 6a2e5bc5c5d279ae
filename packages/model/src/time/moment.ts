import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { addMonths, civilTime, DAY, dayOf, FIRST_TIME, floorMod, LAST_TIME, type CivilTime } from './civil.js';
import { Duration } from './duration.js';
import { formatOffset, formatWall } from './format.js';
import { Zone } from './zone.js';

/** Returns the time, or throws if it lies outside the years 1 to 9999. */
export function checkDateRange(time: number): number {
  if (time >= FIRST_TIME && time <= LAST_TIME) return time;
  const message = `The date would lie ${time < 0 ? 'before the year 1' : 'after the year 9999'}`;
  throw new OdslError(MODEL_PROBLEMS.dateOutOfRange, message, 'Check the size and the unit of what was added.');
}

/**
 * How a date that is read in UTC was written: in a zone, or with none, in a `script` or in a `file`. It changes no
 * result. Warnings use it to tell what the author may have meant.
 */
export type WrittenIn = Zone | 'script' | 'file';

/** The language's `Date`: an instant to the millisecond. It is read in UTC unless it was moved to a zone. */
export class Moment {
  constructor(
    readonly time: number,
    readonly zone?: Zone,
    readonly writtenIn?: WrittenIn,
  ) {
    checkDateRange(time);
  }

  static ofDay(day: number): Moment {
    return new Moment(day * DAY);
  }

  get wall(): number {
    return this.zone ? this.zone.toWall(this.time) : this.time;
  }

  /** Whether it prints with a time of day. */
  get hasClock(): boolean {
    return this.zone !== undefined || this.time % DAY !== 0;
  }

  get day(): number {
    return dayOf(this.wall);
  }

  get civil(): CivilTime {
    return civilTime(this.wall);
  }

  /** The first instant of a day, in the same zone. */
  onDay(day: number): Moment {
    return new Moment((this.zone ?? Zone.UTC).firstInstantFrom(checkDateRange(day * DAY)), this.zone);
  }

  /**
   * Years, months and days move the date and keep the local time of day. Smaller units are elapsed time, and so is the
   * whole of a duration that came from subtracting two dates.
   */
  plus(duration: Duration): Moment {
    const { totalMonths, days, calendar } = duration;
    let { time } = this;
    if (duration.spannedMonths !== undefined)
      return new Moment(time + days * DAY + duration.clockMillis(), this.zone, this.writtenIn);
    if (totalMonths !== 0 || days !== 0) {
      const wall = checkDateRange(addMonths(this.wall, totalMonths));
      const inDay = floorMod(wall, DAY);
      const moved = checkDateRange(calendar ? calendar.step(wall - inDay, days) + inDay : wall + days * DAY);
      time = this.zone ? this.zone.nearestInstant(moved) : moved;
    }
    return new Moment(time + duration.clockMillis(), this.zone, this.writtenIn);
  }

  /**
   * The elapsed time since `other`, in 24-hour days and smaller units. The months that it spans are counted in the zone
   * of `other`, or else in this moment's zone.
   */
  since(other: Moment): Duration {
    const [from, to] = this.time < other.time ? [this, other] : [other, this];
    const zone = other.zone ?? this.zone ?? Zone.UTC;
    const wall = zone.toWall(from.time);
    const [start, end] = [civilTime(wall), civilTime(zone.toWall(to.time))];
    let months = Math.max(0, (end.year - start.year) * 12 + end.month - start.month);
    if (zone.nearestInstant(addMonths(wall, months)) > to.time) months--;
    return Duration.elapsed(this.time - other.time, this.time < other.time ? 0 - months : months);
  }

  toString(withTime = false): string {
    if (!this.zone) return formatWall(this.time, withTime);
    return formatWall(this.wall, true) + formatOffset(this.zone.offsetAt(this.time));
  }

  /** Like `toString`, but a time of day always says its zone: by its offset, or by a Z for UTC. */
  toZonedString(hasClock = this.hasClock): string {
    return this.toString(hasClock) + (hasClock && !this.zone ? 'Z' : '');
  }
}
