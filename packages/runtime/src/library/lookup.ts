import type { Lookup } from '../declarations/context.js';
import { membersOf, type Member } from '../declared-types/schema.js';
import { calendarNamed, expiryCalendarNamed } from '../persistence/calendars.js';
import type { TypeValue } from '../values/structures.js';
import { FUNCTIONS } from './functions.js';

export const LOOKUP: Lookup = {
  calendar: calendarNamed,
  expiryCalendar: expiryCalendarNamed,
  isBuiltInFunction: (name) =>
    FUNCTIONS.get(name)?.signatures.some(({ parameters }) => parameters.length === 0) ?? false,
};

/** The members of a type that a script declares, with those that it inherits. */
export const declaredMembers = (type: TypeValue): ReadonlyMap<string, Member> => membersOf(type, LOOKUP);
