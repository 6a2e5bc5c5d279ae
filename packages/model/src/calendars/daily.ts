import { DAY, dayOf } from '../time/civil.js';
import { RegularCalendar, type CalendarDefinition } from './calendar.js';

export const HAS_TIME_OF_DAY = 'This calendar holds dates, with no time of day.';

export class DailyCalendar extends RegularCalendar {
  readonly holdsDates = true;
  readonly nominalLength = DAY;

  get definition(): CalendarDefinition {
    return { kind: 'daily' };
  }

  timeAt(index: number): number {
    return index * DAY;
  }

  floorIndex(time: number): number {
    return dayOf(time);
  }

  whyNot(): string {
    return HAS_TIME_OF_DAY;
  }
}

export const DAILY = new DailyCalendar({ code: 'DAILY', name: 'Daily' });
