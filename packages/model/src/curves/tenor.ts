import { addMonths, civilDate, DAY, dayOf, SECOND, weekdayOnOrAfter } from '../time/civil.js';
import { checkDateRange, Moment } from '../time/moment.js';
import {
  absoluteName,
  formatPeriodCode,
  gasPeriod,
  notAPeriodCode,
  parsePeriodCode,
  relativeName,
  slotPeriod,
  type PeriodCode,
  type PeriodWord,
} from '../time/period-code.js';
import {
  DAYS,
  DAYS_AHEAD,
  MONTH_PERIODS,
  numberHolding,
  PERIOD_KINDS,
  QUARTERS,
  WEEKS,
  YEARS,
  type Days,
  type PeriodKind,
} from '../time/period-kinds.js';
import { Zone } from '../time/zone.js';
import type { ExpiryCalendar } from './expiry-calendar.js';
import { rollToWorkingDay, workingDay } from './expiry-rule.js';

/** The day that a curve is valued on, with the expiry calendar that resolves its tenors. Usable as a plain date. */
export class CurveDate extends Moment {
  constructor(
    day: number,
    readonly calendar: ExpiryCalendar,
    /** The zone whose days the intraday tenors divide. */
    readonly deliveryZone = Zone.UTC,
  ) {
    super(day * DAY);
  }
}

/** A delivery period as it is seen from a curve's date. */
export interface Tenor {
  readonly type: string;
  readonly absolute: string;
  readonly relative: string;
  /** The first and the last date of delivery. For a gas or intraday period: its first instant and its last second. */
  readonly start: number;
  readonly end: number;
  /** The last date of trading. */
  readonly expiry: number;
}

export const TENOR_TYPES: readonly string[] = [
  ...new Set([...PERIOD_KINDS.values()].map(({ type }) => type)),
  'Hour',
  'HalfHour',
  'QuarterHour',
  'BalanceOfWeek',
  'BalanceOfMonth',
  'BalanceOfQuarter',
  'BalanceOfYear',
  'WithinDay',
  'Spot',
  'Prompt',
  'Dated',
  'Saturday',
  'Sunday',
  'Financial',
  'Spread',
  'Custom',
];

/** The first time after a tenor's delivery. */
export const endOf = ({ end }: Tenor): number => end + (end % DAY === 0 ? DAY : SECOND);

export function resolveTenor(text: string, ondate: CurveDate): Tenor {
  const tenor = resolve(parsePeriodCode(text), ondate, text);
  [tenor.start, tenor.end, tenor.expiry].forEach(checkDateRange);
  return tenor;
}

function deliveryOver(days: Days, isGas: boolean): Pick<Tenor, 'start' | 'end'> {
  if (!isGas) return { start: days.first * DAY, end: days.last * DAY };
  const { start, end } = gasPeriod(days);
  return { start, end: end - SECOND };
}

function resolve(code: PeriodCode, ondate: CurveDate, text: string): Tenor {
  switch (code.form) {
    case 'absolute':
    case 'relative':
      return resolveNumbered(code, ondate);
    case 'slot':
      return resolveIntraday(code, ondate, text);
    case 'word':
    case 'term': {
      const [type, days] =
        code.form === 'word' ? wordPeriod(code.word, ondate) : ['Financial', term(code.count, code.unit, ondate)];
      const name = formatPeriodCode(code);
      return {
        type,
        absolute: name,
        relative: name,
        ...deliveryOver(days, 'isGas' in code && code.isGas),
        expiry: ondate.time,
      };
    }
    case 'spread': {
      const [a, b] = [resolve(code.legs[0], ondate, text), resolve(code.legs[1], ondate, text)];
      const names = { absolute: `${a.absolute}-${b.absolute}`, relative: `${a.relative}-${b.relative}` };
      const end = endOf(a) > endOf(b) ? a.end : b.end;
      return { type: 'Spread', ...names, start: Math.min(a.start, b.start), end, expiry: Math.min(a.expiry, b.expiry) };
    }
  }
}

function resolveNumbered(
  { form, kind, number: given, isGas }: Extract<PeriodCode, { kind: PeriodKind }>,
  { day, calendar }: CurveDate,
): Tenor {
  const { trading } = calendar;
  let [number, place] = [given, given];
  if (kind !== DAYS_AHEAD) {
    const front = calendar.front(kind, day);
    [number, place] = form === 'relative' ? [front + given - 1, given] : [given, given - front + 1];
  } else if (form === 'relative') {
    number = workingDay(day, given, trading);
  } else {
    place = trading.ceilIndex(given * DAY) - trading.floorIndex(day * DAY);
  }
  checkDateRange(kind.days(number).last * DAY);
  return {
    type: kind.type,
    absolute: absoluteName(kind, number, isGas),
    relative: relativeName(kind.letters, place, isGas),
    ...deliveryOver(calendar.deliveryOf(kind, number), isGas),
    expiry: (kind === DAYS_AHEAD ? workingDay(number, -1, trading) : calendar.expiryOf(kind, number)) * DAY,
  };
}

/** Resolves an intraday tenor. It trades until its delivery day, so `H01` is the first hour of the curve's own date. */
function resolveIntraday(code: Extract<PeriodCode, { form: 'slot' }>, ondate: CurveDate, text: string): Tenor {
  const { slot } = code;
  const zone = ondate.deliveryZone;
  const midnight = zone.firstInstantFrom(ondate.time);
  if (code.number < 1) throw notAPeriodCode(text, 'The parts of a day are counted from 01.');
  const start =
    code.day === undefined
      ? midnight + (code.number - 1) * slot.length
      : slotPeriod(text, slot, code.day, code.number, zone).start;
  const day = dayOf(zone.toWall(start));
  const placeFrom = (from: number): string => relativeName(slot.letters, Math.floor((start - from) / slot.length) + 1);
  return {
    type: slot.type,
    absolute: `${absoluteName(DAYS, day)}-${placeFrom(zone.firstInstantFrom(day * DAY))}`,
    relative: placeFrom(midnight),
    start,
    end: start + slot.length - SECOND,
    expiry: day * DAY,
  };
}

function wordPeriod(word: PeriodWord, ondate: CurveDate): [type: string, days: Days] {
  const { day, calendar } = ondate;
  const balance = (kind: PeriodKind): [string, Days] => [
    `BalanceOf${kind.type}`,
    { first: day + 1, last: kind.days(numberHolding(kind, day + 1)).last },
  ];
  const working = (first: number, last: number): [string, Days] => [
    'Financial',
    { first: workingDay(day, first, calendar.trading), last: workingDay(day, last, calendar.trading) },
  ];
  const periods: Record<PeriodWord, () => [string, Days]> = {
    BOW: () => balance(WEEKS),
    BOM: () => balance(MONTH_PERIODS),
    BOQ: () => balance(QUARTERS),
    BOY: () => balance(YEARS),
    WD: () => ['WithinDay', DAYS.days(day)],
    SPOT: () => ['Spot', DAYS.days(day)],
    PROMPT: () => ['Prompt', DAYS.days(day)],
    DTD: () => ['Dated', DAYS.days(day)],
    SAT: () => ['Saturday', DAYS.days(weekdayOnOrAfter(day + 1, 5))],
    SUN: () => ['Sunday', DAYS.days(weekdayOnOrAfter(day + 1, 6))],
    ON: () => working(0, 1),
    TN: () => working(1, 2),
    SP: () => working(2, 2),
    SN: () => working(2, 3),
    SW: () => ['Financial', term(1, 'W', ondate)],
  };
  return periods[word]();
}

/** From the spot date, two working days on, to a maturity by the modified following convention. */
function term(count: number, unit: string, { day, calendar: { trading } }: CurveDate): Days {
  const first = workingDay(day, 2, trading);
  if (unit === 'W') return { first, last: rollToWorkingDay(first + 7 * count, 1, trading) };
  const due = dayOf(addMonths(first * DAY, unit === 'Y' ? 12 * count : count));
  const following = rollToWorkingDay(due, 1, trading);
  return {
    first,
    last: civilDate(following).month === civilDate(due).month ? following : rollToWorkingDay(due, -1, trading),
  };
}
