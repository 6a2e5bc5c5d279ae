import {
  EXPIRY_CALENDAR_NAMES,
  findCalendar,
  findExpiryCalendar,
  findReservedCalendar,
  findReservedExpiryCalendar,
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

function unversioned<BuiltIn>(builtIn: BuiltIn, name: string, selector: Selector | undefined): BuiltIn {
  if (selector) throw noHistory(name.trim().toUpperCase());
  return builtIn;
}

/** A saved or a built-in calendar. The store is not opened for a name that is reserved for a built-in one. */
export function calendarNamed(name: string, context: Context, selector?: Selector): Calendar {
  const reserved = findReservedCalendar(name);
  if (reserved) return unversioned(reserved, reserved.code, selector);
  if (findReservedExpiryCalendar(name)) throw notForDates(name);
  return readStore(context, (view) => {
    const key = keyOf('calendar', name.trim());
    if (!view.catalogue.find(key)) {
      const builtIn = findCalendar(name);
      if (builtIn) return unversioned(builtIn, name, selector);
      throw findExpiryCalendar(name)
        ? notForDates(name)
        : unknownCalendar(name, view.catalogue.ids('calendar'), view.environment);
    }
    const item = locate(view, key, selector);
    context.reads.note(view, item);
    const calendar = decodeCalendar(item.document);
    return calendar.labelled(labelOf(key.id, calendar.code));
  });
}

function notForDates(name: string): OdslError {
  const hint = `Give it to CurveDate. Its trading days are ExpiryCalendar(${quote(name)}).calendar.`;
  const message = `${quote(name)} is an expiry calendar, which has no dates of its own`;
  return new OdslError(MODEL_PROBLEMS.unknownCalendar, message, hint).about(name);
}

export function expiryCalendarNamed(name: string, context: Context, selector?: Selector): ExpiryCalendar {
  const reserved = findReservedExpiryCalendar(name);
  if (reserved) return unversioned(reserved, name, selector);
  return readStore(context, (view) => {
    const key = keyOf('expiry', name.trim());
    const builtIn = view.catalogue.find(key) ? undefined : findExpiryCalendar(name);
    if (builtIn) return unversioned(builtIn, name, selector);
    const item = locate(view, key, selector, EXPIRY_CALENDAR_NAMES);
    context.reads.note(view, item);
    const calendar = decodeExpiryCalendar(item.document);
    return calendar.labelled(labelOf(item.id, calendar.label.code));
  });
}
