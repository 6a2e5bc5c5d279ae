import { toDay } from '../time/civil.js';
import type { HolidayRule } from './holiday-rule.js';

/** The closed days, each with the rule that names it. */
export type Closures = Map<number, HolidayRule>;

/** A substitute is looked for within this many days. A calendar with no open day among them gets none. */
const SEARCHED_DAYS = 300;

/** The days of a year that some rules close. The order of the rules affects only which of them names a day. */
export function closuresOf(rules: readonly HolidayRule[], year: number): Closures {
  // A shift or a substitute can cross the turn of a year.
  const reach = rules.some(({ effect }) => effect === 'substitutes')
    ? 2
    : Number(rules.some(({ isShifted }) => isShifted));
  const years = Array.from({ length: reach + 1 + Math.sign(reach) }, (_, at) => year - reach + at);
  const [first, end] = [toDay(year, 1, 1), toDay(year + 1, 1, 1)];
  const daysOf = (rule: HolidayRule): number[] =>
    reach > 1 || rule.isShifted ? years.flatMap((each) => rule.daysFor(each)) : rule.daysFor(year);
  const closures = apply(rules, 0, daysOf);
  for (const day of closures.keys()) if (day < first || day >= end) closures.delete(day);
  return closures;
}

/** Each part of a combined calendar closes its days on its own. The calendar's own rules then apply to them all. */
function apply(rules: readonly HolidayRule[], depth: number, daysOf: (rule: HolidayRule) => number[]): Closures {
  const closures: Closures = new Map();
  const close = (day: number, rule: HolidayRule): void => {
    if (closures.get(day)?.isWeekly ?? true) closures.set(day, rule);
  };
  for (const part of new Set(rules.flatMap(({ parts }) => parts[depth] ?? []))) {
    const inner = rules.filter(({ parts }) => parts[depth] === part);
    for (const [day, rule] of apply(inner, depth + 1, daysOf)) close(day, rule);
  }
  const occurrences = (effect: HolidayRule['effect']): (readonly [number, HolidayRule])[] =>
    rules.flatMap((rule) =>
      rule.parts.length === depth && rule.effect === effect ? daysOf(rule).map((day) => [day, rule] as const) : [],
    );

  for (const [day, rule] of occurrences('closes')) close(day, rule);
  const opened = new Set(occurrences('opens').map(([day]) => day));
  // A holiday on an open day takes it before any other can be moved there.
  const displaced = occurrences('substitutes').filter(([day, rule]) => {
    if (closures.has(day)) return !opened.has(day);
    close(day, rule);
    return false;
  });
  for (const [day, rule] of displaced.sort(([a], [b]) => a - b)) {
    let substitute = day;
    while ((closures.has(substitute) || opened.has(substitute)) && substitute < day + SEARCHED_DAYS) substitute++;
    close(substitute, rule);
  }
  for (const day of opened) closures.delete(day);
  return closures;
}
