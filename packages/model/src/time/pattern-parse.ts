import { instantByAbbreviation } from './abbreviations.js';
import {
  civilDate,
  DAY,
  dayOf,
  isoWeekOf,
  isoWeekStart,
  MONTHS,
  toDay,
  weekdayName,
  weekdayOf,
  WEEKDAYS,
  type CivilDate,
} from './civil.js';
import { checkedWall, millisecondsOf, momentOf, notADate } from './iso.js';
import { Moment } from './moment.js';
import { badPattern, parsePattern, type PatternLetter, type PatternPart } from './pattern.js';
import { parseOffset, Zone } from './zone.js';

const SYNONYMS: Partial<Record<PatternLetter, PatternLetter>> = { u: 'y', q: 'Q', L: 'M', x: 'X', Z: 'X' };

type Fields = Partial<Record<PatternLetter, string>>;

/** Caches the last compiled pattern, since a file's dates all have the same one. */
let recent: { pattern: string; expression: RegExp; letters: readonly PatternLetter[] } | undefined;

function compile(pattern: string): NonNullable<typeof recent> {
  if (recent?.pattern === pattern) return recent;
  const letters: PatternLetter[] = [];
  const expression = new RegExp(`^${toExpression(parsePattern(pattern), letters)}$`, 'i');
  refuseIncomplete(pattern, new Set(letters));
  return (recent = { pattern, expression, letters });
}

/** Reads a date by a Java pattern. `zone` applies unless the text names its own. */
export function parseWithPattern(text: string, pattern: string, zone?: Zone): Moment {
  const { expression, letters } = compile(pattern);
  const match = text.length <= 200 ? expression.exec(text.trim()) : null;
  if (!match) throw notADate(text, `It does not fit the pattern ${pattern}.`);

  const fields: Fields = {};
  letters.forEach((letter, at) => {
    const value = match[at + 1];
    if (value === undefined) return;
    if ((fields[letter] ?? value) !== value) throw badPattern(pattern, `It reads ${letter} twice. ${MONTH_OR_MINUTE}`);
    fields[letter] = value;
  });
  const start = checkedWall(text, {
    ...dateOf(text, fields),
    hour: hourOf(text, fields),
    minute: Number(fields.m ?? 0),
    second: Number(fields.s ?? 0),
    millisecond: millisecondsOf(text, fields.S ?? ''),
  });
  refuseContradiction(text, fields, dayOf(start));
  const offset = fields.X === undefined ? undefined : parseOffset(fields.X);
  if (fields.X !== undefined && offset === undefined) throw notADate(text, `${fields.X} is not an offset.`);
  const abbreviated = fields.z === undefined ? undefined : instantByAbbreviation(text, start, fields.z);
  // If the text has both an offset and an abbreviation, the offset is more reliable.
  if (abbreviated !== undefined && offset === undefined) return new Moment(abbreviated);
  const name = fields.V ?? (abbreviated === undefined ? fields.z : undefined);
  const end = (fields.H ?? fields.k ?? fields.h ?? fields.K) === undefined ? start + DAY : start;
  return momentOf(
    text,
    { start, end, offset, zone: name === undefined ? undefined : Zone.named(name) },
    zone ?? (pattern.endsWith("'Z'") ? Zone.UTC : undefined),
  );
}

const MONTH_OR_MINUTE = 'MM is the month and mm the minute; dd is the day of the month and DD the day of the year.';

function refuseIncomplete(pattern: string, has: ReadonlySet<PatternLetter>): void {
  const hasHour = ['H', 'k', 'h', 'K'].some((letter) => has.has(letter as PatternLetter));
  const problems: [boolean, string][] = [
    [has.has('Y') && !has.has('w'), 'Y is the year of an ISO week, and needs w. For the calendar year write yyyy.'],
    [has.has('w') && !has.has('Y') && !has.has('d'), 'An ISO week needs its own year: write YYYY.'],
    [!has.has('y') && !has.has('Y'), 'It has no year.'],
    [(has.has('d') && !has.has('M')) || (has.has('m') && !hasHour), MONTH_OR_MINUTE],
    [has.has('D') && has.has('M') && !has.has('d'), MONTH_OR_MINUTE],
    [(has.has('h') || has.has('K')) && !has.has('a'), 'A 12-hour clock needs a, for AM or PM. For 24 hours write HH.'],
  ];
  const problem = problems.find(([applies]) => applies);
  if (problem) throw badPattern(pattern, problem[1]);
}

function toExpression(parts: readonly PatternPart[], letters: PatternLetter[]): string {
  const pieces = parts.map((part, at) => {
    if ('literal' in part) return part.literal.replace(/[^\w\s]/g, '\\$&').replace(/\s/g, '\\s');
    if ('optional' in part) return `(?:${toExpression(part.optional, letters)})?`;
    const letter = SYNONYMS[part.letter] ?? part.letter;
    letters.push(letter);
    const isPacked = isNumeric(parts[at - 1]) || isNumeric(parts[at + 1]);
    return fieldExpression(letter, part.count, isPacked);
  });
  return pieces.join('');
}

const isNumeric = (part: PatternPart | undefined): boolean =>
  part !== undefined &&
  'letter' in part &&
  !'EaXxZVz'.includes(part.letter) &&
  !('MLQq'.includes(part.letter) && part.count > 2);

/** A leading zero may be missing, except where digits run together, as in `yyyyMMdd`. */
function fieldExpression(letter: PatternLetter, count: number, isPacked: boolean): string {
  const names = (all: readonly string[]): string => `(${[...all, ...all.map((name) => name.slice(0, 3))].join('|')})`;
  if (letter === 'y' || letter === 'Y') return count === 2 ? '(\\d{2})' : '(\\d{4})';
  if (letter === 'M' && count > 2) return names([...MONTHS, 'Sept']);
  if (letter === 'Q') return count === 3 ? 'Q([1-4])' : '0?([1-4])';
  if (letter === 'E') return names(WEEKDAYS);
  if (letter === 'a') return '([AP]M)';
  if (letter === 'X') return '(Z|[+-]\\d\\d(?::?\\d\\d)?)';
  if (letter === 'V' || letter === 'z') return '([\\w/+:-]+)';
  const most = letter === 'S' ? 9 : letter === 'D' ? 3 : 2;
  return isPacked && count > 1 ? `(\\d{${count}})` : `(\\d{1,${most}})`;
}

const placeOf = (name: string, all: readonly string[]): number =>
  all.findIndex((each) => each.toLowerCase().startsWith(name.toLowerCase()));

/** Two digits are a year from 2000 to 2099, as in Java. */
const yearOf = (digits: string): number => Number(digits) + (digits.length === 2 ? 2000 : 0);

const monthOf = (text: string): number => (/^\d/.test(text) ? Number(text) : placeOf(text, MONTHS) + 1);

function dateOf(text: string, { y, Y, Q, M, w, d, D, E }: Fields): CivilDate {
  if (Y !== undefined && w !== undefined && (y === undefined || d === undefined)) {
    return civilDate(isoWeekStart(yearOf(Y), Number(w)) + (E === undefined ? 0 : placeOf(E, WEEKDAYS)));
  }
  if (y === undefined) throw notADate(text, 'It has no year.');
  const year = yearOf(y);
  if (D !== undefined && d === undefined) return civilDate(toDay(year, 1, Number(D)));
  return { year, month: M === undefined ? Number(Q ?? 1) * 3 - 2 : monthOf(M), day: Number(d ?? 1) };
}

function hourOf(text: string, { H, k, h, K, a }: Fields): number {
  const isAfternoon = a?.toUpperCase() === 'PM';
  const half = h ?? K;
  if (half !== undefined) {
    if (Number(half) > (h === undefined ? 11 : 12)) throw notADate(text, `A 12-hour clock has no hour ${half}.`);
    return (Number(half) % 12) + (isAfternoon ? 12 : 0);
  }
  const hour = Number(k) === 24 ? 0 : Number(H ?? k ?? 0);
  if (a !== undefined && isAfternoon !== hour >= 12) throw notADate(text, `For a 12-hour clock with ${a}, write hh.`);
  return hour;
}

function refuseContradiction(text: string, { y, Q, M, w, d, D, E }: Fields, day: number): void {
  const date = civilDate(day);
  if (E !== undefined && placeOf(E, WEEKDAYS) !== weekdayOf(day)) {
    throw notADate(text, `That date is a ${weekdayName(day)}.`);
  }
  const agrees = (field: string | undefined, actual: number, read: (text: string) => number = Number): boolean =>
    field === undefined || read(field) === actual;
  const isConsistent =
    agrees(y, date.year, yearOf) &&
    agrees(Q, Math.ceil(date.month / 3)) &&
    agrees(M, date.month, monthOf) &&
    agrees(w, isoWeekOf(day).week) &&
    agrees(d, date.day) &&
    agrees(D, day - toDay(date.year, 1, 0));
  if (!isConsistent) throw notADate(text, 'No day of that year fits all of its parts.');
}
