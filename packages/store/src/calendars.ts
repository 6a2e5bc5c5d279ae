import { calendarFrom, ExpiryCalendar, HolidayCalendar, type Calendar, type CalendarDefinition } from '@odsl/model';
import type { Json } from './engine.js';

// A calendar is stored with all its rules, so that it means the same whatever later happens to its name.

interface StoredCalendar {
  readonly code: string;
  readonly name: string;
  readonly definition: CalendarDefinition;
}

interface StoredExpiryCalendar {
  readonly code: string;
  readonly name: string;
  readonly trading: Json;
  readonly delivery?: Json;
  readonly rules: readonly string[];
}

export const encodeCalendar = ({ code, name, definition }: Calendar): Json => ({ code, name, definition });

export function decodeCalendar(json: Json): Calendar {
  const { code, name, definition } = json as unknown as StoredCalendar;
  return calendarFrom(definition, { code, name });
}

export function encodeExpiryCalendar({ label, trading, delivery, rules }: ExpiryCalendar): Json {
  return { ...label, trading: encodeCalendar(trading), delivery: delivery && encodeCalendar(delivery), rules };
}

export function decodeExpiryCalendar(json: Json): ExpiryCalendar {
  const { code, name, trading, delivery, rules } = json as unknown as StoredExpiryCalendar;
  const holidays = (stored: Json): HolidayCalendar => HolidayCalendar.from(decodeCalendar(stored));
  return ExpiryCalendar.of(holidays(trading), delivery ? holidays(delivery) : undefined, rules, { code, name });
}
