import { formatDate, MINUTE, padded, parseWithPattern, Zone, type Moment } from '@odsl/model';
import { asText, Misuse } from '../arguments.js';
import { isAbsent } from '../data.js';
import { named, type Operators } from '../environment.js';
import { dateFromText, orElse, textOf } from './conversions.js';
import { DATE_PARTS, localOf, zoneOf } from './dates.js';

/** MongoDB's format specifiers that have an equivalent among the language's date patterns. */
const PATTERNS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    Y: 'yyyy',
    G: 'YYYY',
    m: 'MM',
    b: 'MMM',
    B: 'MMMM',
    d: 'dd',
    j: 'DDD',
    V: 'ww',
    H: 'HH',
    M: 'mm',
    S: 'ss',
    L: 'SSS',
    z: 'Z',
  }),
);

/** The specifiers that work only for formatting, not for parsing. */
const FORMAT_ONLY_SPECIFIERS: ReadonlyMap<string, (date: Moment) => string> = new Map([
  ['u', (date): string => String(DATE_PARTS.isoDayOfWeek(date))],
  ['w', (date): string => String(DATE_PARTS.dayOfWeek(date) - 1)],
  ['U', (date): string => padded(DATE_PARTS.week(date), 2)],
  ['Z', ({ wall, time }: Moment): string => String((wall - time) / MINUTE)],
]);

function patternOf(letter: string): string {
  const pattern = PATTERNS.get(letter);
  if (pattern !== undefined) return pattern;
  const known = Array.from(PATTERNS.keys(), (each) => `%${each}`).join(' ');
  throw new Misuse(`has no specifier %${letter}`, `It has ${known}, and %% for a percent sign.`);
}

const dateToString = named(['date', 'format?', 'timezone?', 'onNull?'], ({ date, format, timezone, onNull }) => {
  if (isAbsent(date)) return onNull ?? null;
  const local = localOf(date, timezone);
  if (isAbsent(format))
    return zoneOf(timezone) === Zone.UTC ? textOf(date) : formatDate(local, "yyyy-MM-dd'T'HH:mm:ss.SSS");
  return asText(format).replace(/%(.?)/g, (_, letter: string) =>
    letter === '%' ? letter : (FORMAT_ONLY_SPECIFIERS.get(letter)?.(local) ?? formatDate(local, patternOf(letter))),
  );
});

const dateFromString = named(['dateString', 'format?', 'timezone?', 'onError?', 'onNull?'], (parts, { context }) => {
  if (isAbsent(parts.dateString)) return parts.onNull ?? null;
  const zone = zoneOf(parts.timezone);
  if (isAbsent(parts.format)) return orElse(parts.onError, () => dateFromText(asText(parts.dateString), context, zone));
  // A Z at the end says that the time is UTC.
  const pattern = asText(parts.format)
    .replace(/(?<!%)Z$/, '%z')
    .replace(/(?:%%|[^%])+|%(.?)/g, (text, letter: string | undefined) =>
      letter === undefined ? `'${text.replaceAll('%%', '%').replaceAll("'", "''")}'` : patternOf(letter),
    );
  return orElse(parts.onError, () => parseWithPattern(asText(parts.dateString), pattern, zone));
});

export const DATE_FORMAT_OPERATORS: Operators = { dateToString, dateFromString };
