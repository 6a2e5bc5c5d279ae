import { MODEL_PROBLEMS } from '../problems.js';
import { daysInMonth, MONTHS, toDay, weekdayOf, weekdayOnOrAfter, weekdayOnOrBefore, WEEKDAYS } from '../time/civil.js';
import { easterSunday, orthodoxEasterSunday } from './easter.js';
import { Phrase } from './phrase.js';

export interface HolidayRule {
  readonly text: string;
  readonly name: string;
  /** Whether the rule closes a day of every week, as opposed to a yearly holiday. */
  readonly isWeekly: boolean;
  readonly isShifted: boolean;
  /** `substitutes` closes its day too, or if that is closed already, the next open one. */
  readonly effect: 'closes' | 'substitutes' | 'opens';
  /** Which of some combined calendars it came from, and so on inwards. Empty for a calendar's own rule. */
  readonly parts: readonly number[];
  /** The days that the rule closes for a year. A shift may move a day into the year before or after. */
  daysFor(year: number): number[];
  /** Those of the year's days that `on … shift` has moved. */
  shiftedDaysFor(year: number): number[];
}

type Occurrences = (year: number) => number[];

const afterEaster =
  (days: number): Occurrences =>
  (year) => [easterSunday(year) + days];

const NAMED: Readonly<Record<string, Occurrences>> = {
  'Good Friday': afterEaster(-2),
  'Easter Sunday': afterEaster(0),
  'Easter Monday': afterEaster(1),
  'Ascension Day': afterEaster(39),
  Pentecost: afterEaster(49),
  'Whit Monday': afterEaster(50),
  'Corpus Christi': afterEaster(60),
  'Orthodox Good Friday': (year) => [orthodoxEasterSunday(year) - 2],
  'Orthodox Easter Sunday': (year) => [orthodoxEasterSunday(year)],
  'Orthodox Easter Monday': (year) => [orthodoxEasterSunday(year) + 1],
  'Victoria Day': (year) => [weekdayOnOrBefore(toDay(year, 5, 24), 0)],
};

export const ORDINALS = ['first', 'second', 'third', 'fourth'];

interface Options {
  name?: string;
  from?: number;
  to?: number;
  starting?: number;
  every?: number;
  substitutes?: true;
  readonly parts: number[];
  /** Days to move by, for each weekday that has a shift. */
  readonly shifts: Map<number, number>;
}

export function parseHolidayRule(text: string): HolidayRule {
  const phrase = new Phrase(text, MODEL_PROBLEMS.badHolidayRule, 'a holiday rule');
  const isWeekly = phrase.take('every') !== undefined;
  const dated = isWeekly ? undefined : phrase.take('on', 'open on');
  const offset = isWeekly || dated ? 0 : daysFromAnother(phrase);
  const named = isWeekly || dated ? undefined : phrase.take(...Object.keys(NAMED));
  const occurrences = isWeekly
    ? everyWeek(weekday(phrase))
    : dated
      ? oneDay(phrase)
      : (NAMED[named ?? ''] ?? dayOfYear(phrase));
  const {
    name,
    from = -Infinity,
    to = Infinity,
    starting = from,
    every = 1,
    shifts,
    substitutes,
    parts,
  } = options(phrase);
  if (substitutes && (isWeekly || dated === 'open on')) throw phrase.problem('Only a holiday can have a substitute.');
  const shifted = (day: number): number => day + (shifts.get(weekdayOf(day)) ?? 0);
  if (every > 1 && starting === -Infinity) throw phrase.problem('Say when it repeats from, as in "starting 2012".');
  if (Math.max(from, starting) > to) throw phrase.problem('It ends before it starts.');

  const applies = (year: number): boolean =>
    year >= Math.max(from, starting) && year <= to && (every === 1 || (year - starting) % every === 0);
  return {
    text: text.trim(),
    name: name ?? (offset === 0 ? named : undefined) ?? text.trim().replace(/( in part \d+)+$/i, ''),
    isWeekly,
    isShifted: shifts.size > 0 || offset !== 0,
    effect: dated === 'open on' ? 'opens' : substitutes ? 'substitutes' : 'closes',
    parts,
    daysFor: (year) => (applies(year) ? occurrences(year).map((day) => shifted(day + offset)) : []),
    shiftedDaysFor: (year) =>
      shifts.size > 0 && applies(year)
        ? occurrences(year).flatMap((day) => (shifted(day + offset) === day + offset ? [] : shifted(day + offset)))
        : [],
  };
}

const weekday = (phrase: Phrase): number => WEEKDAYS.indexOf(phrase.expect(...WEEKDAYS));

const month = (phrase: Phrase): number => MONTHS.indexOf(phrase.expect(...MONTHS)) + 1;

/** The most days by which a rule may lie from another day. With a shift, it then stays within a year of that day. */
const MOST_OFFSET = 300;

/** Reads the start of "47 days before Easter Sunday", if the rule has that form. */
function daysFromAnother(phrase: Phrase): number {
  if (!/^\d+ days?$/i.test(`${phrase.wordAhead(0)} ${phrase.wordAhead(1)}`)) return 0;
  const count = phrase.integer('a number of days', 1, MOST_OFFSET);
  phrase.expect('days', 'day');
  const direction = phrase.expect('before', 'after') === 'before' ? -1 : 1;
  phrase.take('the');
  return direction * count;
}

function oneDay(phrase: Phrase): Occurrences {
  const written = phrase.match(/^(\d{4}-\d\d-\d\d)$/, 'a date such as 2025-01-09') ?? phrase.fail();
  const [year, month, day] = written.split('-').map(Number) as [number, number, number];
  if (month < 1 || month > 12 || day < 1 || day > daysInMonth(year, month))
    throw phrase.problem('There is no such date.', -1);
  return (each) => (each === year ? [toDay(year, month, day)] : []);
}

function everyWeek(weekday: number): Occurrences {
  return (year) => {
    const days: number[] = [];
    const end = toDay(year + 1, 1, 1);
    for (let day = weekdayOnOrAfter(toDay(year, 1, 1), weekday); day < end; day += 7) days.push(day);
    return days;
  };
}

function dayOfYear(phrase: Phrase): Occurrences {
  if (phrase.take('last')) return weekdayInMonth(phrase, weekday(phrase), 'last');
  const word = phrase.take(...ORDINALS);
  const digits = word ? undefined : phrase.match(/^(\d+)(?:st|nd|rd|th)?$/i, 'a day such as 25th');
  const number = word ? ORDINALS.indexOf(word) + 1 : Number(digits ?? phrase.fail());
  const dayName = number >= 1 && number <= ORDINALS.length ? phrase.take(...WEEKDAYS) : undefined;
  if (dayName) return weekdayInMonth(phrase, WEEKDAYS.indexOf(dayName), number);

  phrase.take('of');
  const inMonth = month(phrase);
  const longest = daysInMonth(2000, inMonth);
  if (number < 1 || number > longest) throw phrase.problem(`That month has days 1 to ${longest}.`, -1);
  return (year) => (number <= daysInMonth(year, inMonth) ? [toDay(year, inMonth, number)] : []);
}

function weekdayInMonth(phrase: Phrase, weekday: number, which: number | 'last'): Occurrences {
  phrase.expect('in', 'of');
  const inMonth = month(phrase);
  return which === 'last'
    ? (year): number[] => [weekdayOnOrBefore(toDay(year, inMonth + 1, 0), weekday)]
    : (year): number[] => [weekdayOnOrAfter(toDay(year, inMonth, 1), weekday) + 7 * (which - 1)];
}

const OPTION_KEYS = {
  named: 'name',
  on: 'on',
  from: 'from',
  to: 'to',
  starting: 'starting',
  'repeating every': 'every',
  'substitute next working day': 'substitutes',
  'in part': 'part',
} as const;

function options(phrase: Phrase): Options {
  const found: Options = { shifts: new Map(), parts: [] };
  while (!phrase.isFinished) {
    phrase.take('and');
    const option = phrase.expect(...(Object.keys(OPTION_KEYS) as (keyof typeof OPTION_KEYS)[]));
    const key = OPTION_KEYS[option];
    if (key in found) throw phrase.problem(`It says "${option}" twice.`, -1);
    if (key === 'name') {
      found.name = phrase.match(/^['"](.*)['"]$/s, 'a name in quotes') ?? phrase.fail();
    } else if (key === 'on') {
      const day = weekday(phrase);
      if (found.shifts.has(day)) throw phrase.problem('That day has a shift already.', -1);
      phrase.expect('shift');
      found.shifts.set(day, phrase.integer('a number of days', -31, 31));
      phrase.expect('days', 'day');
    } else if (key === 'substitutes') {
      found.substitutes = true;
    } else if (key === 'part') {
      found.parts.unshift(phrase.integer('a number', 1, 9));
    } else if (key === 'every') {
      found.every = phrase.integer('a number of years', 1, 9999);
      phrase.expect('years', 'year');
    } else {
      found[key] = phrase.integer('a year', 1000, 9999);
    }
  }
  return found;
}
