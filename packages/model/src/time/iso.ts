import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { DAY, daysInMonth, floorMod, HOUR, MINUTE, monthName, SECOND, toDay, type CivilTime } from './civil.js';
import { formatOffset, formatWall } from './format.js';
import { Moment } from './moment.js';
import { absolutePeriod, type CodedPeriod } from './period-code.js';
import { parseOffset, Zone } from './zone.js';

/** A date as it was written: the period that its digits stand for, and any offset or zone that came with them. */
export interface WrittenDate extends CodedPeriod {
  readonly offset?: number | undefined;
  readonly zone?: Zone | undefined;
}

const DATE = String.raw`(\d{4})(?:-(\d\d)(?:-(\d\d)`;
const CLOCK = String.raw`(?:[T\s](\d\d)(?::(\d\d)(?::(\d\d)(?:[.,](\d{1,9}))?)?)?(Z|[+-][\d:]+)?)?`;
const ISO = new RegExp(String.raw`^${DATE}${CLOCK})?)?(?:\[([^\]]+)\])?$`);

export const notADate = (text: string, hint: string): OdslError =>
  new OdslError(MODEL_PROBLEMS.badDate, `${quote(text)} is not a date`, hint).about(text);

/** Reads an ISO date of any precision, or an absolute period code. */
export function readDate(text: string): WrittenDate {
  const match = ISO.exec(text.trim());
  if (!match) {
    const period = absolutePeriod(text.trim());
    if (period) return period;
    const hint =
      'Write it as 2024-10-31 or 2024-10-31T14:30:00, or give its pattern: Date("31/10/2024", "dd/MM/yyyy").';
    throw notADate(text, hint);
  }
  const [, year, month, day, hour, minute, second, fraction = '', offsetText, zoneName] = match;
  const start = checkedWall(text, {
    year: Number(year),
    month: Number(month ?? 1),
    day: Number(day ?? 1),
    hour: Number(hour ?? 0),
    minute: Number(minute ?? 0),
    second: Number(second ?? 0),
    millisecond: millisecondsOf(text, fraction),
  });
  const offset = offsetText === undefined ? undefined : parseOffset(offsetText);
  if (offsetText !== undefined && offset === undefined) throw notADate(text, 'An offset looks like +02:00 or Z.');
  const end = day
    ? start - floorMod(start, SECOND) + (second ? SECOND : minute ? MINUTE : hour ? HOUR : DAY)
    : toDay(Number(year), Number(month ?? 12) + 1, 1) * DAY;
  return { start, end, offset, zone: zoneName === undefined ? undefined : Zone.named(zoneName) };
}

/** The instant that a written date starts at. `zone` applies unless the text names its own. */
export function instantOf(text: string, written: WrittenDate, zone = Zone.UTC): number {
  const { start, offset, instantsIn } = written;
  if (instantsIn) return instantsIn(zone).start;
  if (offset === undefined) {
    const clock = written.zone ?? zone;
    return clock === Zone.UTC ? start : clock.startOf(start, written.end - start < DAY);
  }
  const actual = written.zone?.offsetAt(start - offset) ?? offset;
  // `Z` beside a zone says that the digits are UTC, whatever the zone's offset.
  if (actual === offset || /Z\[/.test(text)) return start - offset;
  throw notADate(text, `At ${formatWall(start, true)} the offset of ${written.zone?.name} is ${formatOffset(actual)}.`);
}

/** `zone` applies unless the text names its own. */
export function momentOf(text: string, written: WrittenDate, zone?: Zone): Moment {
  const own = written.zone ?? (written.offset === undefined ? zone : Zone.fixed(written.offset));
  return new Moment(instantOf(text, written, zone), undefined, own ?? 'script');
}

export const parseDate = (text: string, zone?: Zone): Moment => momentOf(text, readDate(text), zone);

/** Whether the text of a date ends in a zone or an offset. It is much quicker than reading the date. */
export const namesZone = (text: string): boolean => /(?:Z|\]|[T\s]\d\d[\d:.,]*[+-][\d:]+)\s*$/.test(text);

export function millisecondsOf(text: string, fraction: string): number {
  if (/[1-9]/.test(fraction.slice(3))) throw notADate(text, 'A date counts whole milliseconds: keep three decimals.');
  return Number(fraction.slice(0, 3).padEnd(3, '0'));
}

/** The wall time of the fields. Throws if any field is out of range. */
export function checkedWall(text: string, fields: CivilTime): number {
  const { year, month, day, hour, minute, second, millisecond } = fields;
  if (year < 1) throw notADate(text, 'Years run from 1 to 9999.');
  if (month < 1 || month > 12) throw notADate(text, `There is no month ${month}.`);
  const length = daysInMonth(year, month);
  if (day < 1 || day > length) throw notADate(text, `${monthName(month)} ${year} has ${length} days.`);
  if (hour > 23 || minute > 59 || second > 59) throw notADate(text, 'A time of day runs from 00:00:00 to 23:59:59.');
  return toDay(year, month, day) * DAY + hour * HOUR + minute * MINUTE + second * SECOND + millisecond;
}
