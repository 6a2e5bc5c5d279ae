import {
  DAY,
  daysInMonth,
  hasCode,
  HOUR,
  MINUTE,
  MODEL_PROBLEMS,
  Moment,
  MONTHS,
  OdslError,
  parseDate,
  parseOffset,
  parseWithPattern,
  partsReadBy,
  SECOND,
  toDay,
  Zone,
} from '@odsl/model';
import { DateCell, type Cell } from './grid.js';
import type { CitedCell } from './numbers.js';

/** The orders that the three numbers of a date may be in, as bits. */
export const [DAY_FIRST, MONTH_FIRST, YEAR_FIRST] = [1, 2, 4];
const ORDERS = [DAY_FIRST, MONTH_FIRST, YEAR_FIRST];

/** The formats that write a time as a single number, each with its conversion to milliseconds since 1970. */
const NUMERIC_FORMATS: Readonly<Partial<Record<string, (count: number) => number>>> = {
  excel: (days) => Math.round(((days - 25_569) * DAY) / SECOND) * SECOND,
  unix: (seconds) => Math.round(seconds * SECOND),
  'unix-ms': (milliseconds) => milliseconds,
};

const CLOCK =
  /(?:T|[\s,_]+)(\d\d?):(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?\s*(?:([AP])\.?M\.?)?\s*(?:UTC|GMT|(Z))?\s*([+-]\d\d?(?::?\d\d)?)?$/i;
const WEEKDAY = /^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,?\s+/i;

let monthNames: Map<string, number> | undefined;

/** The number of a month, from its name in English or else in a language of Europe's exchanges. */
export function monthNamed(word: string): number | undefined {
  const name = word.toLowerCase();
  const english = MONTHS.findIndex((month) => name.length >= 3 && month.toLowerCase().startsWith(name));
  if (english >= 0) return english + 1;
  monthNames ??= new Map(
    ['de', 'fr', 'nl', 'es', 'it'].flatMap((language) =>
      (['short', 'long'] as const).flatMap((month) => {
        const format = new Intl.DateTimeFormat(language, { month, timeZone: 'UTC' });
        return MONTHS.map((_, at): [string, number] => [
          format
            .format(toDay(2001, at + 1, 1) * DAY)
            .toLowerCase()
            .replace('.', ''),
          at + 1,
        ]);
      }),
    ),
  ).set('mrz', 3);
  return monthNames.get(name);
}

/** The day number of a date, or NaN if there is no such date. A two-digit year is 1969 to 2068, as in POSIX. */
function dayFrom(year: string, month: string | number | undefined, day: string): number {
  const number = Number(year) + (year.length !== 2 ? 0 : Number(year) < 69 ? 2000 : 1900);
  const [m, d] = [Number(month), day.length > 2 ? NaN : Number(day)];
  const exists =
    (year.length === 2 || year.length === 4) &&
    number > 0 &&
    m >= 1 &&
    m <= 12 &&
    d >= 1 &&
    d <= daysInMonth(number, m);
  return exists ? toDay(number, m, d) : NaN;
}

/** The day that a text means in each of `ORDERS`, or NaN. A form with a fixed order gives the same day in all three. */
function readings(text: string): [number, number, number] {
  const inEveryOrder = (day: number): [number, number, number] => [day, day, day];
  const [, a = '', mark, b = '', c = ''] = /^(\d{1,4})([-/. ]) ?(\d\d?)\2 ?(\d{1,4})\.?$/.exec(text) ?? [];
  if (mark) {
    if (a.length === 4) return inEveryOrder(dayFrom(a, b, c));
    // Nobody writes the month first with dots, or a two-digit year first with anything but hyphens.
    return [
      dayFrom(c, b, a),
      mark === '.' ? NaN : dayFrom(c, a, b),
      mark === '-' && a.length === 2 ? dayFrom(a, b, c) : NaN,
    ];
  }
  const parts =
    text.length > 40
      ? []
      : (text
          .replace(WEEKDAY, '')
          .replace(/(?<=\d)(st|nd|rd|th)\b/i, '')
          .match(/\p{L}+|\d+|[^-/.,\s']/gu) ?? []);
  const [x = '', y = '', z = ''] = parts;
  const shape = parts.map((part) => (/^\d/.test(part) ? (part.length === 4 ? 'Y' : '9') : 'M')).join('');
  if (shape === '9MY' || shape === '9M9') return inEveryOrder(dayFrom(z, monthNamed(y), x));
  if (shape === 'M9Y' || shape === 'M99') return inEveryOrder(dayFrom(z, monthNamed(x), y));
  if (shape === 'YM9') return inEveryOrder(dayFrom(x, monthNamed(y), z));
  if (shape === 'MY') return inEveryOrder(dayFrom(y, monthNamed(x), '1'));
  if (shape === 'Y9' && /^\d{4}[-/]\d\d$/.test(text)) return inEveryOrder(dayFrom(x, y, '1'));
  if (shape === '9Y' && /^\d\d?[-/]\d{4}$/.test(text)) return inEveryOrder(dayFrom(y, x, '1'));
  return WEEKDAY.test(text) ? readings(text.replace(WEEKDAY, '')) : inEveryOrder(NaN);
}

/**
 * Reads the times of one column. Each cell narrows down the possible date orders, and is read in the first that fits.
 */
export class DateColumn {
  /** The last cell read: its wall time, its UTC offset or NaN, and any nanoseconds past the millisecond. */
  wall = 0;
  offset = NaN;
  nanos = 0;
  hasClock = false;
  /** The first cell that gave different dates in the orders that were still possible. */
  ambiguousCell: CitedCell | undefined;
  proof: CitedCell | undefined;
  private recent = { text: '', day: NaN };

  /** `format` is a Java pattern or a key of `NUMERIC_FORMATS`. Without it, each cell's form is detected. */
  constructor(
    private readonly format?: string,
    public possible = DAY_FIRST | MONTH_FIRST | YEAR_FIRST,
  ) {}

  /** Reads a cell into the fields above, and returns whether it is a time. */
  read(cell: Cell, line: number): boolean {
    this.offset = NaN;
    this.nanos = 0;
    if (cell instanceof DateCell) {
      if (cell.isUtc) this.offset = 0;
      this.nanos = cell.nanos;
      return this.setResult(cell.wall, cell.isUtc || cell.wall % DAY !== 0);
    }
    if (this.format !== undefined) return this.readWithFormat(this.format, String(cell).trim());
    return typeof cell === 'string' && (this.readPlain(cell) || this.readAny(cell.trim(), line));
  }

  private setResult(wall: number, hasClock: boolean): boolean {
    this.wall = wall;
    this.hasClock = hasClock;
    return !Number.isNaN(wall);
  }

  private readWithFormat(format: string, text: string): boolean {
    const count = Object.hasOwn(NUMERIC_FORMATS, format) ? NUMERIC_FORMATS[format] : undefined;
    if (count) {
      const wall = /^-?\d+([.,]\d+)?$/.test(text) ? count(Number(text.replace(',', '.'))) : NaN;
      if (format !== 'excel') this.offset = 0;
      return this.setResult(wall, wall % DAY !== 0);
    }
    const { hasClock, has24Hours, hasZone } = partsReadBy(format);
    const isEndOfDay = has24Hours && /(?<![\d:])24:00(?!:?[0-9]*[1-9])/.test(text);
    try {
      const { time } = parseWithPattern(isEndOfDay ? text.replace(/(?<![\d:])24:00/, '00:00') : text, format);
      if (hasZone) this.offset = 0;
      return this.setResult(time + (isEndOfDay ? DAY : 0), hasClock);
    } catch (error) {
      if (error instanceof OdslError && !hasCode(error, MODEL_PROBLEMS.badPattern)) return false;
      throw error;
    }
  }

  /**
   * The fast path for nearly every cell of a large file: `2024-01-31`, perhaps with `T14:30` or ` 14:30:00` and `Z`.
   */
  private readPlain(text: string): boolean {
    const isUtc = text.charCodeAt(text.length - 1) === 90;
    const length = text.length - Number(isUtc);
    if ((length !== 10 && length !== 16 && length !== 19) || text.charCodeAt(4) !== 45 || text.charCodeAt(7) !== 45)
      return false;
    const year = twoDigitsAt(text, 0) * 100 + twoDigitsAt(text, 2);
    const month = twoDigitsAt(text, 5);
    const day = twoDigitsAt(text, 8);
    if (!(year > 0 && month >= 1 && month <= 12 && day >= 1 && (day <= 28 || day <= daysInMonth(year, month))))
      return false;
    if (length === 10) return !isUtc && this.setResult(toDay(year, month, day) * DAY, false);
    const hour = text.charCodeAt(10) === 84 || text.charCodeAt(10) === 32 ? twoDigitsAt(text, 11) : NaN;
    const minute = text.charCodeAt(13) === 58 ? twoDigitsAt(text, 14) : NaN;
    const second = length === 16 ? 0 : text.charCodeAt(16) === 58 ? twoDigitsAt(text, 17) : NaN;
    if (!(hour < 24 && minute < 60 && second < 60)) return false;
    if (isUtc) this.offset = 0;
    return this.setResult(toDay(year, month, day) * DAY + hour * HOUR + minute * MINUTE + second * SECOND, true);
  }

  private readAny(whole: string, line: number): boolean {
    if (whole.length > 100 || !/\d/.test(whole)) return false;
    if (/^\d{4}(-?[QM]\d\d?|-\d\d-\d\dT.*\])$/.test(whole)) return this.readCoded(whole);
    // A period such as `14:00 - 15:00` is read as its start.
    const text = whole.includes(':') ? whole.replace(/(?<=:\d\d\s?([AP]M)?)\s+[-–]\s+\d.*:\d\d.*$/i, '') : whole;
    const clock = CLOCK.exec(text);
    const day = this.dayOf(clock ? text.slice(0, clock.index) : text, line);
    if (!clock) return this.setResult(day * DAY, false);
    const [, hours, minutes, seconds = 0, fraction = '', half, , offset] = clock;
    const hour = half ? (Number(hours) % 12) + (/p/i.test(half) ? 12 : 0) : Number(hours);
    const millis =
      hour * HOUR + Number(minutes) * MINUTE + Number(seconds) * SECOND + Number(fraction.slice(0, 3).padEnd(3, '0'));
    if (millis > DAY || Number(minutes) > 59 || Number(seconds) > 59 || (half && Number(hours) > 12)) return false;
    this.nanos = Number(fraction.slice(3).padEnd(6, '0'));
    if (offset !== undefined || /(Z|UTC|GMT)$/i.test(text)) this.offset = parseOffset(offset ?? 'Z') ?? Infinity;
    return this.offset !== Infinity && this.setResult(day * DAY + millis, true);
  }

  /** Reads a quarter or a month as a period code (`2024-Q1`), or a time that ends in a zone name (`[Europe/Paris]`). */
  private readCoded(text: string): boolean {
    const hasClock = text.endsWith(']');
    try {
      const { time } = parseDate(
        hasClock
          ? text
          : text.replace(/-?([QM])(\d+)$/, (_, kind: string, number: string) => kind + number.padStart(2, '0')),
      );
      if (hasClock) this.offset = 0;
      return this.setResult(time, hasClock);
    } catch (error) {
      if (error instanceof OdslError) return false;
      throw error;
    }
  }

  private dayOf(text: string, line: number): number {
    if (text === this.recent.text) return this.recent.day;
    const days = readings(text);
    const fitting = ORDERS.filter((order, at) => this.possible & order && !Number.isNaN(days[at]));
    const [day = NaN, ...others] = fitting.map((order) => days[ORDERS.indexOf(order)] as number);
    if (others.some((other) => other !== day)) this.ambiguousCell ??= { text, line };
    const possible = fitting.reduce((all, order) => all | order, 0);
    if (possible !== 0 && possible !== this.possible) [this.possible, this.proof] = [possible, { text, line }];
    this.recent = { text, day };
    return day;
  }
}

/**
 * Reads a single date, in a script's syntax or in any form that a file may use. Numbers separated by slashes or hyphens
 * are read month first, and `isInDoubt` is set if another order, such as day first, would give a different date.
 */
export function readAnyDate(text: string, zone = Zone.UTC): { date: Moment; isInDoubt: boolean } {
  const order = /^\s*\d\d?\./.test(text) ? DAY_FIRST : MONTH_FIRST;
  const [column, trial] = [new DateColumn(undefined, order), new DateColumn()];
  if (/^\s*\d{4}(-\d\d-\d\d(T.*\]|\[.*)?|[A-Z].*)?\s*$/.test(text) || !column.read(text, 0))
    return { date: parseDate(text, zone), isInDoubt: false };
  const { wall, offset, hasClock } = column;
  const time = Number.isNaN(offset) ? zone.startOf(wall, hasClock) : wall - offset;
  return { date: new Moment(time), isInDoubt: trial.read(text, 0) && trial.ambiguousCell !== undefined };
}

function twoDigitsAt(text: string, at: number): number {
  const tens = text.charCodeAt(at) - 48;
  const units = text.charCodeAt(at + 1) - 48;
  return tens >= 0 && tens <= 9 && units >= 0 && units <= 9 ? tens * 10 + units : NaN;
}

/** Dates such as `31.01.2024` suggest a region where `.` separates thousands. */
export const hasDottedDates = (text: string): boolean => /\b\d\d?\.\d\d?\.\d{4}\b/.test(text);
