import { OdslError } from '../problems.js';
import { civilDate, DAY, HOUR } from '../time/civil.js';
import type { Period } from '../time/period.js';
import { gasPeriod, parsePeriodCode } from '../time/period-code.js';
import { MONTH_PERIODS, type Days, type PeriodKind } from '../time/period-kinds.js';
import type { Zone } from '../time/zone.js';
import type { ExpiryCalendar } from './expiry-calendar.js';
import type { CurveDate, Tenor } from './tenor.js';

/** A period given by its kind and its number, such as the month 2025M03. */
export interface NumberedPeriod {
  readonly kind: PeriodKind;
  readonly number: number;
  readonly isGas: boolean;
}

/** Returns undefined for spreads, balances, hours and custom periods, which have no number. */
export function numberedPeriod({ absolute, type }: Tenor): NumberedPeriod | undefined {
  try {
    const code = type === 'Custom' ? undefined : parsePeriodCode(absolute);
    return code?.form === 'absolute' ? code : undefined;
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}

/** The numbers of the months that a period is made of, if it is whole months. */
export function monthsOf({ kind, number }: NumberedPeriod): number[] | undefined {
  const { first, last } = kind.days(number);
  const [start, end] = [civilDate(first), civilDate(last + 1)];
  if (start.day !== 1 || end.day !== 1) return undefined;
  const [from, to] = [start.year * 12 + start.month - 1, end.year * 12 + end.month - 1];
  return Array.from({ length: to - from }, (_, at) => from + at);
}

/** The instants that a range of delivery days covers, as gas days or as local days in `zone`. */
const deliveryPeriod = (days: Days, isGas: boolean, zone: Zone): Period =>
  isGas
    ? gasPeriod(days)
    : { start: zone.firstInstantFrom(days.first * DAY), end: zone.firstInstantFrom((days.last + 1) * DAY) };

export const deliveryDay = (day: number, isGas: boolean, zone: Zone): Period =>
  deliveryPeriod({ first: day, last: day }, isGas, zone);

/** The days from `first` to `last`, both included, on which the delivery calendar is open. */
export const openDays = ({ first, last }: Days, { delivery }: ExpiryCalendar): number[] =>
  Array.from({ length: last - first + 1 }, (_, at) => first + at).filter((day) => delivery?.isOpen(day) !== false);

/** The number of delivery hours in a month, which is the month's weight in a delivery at a constant rate. */
export function deliveryHours(month: number, isGas: boolean, { calendar, deliveryZone }: CurveDate): number {
  const days = calendar.deliveryOf(MONTH_PERIODS, month);
  // Converting each day separately is worth its cost only if some days may be closed.
  const periods = calendar.delivery
    ? openDays(days, calendar).map((day) => deliveryDay(day, isGas, deliveryZone))
    : [deliveryPeriod(days, isGas, deliveryZone)];
  return periods.reduce((hours, { start, end }) => hours + (end - start) / HOUR, 0);
}

export interface Quote {
  readonly months: readonly number[];
  readonly price: number;
  readonly isGas: boolean;
}

export const weightedMean = (
  months: readonly number[],
  priceOf: (month: number) => number,
  weightOf: (month: number) => number,
): number =>
  months.reduce((sum, month) => sum + priceOf(month) * weightOf(month), 0) /
  months.reduce((sum, month) => sum + weightOf(month), 0);

/**
 * Finds a price for each month, such that each quote is the weighted mean of its months. Quotes are taken shortest
 * first, and the months of a quote that have no price yet all get the same price. A quote with no such months is
 * skipped.
 */
export function bootstrap(quotes: readonly Quote[], ondate: CurveDate): Map<number, number> {
  const prices = new Map<number, number>();
  for (const { months, price, isGas } of quotes.toSorted((a, b) => a.months.length - b.months.length)) {
    const open = months.filter((month) => !prices.has(month));
    let [excess, openHours] = [0, 0];
    for (const month of months) {
      const [hours, known] = [deliveryHours(month, isGas, ondate), prices.get(month)];
      if (known === undefined) openHours += hours;
      else excess += (price - known) * hours;
    }
    for (const month of open) prices.set(month, openHours === 0 ? price : price + excess / openHours);
  }
  return prices;
}
