import { BUSINESS } from '../calendars/holiday.js';
import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import {
  addMonths,
  civilTime,
  DAY,
  dayOf,
  daysInMonth,
  floorMod,
  HOUR,
  isoWeekOf,
  isoWeekStart,
  MINUTE,
  SECOND,
  toDay,
  weekdayOf,
} from '../time/civil.js';
import { checkDateRange, Moment } from '../time/moment.js';
import type { Zone } from '../time/zone.js';

const RULE = /^[Tt]([+-]?)((?:\d+[YQMWBDdhms])*)((?:[YQMWDhms]\d+)*)$/;

const MONTHS_IN: Readonly<Record<string, number>> = { Y: 12, Q: 3, M: 1 };
const ELAPSED: Readonly<Record<string, number>> = { h: HOUR, m: MINUTE, s: SECOND };

const badRule = (text: string, hint: string): OdslError =>
  new OdslError(MODEL_PROBLEMS.badRange, `${quote(text)} is not a date rule`, hint).about(text);

/** Evaluates a rule such as `T-1Y` or `T-M1D1h0m0s0` from the time `now`, in the local time of `zone`. */
export function applyDateRule(text: string, now: number, zone: Zone): Moment {
  const [, sign, moves, fields = ''] = RULE.exec(text.trim()) ?? [];
  if (moves === undefined || (sign === '' ? moves !== '' : moves + fields === '')) {
    throw badRule(
      text,
      'It is T, a sign, moves such as 1Y or 2B, and then fields to set such as D1 or h0: T-1MD1h0m0s0.',
    );
  }
  let time = now - floorMod(now, SECOND);
  for (const [, digits, unit = ''] of moves.matchAll(/(\d+)(\D)/g)) {
    const count = Number(sign === '-' ? `-${digits}` : digits);
    const length = ELAPSED[unit];
    time = length
      ? checkDateRange(time + count * length)
      : zone.firstInstantFrom(checkDateRange(addUnits(zone.toWall(time), count, unit)));
  }
  const wanted = new Map(Array.from(fields.matchAll(/(\D)(\d+)/g), ([, unit = '', digits]) => [unit, Number(digits)]));
  return new Moment(
    wanted.size === 0 ? time : zone.firstInstantFrom(withFields(text, zone.toWall(time), wanted)),
    zone,
  );
}

function addUnits(wall: number, count: number, unit: string): number {
  const months = MONTHS_IN[unit];
  if (months) return addMonths(wall, count * months);
  if (unit === 'B') return BUSINESS.step(dayOf(wall) * DAY, count) + floorMod(wall, DAY);
  return wall + count * (unit === 'W' ? 7 : 1) * DAY;
}

/** Sets fields of a wall time. `Q` selects the quarter's first month. Together with `W`, `D` is the day of the week. */
function withFields(text: string, wall: number, wanted: ReadonlyMap<string, number>): number {
  const field = (unit: string, least: number, most: number, otherwise: number): number => {
    const value = wanted.get(unit) ?? otherwise;
    if (value >= least && value <= most) return value;
    throw badRule(text, `There ${unit} runs from ${least} to ${most}.`);
  };
  const now = civilTime(wall);
  const year = field('Y', 1, 9999, now.year);
  const month = field('M', 1, 12, wanted.has('Q') ? field('Q', 1, 4, 1) * 3 - 2 : now.month);
  const length = daysInMonth(year, month);
  const day = wanted.has('W')
    ? isoWeekStart(year, field('W', 1, isoWeekOf(toDay(year, 12, 28)).week, 1)) +
      field('D', 1, 7, weekdayOf(dayOf(wall)) + 1) -
      1
    : toDay(year, month, field('D', 1, length, Math.min(now.day, length)));
  return (
    day * DAY +
    field('h', 0, 23, now.hour) * HOUR +
    field('m', 0, 59, now.minute) * MINUTE +
    field('s', 0, 59, now.second) * SECOND
  );
}
