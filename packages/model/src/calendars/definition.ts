import { Zone } from '../time/zone.js';
import type { Calendar, CalendarDefinition, CalendarLabel } from './calendar.js';
import { DAILY } from './daily.js';
import { HolidayCalendar } from './holiday.js';
import { IntradayCalendar } from './intraday.js';
import { MonthlyCalendar } from './monthly.js';
import { OffsetDailyCalendar } from './offset-daily.js';
import { SPARSE } from './sparse.js';
import { WeeklyCalendar } from './weekly.js';

const MOST_REMEMBERED = 200;
const made = new Map<string, Calendar>();

/** The calendar of a definition. Those made lately are reused, along with the years that they have counted. */
export function calendarFrom(definition: CalendarDefinition, label: CalendarLabel): Calendar {
  const key = JSON.stringify([definition, label]);
  let calendar = made.get(key);
  if (!calendar) {
    if (made.size === MOST_REMEMBERED) made.clear();
    made.set(key, (calendar = build(definition, label).labelled(label)));
  }
  return calendar;
}

function build(definition: CalendarDefinition, label: CalendarLabel): Calendar {
  const holidays =
    'holidays' in definition && definition.holidays ? HolidayCalendar.of(definition.holidays) : undefined;
  switch (definition.kind) {
    case 'daily':
      return DAILY;
    case 'sparse':
      return SPARSE;
    case 'holiday':
      return HolidayCalendar.of(definition.rules);
    case 'weekly':
      return new WeeklyCalendar(definition.weekday, holidays, definition.rollsBack);
    case 'monthly':
      return new MonthlyCalendar(label, definition.months);
    case 'intraday':
      return new IntradayCalendar({ ...definition, holidays, zone: Zone.named(definition.zone) });
    case 'offsetDaily':
      return new OffsetDailyCalendar(Zone.named(definition.zone), definition.dayOffset, definition.hour);
  }
}
