import { civilDate, DAY, dayOf, toDay, weekdayOnOrAfter } from '../time/civil.js';
import type { Duration } from '../time/duration.js';
import { formatWall } from '../time/format.js';
import type { Period } from '../time/period.js';
import { RegularCalendar, type Calendar, type CalendarDefinition } from './calendar.js';
import { HAS_TIME_OF_DAY } from './daily.js';
import { DayTable } from './day-table.js';
import type { HolidayCalendar } from './holiday.js';

const PERIODS = {
  WEEKLY: { noun: 'week', months: 0 },
  MONTHLY: { noun: 'month', months: 1 },
  QUARTERLY: { noun: 'quarter', months: 3 },
  ANNUAL: { noun: 'year', months: 12 },
} as const;

export type PeriodEndLength = keyof typeof PERIODS;

export const PERIOD_END_LENGTHS = Object.keys(PERIODS) as readonly PeriodEndLength[];

/**
 * The last working day of each week, month, quarter or year. A point ends its period, which starts on the day after the
 * point before. So a value never depends on a later day.
 */
export class PeriodEndCalendar extends RegularCalendar {
  readonly holdsDates = true;
  readonly nominalLength: number;
  private readonly table = new DayTable((day) => Number(this.hasPoint(day)));

  constructor(
    private readonly length: PeriodEndLength,
    private readonly holidays: HolidayCalendar,
  ) {
    const { noun, months } = PERIODS[length];
    super({ code: `${noun.toUpperCase()}_END`, name: `Last working day of each ${noun}` });
    this.nominalLength = (months * 30 || 7) * DAY;
  }

  get definition(): CalendarDefinition {
    return { kind: 'periodEnd', length: this.length, holidays: this.holidays.rules };
  }

  timeAt(index: number): number {
    return this.table.dayOf(index) * DAY;
  }

  floorIndex(time: number): number {
    return this.table.firstIndexOn(dayOf(time) + 1) - 1;
  }

  override startAt(index: number): number {
    return this.endAt(index - 1);
  }

  override endAt(index: number): number {
    return this.timeAt(index) + DAY;
  }

  override periodIndex(time: number): number {
    return this.table.firstIndexOn(dayOf(time));
  }

  whyNot(time: number): string {
    const day = dayOf(time);
    if (this.hasPoint(day)) return HAS_TIME_OF_DAY;
    if (!this.holidays.isOpen(day)) return this.holidays.whyNot(time);
    return `${formatWall(day * DAY)} is not the last working day of its ${PERIODS[this.length].noun}.`;
  }

  private hasPoint(day: number): boolean {
    if (!this.holidays.isOpen(day)) return false;
    const [{ months }, { year, month }] = [PERIODS[this.length], civilDate(day)];
    const last = months === 0 ? weekdayOnOrAfter(day, 6) : toDay(year, Math.ceil(month / months) * months + 1, 0);
    for (let later = day + 1; later <= last; later++) if (this.holidays.isOpen(later)) return false;
    return true;
  }
}

/**
 * On a calendar of the ends of months or longer periods, whole months lead from one month's end to another's, whichever
 * days those fall on. Returns a function that gives the month that lies `sign * span` after a time's, or
 * undefined on any other calendar.
 */
export function monthAfterEnd(
  { definition }: Calendar,
  span: Duration,
  sign: 1 | -1,
): ((time: number) => Period) | undefined {
  if (definition.kind !== 'periodEnd' || definition.length === 'WEEKLY' || span.nanos !== 0n) return undefined;
  return (time) => {
    const { year, month } = civilDate(dayOf(time));
    const moved = month + sign * span.totalMonths;
    return { start: toDay(year, moved, 1) * DAY, end: toDay(year, moved + 1, 1) * DAY };
  };
}
