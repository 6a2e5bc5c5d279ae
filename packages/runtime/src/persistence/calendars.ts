import {
  EXPIRY_CALENDAR_NAMES,
  findCalendar,
  findExpiryCalendar,
  MODEL_PROBLEMS,
  OdslError,
  quote,
  unknownCalendar,
  type Calendar,
  type ExpiryCalendar,
} from '@odsl/model';
import { decodeCalendar, decodeExpiryCalendar, type Selector } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { keyOf, locate, noHistory, readStore } from './items.js';

/** Ids are stored in capitals. Restores the case of the code as it was saved, unless the calendar was renamed since. */
function labelOf(id: string, saved: string): { code: string; id: string } {
  const code = saved.toUpperCase() === id ? saved : id;
  return { code, id: code };
}

/** A built-in calendar, or else a saved one. The store is opened only for the latter. */
export function calendarNamed(name: string, context: Context, selector?: Selector): Calendar {
  const builtIn = findCalendar(name);
  if (builtIn && selector) throw noHistory(builtIn.code);
  if (findExpiryCalendar(name)) {
    const hint = `Give it to CurveDate. Its trading days are ExpiryCalendar(${quote(name)}).calendar.`;
    throw new OdslError(
      MODEL_PROBLEMS.unknownCalendar,
      `${quote(name)} is an expiry calendar, which has no dates of its own`,
      hint,
    ).about(name);
  }
  return (
    builtIn ??
    readStore(context, (view) => {
      const key = keyOf('calendar', name.trim());
      if (!view.catalogue.find(key)) throw unknownCalendar(name, view.catalogue.ids('calendar'), view.environment);
      const item = locate(view, key, selector);
      context.reads.note(view, item);
      const calendar = decodeCalendar(item.document);
      return calendar.labelled(labelOf(key.id, calendar.code));
    })
  );
}

export function expiryCalendarNamed(name: string, context: Context, selector?: Selector): ExpiryCalendar {
  const builtIn = findExpiryCalendar(name);
  if (builtIn && selector) throw noHistory(builtIn.label.code);
  return (
    builtIn ??
    readStore(context, (view) => {
      const item = locate(view, keyOf('expiry', name.trim()), selector, EXPIRY_CALENDAR_NAMES);
      context.reads.note(view, item);
      const calendar = decodeExpiryCalendar(item.document);
      return calendar.labelled(labelOf(item.id, calendar.label.code));
    })
  );
}
