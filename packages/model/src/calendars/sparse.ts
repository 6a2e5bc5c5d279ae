import { Calendar, type CalendarDefinition } from './calendar.js';

/** Takes any instant, so a series on it keeps a column of times. */
class SparseCalendar extends Calendar {
  readonly holdsDates = false;

  get definition(): CalendarDefinition {
    return { kind: 'sparse' };
  }

  includes(): boolean {
    return true;
  }
}

export const SPARSE: Calendar = new SparseCalendar({ code: 'SPARSE', name: 'Sparse' });
