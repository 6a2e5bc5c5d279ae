import { OdslError } from '../problems.js';
import { civilDate, DAY, toDay } from '../time/civil.js';
import type { Zone } from '../time/zone.js';
import { parsePeriodCode } from './period-code.js';
import type { PeriodKind } from './period-kinds.js';
import type { Tenor } from './tenor.js';

/** One of a kind's periods, such as the month 2025M03. */
export interface NumberedPeriod {
  readonly kind: PeriodKind;
  readonly number: number;
  readonly isGas: boolean;
}

/** Spreads, balances, hours and custom periods have no number. */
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

/** A month's share of a delivery at an even rate: its length on a zone's clocks. */
export function monthLength(month: number, zone: Zone): number {
  const startOf = (number: number): number =>
    zone.firstInstantFrom(toDay(Math.floor(number / 12), (number % 12) + 1, 1) * DAY);
  return (startOf(month + 1) - startOf(month)) / DAY;
}

export interface Quote {
  readonly months: readonly number[];
  readonly price: number;
}

export const weightedMean = (
  months: readonly number[],
  priceOf: (month: number) => number,
  weightOf: (month: number) => number,
): number =>
  months.reduce((sum, month) => sum + priceOf(month) * weightOf(month), 0) /
  months.reduce((sum, month) => sum + weightOf(month), 0);

/**
 * A price for each month, such that each quote is the weighted mean of its months. Quotes are taken from the shortest up:
 * the months that one has left get a single price. One that has none left is passed over.
 */
export function bootstrap(quotes: readonly Quote[], weightOf: (month: number) => number): Map<number, number> {
  const prices = new Map<number, number>();
  for (const { months, price } of quotes.toSorted((a, b) => a.months.length - b.months.length)) {
    const open = months.filter((month) => !prices.has(month));
    const excess = months.reduce((sum, month) => sum + (price - (prices.get(month) ?? price)) * weightOf(month), 0);
    const level = price + excess / open.reduce((sum, month) => sum + weightOf(month), 0);
    for (const month of open) prices.set(month, level);
  }
  return prices;
}
