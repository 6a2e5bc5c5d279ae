import { Zone } from '../time/zone.js';
import type { Calendar, CalendarDefinition, CalendarLabel } from './calendar.js';
import { DAILY } from './daily.js';
import { HolidayCalendar } from './holiday.js';
import { IntradayCalendar } from './intraday.js';
import { MonthlyCalendar } from './monthly.js';
import { OffsetDailyCalendar } from './offset-daily.js';
import { PeriodEndCalendar } from './period-end.js';
import { SPARSE } from './sparse.js';
import { WeeklyCalendar } from './weekly.js';

const MOST_CACHED = 200;
const cache = new Map<string, Calendar>();

/** The calendar for a definition. Recent calendars are cached, so that their day tables need not be filled again. */
export function calendarFrom(definition: CalendarDefinition, label: CalendarLabel): Calendar {
  const key = JSON.stringify([definition, label]);
  let calendar = cache.get(key);
  if (!calendar) {
    if (cache.size === MOST_CACHED) cache.clear();
    cache.set(key, (calendar = build(definition, label).labelled(label)));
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
    case 'periodEnd':
      return new PeriodEndCalendar(definition.length, holidays as HolidayCalendar);
    case 'intraday':
      return new IntradayCalendar({ ...definition, holidays, zone: Zone.named(definition.zone) });
    case 'offsetDaily':
      return new OffsetDailyCalendar(Zone.named(definition.zone), definition.dayOffset, definition.hour);
  }
}
