import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import type { Bound } from '../time/bound.js';
import { DAY, dayOf, HOUR } from '../time/civil.js';
import type { GivenDate } from '../time/given-date.js';
import type { Period } from '../time/period.js';
import type { Zone } from '../time/zone.js';
import type { CalendarDefinition } from './calendar.js';
import { DailyCalendar } from './daily.js';

/** Days that start at a set local hour, such as gas days. They are indexed by their dates, like any other days. */
export class OffsetDailyCalendar extends DailyCalendar {
  constructor(
    private readonly clock: Zone,
    private readonly dayOffset: number,
    private readonly hour: number,
  ) {
    super({ code: 'OFFSETDAILY', name: `Days from ${hour}:00 in ${clock.name}` }, clock);
    if (Math.abs(dayOffset) > 1 || hour < 0 || hour > 23) {
      const hint = 'The day offset is -1, 0 or 1, and the hour runs from 0 to 23.';
      throw new OdslError(MODEL_PROBLEMS.badCalendar, `A day cannot start at offset ${dayOffset}, hour ${hour}`, hint);
    }
  }

  override get definition(): CalendarDefinition {
    return { kind: 'offsetDaily', zone: this.clock.name, dayOffset: this.dayOffset, hour: this.hour };
  }

  override instantOf(time: number): number {
    return this.clock.firstInstantFrom(time + this.dayOffset * DAY + this.hour * HOUR);
  }

  /** A day may also be named by the instant at which it starts. */
  override timeOf({ time, wall }: GivenDate): number {
    return wall % DAY === 0 ? wall : (this.dateStartingAt(time) ?? wall);
  }

  override timeInForce({ time, wall, hasClock }: GivenDate): number {
    if (!hasClock) return wall;
    const date = (dayOf(this.clock.toWall(time)) - this.dayOffset) * DAY;
    return this.instantOf(date) <= time ? date : date - DAY;
  }

  override periodBetween(from: Bound, to: Bound): Period {
    const dateOf = ({ start, end }: Bound): number | undefined =>
      end - start <= HOUR && start % DAY !== 0 ? this.dateStartingAt(start) : undefined;
    return { start: dateOf(from) ?? from.firstDay * DAY, end: (dateOf(to) ?? to.lastDay * DAY) + DAY };
  }

  private dateStartingAt(instant: number): number | undefined {
    const date = (dayOf(this.clock.toWall(instant)) - this.dayOffset) * DAY;
    return this.instantOf(date) === instant ? date : undefined;
  }
}
