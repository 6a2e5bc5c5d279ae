import type { HolidayCalendar } from '../calendars/holiday.js';
import { ORDINALS } from '../calendars/holiday-rule.js';
import { Phrase } from '../calendars/phrase.js';
import { MODEL_PROBLEMS } from '../problems.js';
import {
  addMonths,
  civilDate,
  DAY,
  dayOf,
  weekdayOf,
  weekdayOnOrAfter,
  weekdayOnOrBefore,
  WEEKDAYS,
} from '../time/civil.js';
import { parseGivenDate } from '../time/given-date.js';
import {
  DAYS,
  MONTH_PERIODS,
  numberHolding,
  PERIOD_KINDS,
  QUARTERS,
  SEASONS,
  WEEKS,
  YEARS,
  type Days,
} from '../time/period-kinds.js';

/** What the steps of a rule can consult. */
export interface RuleContext {
  readonly calendar: HolidayCalendar;
  /** The expiry of the contract `ahead` periods after the current one. 0 is the current contract, -1 the previous. */
  expiryOf(ahead: number): number;
}

type Step = (day: number, host: RuleContext) => number;
type Test = (day: number, host: RuleContext) => boolean;

export interface ExpiryRule {
  readonly text: string;
  readonly gives: 'expiry' | 'starts' | 'ends';
  /** The type of period that the rule applies to, or undefined for all types. */
  readonly type: string | undefined;
  /** The rule applies to periods whose first day lies strictly between `after` and `before`. */
  readonly after: number;
  readonly before: number;
  readonly apply: Step;
}

const UNITS = { day: DAYS, week: WEEKS, month: MONTH_PERIODS, quarter: QUARTERS, season: SEASONS, year: YEARS };
const MONTHS_IN = { month: 1, quarter: 3, season: 6, year: 12 };

type Unit = keyof typeof UNITS;

/** The period types by the words that a rule uses for them: `HalfYear` is written "half years". */
const TYPES: ReadonlyMap<string, string> = new Map(
  [...PERIOD_KINDS.values()]
    .flatMap(({ type }) => {
      const words = type.replace(/([a-z]|US)([A-Z])/g, '$1 $2').toLowerCase();
      return [[`${words}s`, type] as const, [words, type] as const];
    })
    .sort(([a], [b]) => b.length - a.length),
);

export function parseExpiryRule(text: string): ExpiryRule {
  const phrase = new Phrase(text, MODEL_PROBLEMS.badExpiryRule, 'an expiry rule');
  const gives = phrase.take('delivery') ? phrase.expect('starts', 'ends') : 'expiry';
  let apply = gives === 'expiry' ? steps(phrase, step(phrase, false) ?? phrase.fail(), false) : deliverySteps(phrase);
  const exception = phrase.take('except if', 'unless');
  if (exception) {
    const [usual, test] = [apply, condition(phrase)];
    phrase.expect('then');
    const instead = steps(phrase, step(phrase, gives !== 'expiry') ?? phrase.fail(), gives !== 'expiry');
    apply = (start, host): number => {
      const reached = usual(start, host);
      const tested = exception === 'unless' ? start : reached;
      return test(tested, host) ? instead(tested, host) : reached;
    };
  }
  const type = phrase.take('for') && TYPES.get(phrase.expect(...TYPES.keys()));
  const limit = (word: string): number | undefined =>
    phrase.take(word) === undefined
      ? undefined
      : dayOf(parseGivenDate(phrase.match(/^(\d.*)$/, 'a date') ?? phrase.fail()).wall);
  const after = limit('after') ?? -Infinity;
  if (after > -Infinity) phrase.take('and');
  const before = limit('before') ?? Infinity;
  if (!phrase.isFinished) phrase.fail();
  return { text: text.trim(), gives, type, after, before, apply };
}

function deliverySteps(phrase: Phrase): Step {
  phrase.take('on');
  phrase.take('at');
  phrase.take('the');
  return steps(phrase, position(phrase, true), true);
}

function steps(phrase: Phrase, first: Step, isDelivery: boolean): Step {
  const all = [first];
  for (;;) {
    const hasThen = phrase.take('then') !== undefined;
    const next = step(phrase, isDelivery) ?? (hasThen ? phrase.fail() : undefined);
    if (!next) return (start, host) => all.reduce((day, each) => each(day, host), start);
    all.push(next);
  }
}

/** The day itself if it is a working day, or else the nearest working day in `direction` (1 or -1). */
export const rollToWorkingDay = (day: number, direction: number, calendar: HolidayCalendar): number =>
  calendar.isOpen(day) ? day : workingDay(day, direction, calendar);

export const workingDay = (day: number, count: number, calendar: HolidayCalendar): number =>
  dayOf(calendar.step(day * DAY, count));

function step(phrase: Phrase, isDelivery: boolean): Step | undefined {
  if (phrase.take('align')) {
    const direction = phrase.take('forwards', 'forward', 'backwards', 'back')?.startsWith('f') ? 1 : -1;
    return (day, { calendar }) => rollToWorkingDay(day, direction, calendar);
  }
  if (!phrase.take('go')) return undefined;
  const way = phrase.expect('back', 'forward', 'forwards', 'to');
  if (way === 'to') {
    phrase.take('the');
    return position(phrase, isDelivery);
  }
  const direction = way === 'back' ? -1 : 1;
  const [count, by] = [phrase.integer('a number', 0, 9999) * direction, unit(phrase)];
  if (!phrase.take('using calendar')) return (day) => addUnits(day, count, by);
  return (day, { calendar }) =>
    by === 'day' ? workingDay(day, count, calendar) : rollToWorkingDay(addUnits(day, count, by), direction, calendar);
}

const unit = (phrase: Phrase): Unit =>
  phrase.expect(...Object.keys(UNITS).flatMap((name) => [name, `${name}s`])).replace(/s$/, '') as Unit;

function addUnits(day: number, count: number, by: Unit): number {
  if (by === 'day' || by === 'week') return day + count * (by === 'week' ? 7 : 1);
  return dayOf(addMonths(day * DAY, count * MONTHS_IN[by]));
}

function periodAt(day: number, of: Unit, ahead = 0): Days {
  const kind = UNITS[of];
  return kind.days(numberHolding(kind, day) + ahead);
}

/** Parses a position within a period, as in "the 16th of the next month". */
function position(phrase: Phrase, isDelivery: boolean): Step {
  const word = phrase.take('beginning', 'start', 'end', 'penultimate', 'last');
  const last = word === 'last' ? phrase.expect(...WEEKDAYS, 'day', ...(isDelivery ? ['trading day'] : [])) : undefined;
  const nth = word ? { beginning: 1, start: 1, end: -1, last: -1, penultimate: -2 }[word] : ordinal(phrase);
  const dayName = last ?? (!word && nth <= ORDINALS.length ? phrase.take(...WEEKDAYS) : undefined);
  if (!dayName) phrase.take('day');
  phrase.expect('of');
  phrase.take('the');
  const ahead = { previous: -1, current: 0, next: 1 }[phrase.take('previous', 'current', 'next') ?? 'current'];
  const of = unit(phrase);
  if (dayName && nth > 0 && (of === 'day' || (of === 'week' && nth > 1)))
    throw phrase.problem(`A ${of} need not have that many ${dayName}s.`, -1);
  const usesCalendar = phrase.take('using calendar') !== undefined;
  const weekday = WEEKDAYS.findIndex((name) => name === dayName);
  return (day, host) => {
    if (last === 'trading day') return host.expiryOf(ahead);
    const { calendar } = host;
    const period = periodAt(day, of, ahead);
    if (weekday >= 0) {
      const found =
        nth > 0 ? weekdayOnOrAfter(period.first, weekday) + 7 * (nth - 1) : weekdayOnOrBefore(period.last, weekday);
      return usesCalendar ? rollToWorkingDay(found, -1, calendar) : found;
    }
    const outside = nth > 0 ? period.first - 1 : period.last + 1;
    return usesCalendar ? workingDay(outside, nth, calendar) : Math.min(outside + nth, period.last);
  };
}

function ordinal(phrase: Phrase): number {
  const word = phrase.take(...ORDINALS);
  if (word) return ORDINALS.indexOf(word) + 1;
  const number = Number(phrase.match(/^(\d+)(?:st|nd|rd|th)?$/i, 'a day such as 16th') ?? phrase.fail());
  if (number < 1 || number > 366) throw phrase.problem('Days are counted from 1.', -1);
  return number;
}

function condition(phrase: Phrase): Test {
  const opening = phrase.expect('there is a', 'the first day of the', 'the last day of the');
  if (opening !== 'there is a') {
    const of = unit(phrase);
    phrase.expect('is a');
    const weekday = WEEKDAYS.indexOf(phrase.expect(...WEEKDAYS));
    return (day) => weekdayOf(periodAt(day, of)[opening.includes('first') ? 'first' : 'last']) === weekday;
  }
  const sought = phrase.expect('holiday', 'non-business day');
  const isWithin = phrase.take('within') !== undefined;
  const [count, by] = [phrase.integer('a number', 1, 366), unit(phrase)];
  const direction = phrase.expect('before', 'after') === 'before' ? -1 : 1;
  return (day, { calendar }) => {
    const isSought = (each: number): boolean =>
      !calendar.isOpen(each) &&
      (sought !== 'holiday' || calendar.holidaysOf(civilDate(each).year).some((one) => one.day === each));
    const farthest = addUnits(day, count * direction, by);
    for (let each = isWithin ? day + direction : farthest; each !== farthest + direction; each += direction) {
      if (isSought(each)) return true;
    }
    return false;
  };
}
