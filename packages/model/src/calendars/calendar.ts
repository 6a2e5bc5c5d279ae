import type { Bound } from '../time/bound.js';
import { DAY } from '../time/civil.js';
import type { GivenDate } from '../time/given-date.js';
import { checkDateRange } from '../time/moment.js';
import type { Period } from '../time/period.js';
import type { Zone } from '../time/zone.js';

/** Everything that determines a calendar's points, as plain data. Two calendars with equal definitions are the same. */
export type CalendarDefinition =
  | { readonly kind: 'daily' | 'sparse' }
  | { readonly kind: 'holiday'; readonly rules: readonly string[] }
  | {
      readonly kind: 'weekly';
      readonly weekday: number;
      readonly holidays?: readonly string[] | undefined;
      readonly rollsBack: boolean;
    }
  | { readonly kind: 'monthly'; readonly months: number }
  | {
      readonly kind: 'periodEnd';
      readonly length: 'WEEKLY' | 'MONTHLY' | 'QUARTERLY' | 'ANNUAL';
      readonly holidays: readonly string[];
    }
  | {
      readonly kind: 'intraday';
      readonly period: number;
      readonly holidays?: readonly string[] | undefined;
      readonly excludedHours: readonly number[];
      readonly zone: string;
      readonly holidaysInFull: boolean;
    }
  | { readonly kind: 'offsetDaily'; readonly zone: string; readonly dayOffset: number; readonly hour: number };

export interface CalendarLabel {
  readonly code: string;
  readonly name: string;
  /** The name that the calendar is saved under, if it was given one or was read from a store. Adding rules keeps it. */
  readonly id?: string | undefined;
}

/** The times at which a series may have observations. A calendar never changes: adding a rule makes another. */
export abstract class Calendar {
  /** Whether the points are dates, not instants. A date is held as midnight UTC, and no zone shifts it. */
  abstract readonly holdsDates: boolean;
  /** The zone whose local time defines the points, if there is one. */
  readonly zone: Zone | undefined;
  readonly code: string;
  readonly name: string;
  readonly id: string | undefined;
  private cachedKey: string | undefined;

  constructor(label: CalendarLabel, zone?: Zone) {
    this.code = label.code;
    this.name = label.name;
    this.id = label.id;
    this.zone = zone;
  }

  abstract get definition(): CalendarDefinition;

  abstract includes(time: number): boolean;

  get key(): string {
    // The order, the case and the spacing of holiday rules make no difference.
    const tidy = (rule: string): string => rule.toLowerCase().replace(/\s+/g, ' ');
    return (this.cachedKey ??= JSON.stringify(this.definition, (name, value: unknown) =>
      (name === 'rules' || name === 'holidays') && value ? [...new Set((value as string[]).map(tidy))].sort() : value,
    ));
  }

  equals(other: Calendar): boolean {
    return this === other || this.key === other.key;
  }

  labelled(label: Partial<CalendarLabel>): this {
    return Object.assign(Object.create(Object.getPrototypeOf(this) as object) as this, this, label);
  }

  /** The time that a date names on this calendar. On a calendar of dates, a local date stays that date. */
  timeOf({ time, wall }: GivenDate): number {
    return this.holdsDates ? wall : time;
  }

  /** A time within the period of the point that is in force at `date`. */
  timeInForce(date: GivenDate): number {
    return this.timeOf(date);
  }

  /** The times between two bounds, both included. */
  periodBetween(from: Bound, to: Bound): Period {
    if (this.holdsDates) return { start: from.firstDay * DAY, end: (to.lastDay + 1) * DAY };
    return { start: from.start, end: to.end };
  }
}

/**
 * A calendar whose points are numbered by consecutive integers. Only the difference of two indexes has a meaning,
 * since each calendar chooses where it counts from.
 */
export abstract class RegularCalendar extends Calendar {
  /** The usual length of one observation's period, used to decide which of two calendars is finer. */
  abstract readonly nominalLength: number;

  abstract timeAt(index: number): number;

  /** The index of the last point at or before a time. */
  abstract floorIndex(time: number): number;

  /** Why a time is not on this calendar, as a sentence. */
  abstract whyNot(time: number): string;

  /** What its points are called, in the plural. */
  readonly pointsName: string = 'dates on the calendar';

  /** Writes the times of consecutive points, from the index `first` on. */
  fillTimes(first: number, times: Float64Array): void {
    for (let at = 0; at < times.length; at++) times[at] = this.timeAt(first + at);
  }

  /** The start of a point's period. It is the point itself, unless the points end their periods. */
  startAt(index: number): number {
    return this.timeAt(index);
  }

  /** The index of the last point whose period starts at or before a time. */
  periodIndex(time: number): number {
    return this.floorIndex(time);
  }

  /** The end of a point's period. In a calendar with gaps, such as weekends, this can be before the next point. */
  endAt(index: number): number {
    return this.timeAt(index + 1);
  }

  /** The instant at which one of this calendar's times begins, for a series in `zone`. */
  instantOf(time: number, zone: Zone): number {
    return this.holdsDates ? zone.firstInstantFrom(time) : time;
  }

  /** The index of the first point at or after a time. */
  ceilIndex(time: number): number {
    return this.floorIndex(time - 1) + 1;
  }

  indexOf(time: number): number | undefined {
    const index = this.floorIndex(time);
    return index > this.floorIndex(time - 1) ? index : undefined;
  }

  includes(time: number): boolean {
    return this.indexOf(time) !== undefined;
  }

  /** The point that lies `count` points after a time, or before it if negative. The time need not be a point. */
  step(time: number, count: number): number {
    if (count === 0) return time;
    const from = this.holdsDates ? Math.floor(time / DAY) * DAY : time;
    return checkDateRange(this.timeAt((count > 0 ? this.floorIndex(from) : this.ceilIndex(from)) + count));
  }
}
