import { isoWeekOf, monthName, toDay, weekdayName } from './civil.js';
import { formatOffset, padded } from './format.js';
import type { Moment } from './moment.js';
import { parsePattern, type PatternLetter, type PatternPart } from './pattern.js';
import { Zone } from './zone.js';

/** Formats by a Java pattern, with English names and ISO weeks. */
export function formatDate(moment: Moment, pattern: string): string {
  const format = (part: PatternPart): string => {
    if ('literal' in part) return part.literal;
    return 'optional' in part ? part.optional.map(format).join('') : formatField(moment, part.letter, part.count);
  };
  return parsePattern(pattern).map(format).join('');
}

function formatField(moment: Moment, letter: PatternLetter, count: number): string {
  const { year, month, day, hour, minute, second, millisecond } = moment.civil;
  const zone = moment.zone ?? Zone.UTC;
  const digits = (value: number): string => padded(value, count);
  const years = (value: number): string => digits(count === 2 ? value % 100 : value);
  const name = (full: string): string => (count === 4 ? full : full.slice(0, 3));
  switch (letter) {
    case 'y':
    case 'u':
      return years(year);
    case 'Y':
      return years(isoWeekOf(moment.day).year);
    case 'Q':
    case 'q':
      return count === 3 ? `Q${Math.ceil(month / 3)}` : digits(Math.ceil(month / 3));
    case 'M':
    case 'L':
      return count > 2 ? name(monthName(month)) : digits(month);
    case 'w':
      return digits(isoWeekOf(moment.day).week);
    case 'd':
      return digits(day);
    case 'D':
      return digits(moment.day - toDay(year, 1, 0));
    case 'E':
      return name(weekdayName(moment.day));
    case 'a':
      return hour < 12 ? 'AM' : 'PM';
    case 'H':
      return digits(hour);
    case 'k':
      return digits(hour || 24);
    case 'h':
      return digits(hour % 12 || 12);
    case 'K':
      return digits(hour % 12);
    case 'm':
      return digits(minute);
    case 's':
      return digits(second);
    case 'S':
      return padded(millisecond, 3).padEnd(count, '0').slice(0, count);
    case 'X':
    case 'x':
    case 'Z':
      return offsetField(zone.offsetAt(moment.time), letter, count);
    case 'V':
      return zone.name;
    case 'z':
      return zone.abbreviationAt(moment.time);
  }
}

function offsetField(offset: number, letter: 'X' | 'x' | 'Z', count: number): string {
  if (letter === 'X' && offset === 0) return 'Z';
  const text = formatOffset(offset).slice(0, 6);
  if (letter !== 'Z' && count === 3) return text;
  return letter !== 'Z' && count === 1 && text.endsWith(':00') ? text.slice(0, 3) : text.replace(':', '');
}
