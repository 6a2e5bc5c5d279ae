import { MODEL_PROBLEMS, OdslError } from '../problems.js';
import { civilDate, DAY, dayOf, toDay } from '../time/civil.js';
import { RegularCalendar, type CalendarDefinition, type CalendarLabel } from './calendar.js';

/** Periods of whole months that divide the year, each indexed by its first day. */
export class MonthlyCalendar extends RegularCalendar {
  readonly holdsDates = true;
  readonly nominalLength: number;

  constructor(
    label: CalendarLabel,
    private readonly months: number,
  ) {
    super(label);
    if (months < 1 || 12 % months !== 0) {
      const message = `A year does not divide into periods of ${months} months`;
      throw new OdslError(MODEL_PROBLEMS.badCalendar, message, 'Use 1, 2, 3, 4, 6 or 12.');
    }
    this.nominalLength = months * 30 * DAY;
  }

  get definition(): CalendarDefinition {
    return { kind: 'monthly', months: this.months };
  }

  timeAt(index: number): number {
    return toDay(0, index * this.months + 1, 1) * DAY;
  }

  floorIndex(time: number): number {
    const { year, month } = civilDate(dayOf(time));
    return Math.floor((year * 12 + month - 1) / this.months);
  }

  whyNot(): string {
    const period = { 1: 'A month', 3: 'A quarter', 12: 'A year' }[this.months] ?? 'A period';
    return `${period} is indexed by its first day, with no time of day.`;
  }
}

export const MONTHLY = new MonthlyCalendar({ code: 'MONTHLY', name: 'Monthly' }, 1);
export const QUARTERLY = new MonthlyCalendar({ code: 'QUARTERLY', name: 'Quarterly' }, 3);
export const ANNUAL = new MonthlyCalendar({ code: 'ANNUAL', name: 'Annual' }, 12);
