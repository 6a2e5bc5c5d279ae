import { Calendar, type CalendarDefinition } from './calendar.js';

/** Accepts any instant, so a series on this calendar stores a column of times. */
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
