import type { Calendar } from '../calendars/calendar.js';
import { MODEL_PROBLEMS, OdslError, quote, type Hint } from '../problems.js';
import type { Axis } from '../series/axis.js';
import type { Series } from '../series/series.js';
import { boundOf, parseBound, type Bound } from '../time/bound.js';
import { DAY } from '../time/civil.js';
import { formatWall } from '../time/format.js';
import { Moment } from '../time/moment.js';
import type { Period } from '../time/period.js';
import { Zone } from '../time/zone.js';
import { didYouMean } from '../words.js';
import { applyDateRule } from './date-rule.js';

/** From one bound to another, or to the end. */
export interface Bounds {
  readonly from: Bound;
  readonly to?: Bound;
  /** The dates that it was written with, if it was given no zone. Warnings use them. */
  readonly unzoned?: readonly [from: RangeArgument, to?: RangeArgument] | undefined;
}

/** A part of a series: its last observations, or those between bounds. */
export type Range = { readonly last: number } | Bounds;

export type RangeArgument = string | number | Moment;

const FORMS = {
  from: { dates: 1, usage: 'from(date) or from(date, timezone)' },
  between: { dates: 2, usage: 'between(date, date) or between(date, date, timezone)' },
  within: { dates: 1, usage: 'within(date) or within(date, timezone)' },
  last: { dates: 0, usage: 'last(n), with a whole number' },
} as const;

export type RangeForm = keyof typeof FORMS;

export const RANGE_FORMS: readonly string[] = Object.keys(FORMS);

export const rangeUsage = (form: RangeForm): string => FORMS[form].usage;
export const isRangeForm = (name: string): name is RangeForm => Object.hasOwn(FORMS, name);

const badRange = (message: string, hint: Hint): OdslError => new OdslError(MODEL_PROBLEMS.badRange, message, hint);

/**
 * Parses a range written as text, such as `between(2024-01,T,Europe/Paris)` or `2024-12`. Date rules count from `now`.
 */
export function parseRange(text: string, now: number): Range {
  const [, form, inner = ''] = /^([a-z]+)\s*\((.*)\)$/is.exec(text.trim()) ?? [];
  if (form === undefined) return rangeOf('within', [text], now);
  if (!isRangeForm(form)) {
    throw badRange(
      `${quote(text)} is not a range`,
      didYouMean(form, Object.keys(FORMS)) ?? 'Use from, between, within or last.',
    ).about(text);
  }
  return rangeOf(
    form,
    inner.split(',').map((part) => part.trim().replace(/^(["'])(.*)\1$/, '$2')),
    now,
  );
}

export function rangeOf(form: RangeForm, args: readonly RangeArgument[], now: number): Range {
  const { dates, usage } = FORMS[form];
  const misuse = (): OdslError => badRange(`These are not the arguments of ${form}`, `Write ${usage}.`);
  const [first, second = first] = args;
  if (form === 'last') {
    const count = typeof first === 'string' && /^\d+$/.test(first) ? Number(first) : first;
    if (args.length !== 1 || !Number.isInteger(count) || (count as number) < 0) throw misuse();
    return { last: count as number };
  }
  const zoneName = args[dates] ?? 'UTC';
  if (first === undefined || args.length < dates || args.length > dates + 1 || typeof zoneName !== 'string')
    throw misuse();
  const zone = Zone.named(zoneName);
  const from = bound(first, zone, now, form === 'within');
  const unzoned = args.length > dates ? undefined : ([first, form === 'from' ? undefined : second] as const);
  if (form !== 'between') return form === 'from' ? { from, unzoned } : { from, to: from, unzoned };
  const to = bound(second as RangeArgument, zone, now, false);
  if (from.start < to.end || from.firstDay <= to.lastDay) return { from, to, unzoned };
  throw badRange('The range ends before it starts', 'Give the earlier date first.');
}

/** A date with no time of day means that date in `zone`. With `isWhole`, as for `within`, it covers the whole day. */
function bound(given: RangeArgument, zone: Zone, now: number, isWhole: boolean): Bound {
  if (given instanceof Moment) {
    const isDate = given.zone === undefined && given.time % DAY === 0;
    return isDate ? parseBound(formatWall(given.time, !isWhole), zone) : boundOf(given);
  }
  return readBound(String(given), () => now, zone);
}

export const isDateRule = (text: string): boolean => /^\s*t/i.test(text);

/** Parses a date of any precision, a period code or a date rule. `now` is called only for a rule. */
export function readBound(text: string, now: () => number, zone = Zone.UTC): Bound {
  return isDateRule(text) ? boundOf(applyDateRule(text.trim(), now(), zone)) : parseBound(text, zone);
}

/** The period that the bounds cover on a calendar. */
export function periodOf({ from, to }: Bounds, calendar: Calendar): Period {
  const period = calendar.periodBetween(from, to ?? from);
  return to ? period : { start: period.start, end: Infinity };
}

/** The positions that a range covers on an axis, as a start and an exclusive end. */
export function positionsOf(range: Range | undefined, axis: Axis): [number, number] {
  if (!range) return [0, axis.length];
  if ('last' in range) return [Math.max(0, axis.length - range.last), axis.length];
  const { start, end } = periodOf(range, axis.calendar);
  return [axis.countBefore(start), Math.max(axis.countBefore(start), axis.countBefore(end))];
}

export const select = (series: Series, range: Range | undefined): Series =>
  series.slice(...positionsOf(range, series.axis));

/** Widens a range so that it covers the original, whether the bounds are read as dates, instants or gas days. */
export function widened(range: Bounds): Bounds {
  const widen = ({ start, end, firstDay, lastDay }: Bound): Bound => {
    const [from, to] = [Math.min(start, firstDay * DAY) - 2 * DAY, Math.max(end, (lastDay + 1) * DAY) + 2 * DAY];
    return { start: from, end: to, firstDay: Math.floor(from / DAY), lastDay: Math.ceil(to / DAY) - 1 };
  };
  return range.to ? { from: widen(range.from), to: widen(range.to) } : { from: widen(range.from) };
}
