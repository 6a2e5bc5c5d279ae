import { DAY, dayOf, weekdayName, weekdayOf, WEEKDAYS } from '../time/civil.js';
import { formatWall } from '../time/format.js';
import { RegularCalendar, type CalendarDefinition } from './calendar.js';
import { HAS_TIME_OF_DAY } from './daily.js';
import { DayTable } from './day-table.js';
import type { HolidayCalendar } from './holiday.js';

/** One day of each week. On a holiday, the point rolls to the next working day, or with `rollsBack` to the previous. */
export class WeeklyCalendar extends RegularCalendar {
  readonly holdsDates = true;
  readonly nominalLength = 7 * DAY;

  private readonly table = new DayTable((day) => (this.hasPoint(day) ? 1 : 0));

  constructor(
    /** 0 is Monday. */
    private readonly weekday: number,
    private readonly holidays?: HolidayCalendar,
    private readonly rollsBack = false,
  ) {
    const day = WEEKDAYS[weekday] as string;
    super({ code: weekday === 0 && !holidays ? 'WEEKLY' : `WEEKLY_${day.toUpperCase()}`, name: `Weekly on ${day}` });
  }

  get definition(): CalendarDefinition {
    return { kind: 'weekly', weekday: this.weekday, holidays: this.holidays?.rules, rollsBack: this.rollsBack };
  }

  timeAt(index: number): number {
    return this.table.dayOf(index) * DAY;
  }

  floorIndex(time: number): number {
    return this.table.firstIndexOn(dayOf(time) + 1) - 1;
  }

  whyNot(time: number): string {
    const day = dayOf(time);
    if (this.hasPoint(day)) return HAS_TIME_OF_DAY;
    if (this.holidays && weekdayOf(day) === this.weekday) return this.holidays.whyNot(time);
    return `${formatWall(day * DAY)} is a ${weekdayName(day)}, and these weeks start on ${WEEKDAYS[this.weekday]}.`;
  }

  private hasPoint(day: number): boolean {
    if (this.holidays?.isOpen(day) === false) return false;
    for (let nominal = day; weekdayOf(nominal) !== this.weekday;) {
      nominal += this.rollsBack ? 1 : -1;
      if (this.holidays?.isOpen(nominal) !== false) return false;
    }
    return true;
  }
}

export const WEEKLY = new WeeklyCalendar(0);
