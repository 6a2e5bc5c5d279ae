import {
  alignedIndex,
  CurveDate,
  DAY,
  dayOf,
  DAYS,
  deliveryDay,
  endOf,
  HOUR,
  MONTH_PERIODS,
  numberedPeriod,
  numberHolding,
  QUARTERS,
  resolveTenor,
  WEEKS,
  YEARS,
  type Calendar,
  type GivenDate,
  type Period,
  type RegularCalendar,
  type Scalar,
  type Zone,
} from '@odsl/model';
import { priceOf, UNIT_PROPERTIES } from '../operators/curves.js';
import { toScalar } from '../operators/elements.js';
import { isTrue } from '../operators/truth.js';
import { problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';
import type { Value } from '../values/value.js';
import { blankLike, bootstrapped, contractOf, curveOf, deliveryDays, slotContract } from './building.js';

// Curves that are calculated from other curves, or from a list of values.

export function normalised(input: CurveValue): CurveValue {
  const prices = input.contracts.map(priceOf).filter((price) => !Number.isNaN(price));
  const mean = prices.reduce((sum, price) => sum + price, 0) / prices.length;
  return input.withValues((each) => (mean === 0 ? NaN : priceOf(each) / mean), []);
}

export const flat = (on: CurveDate, months: number, value: number): CurveValue =>
  curveOf(
    new CurveValue(on),
    Array.from({ length: months }, (_, at) => new ContractValue(on, resolveTenor(`M${at + 1}`, on), value)),
  );

export function iif(condition: Value, valid: Value, invalid: Value): Value {
  if (!(condition instanceof CurveValue)) return isTrue(condition) ? valid : invalid;
  const labelled = [valid, invalid].find((each) => each instanceof CurveValue) ?? condition;
  const result = new CurveValue(condition.ondate).takeProperties(blankLike(labelled));
  for (const { ondate: on, tenor, value } of condition.contracts) {
    const chosen = Number.isNaN(value) ? NaN : value === true ? valid : invalid;
    result.put(
      new ContractValue(
        on,
        tenor,
        toScalar(chosen instanceof CurveValue ? (chosen.find(tenor.absolute) ?? NaN) : chosen),
      ),
    );
  }
  return result;
}

/** The periods in which a contract delivers, as instants. */
export function deliveryPeriods(contract: ContractValue, zone: Zone): Period[] {
  const { tenor, ondate } = contract;
  if (ondate.calendar.delivery && numberedPeriod(tenor)) {
    const { days, isGas } = deliveryDays(contract, 'days');
    return days.map((day) => deliveryDay(day, isGas, zone));
  }
  const instant = (time: number): number => (tenor.end % DAY === 0 ? zone.firstInstantFrom(time) : time);
  return [{ start: instant(tenor.start), end: instant(endOf(tenor)) }];
}

/**
 * The milliseconds of a period that a calendar's points cover. A block of hours changes length when the clocks change.
 */
function timeWithin(calendar: RegularCalendar, { start, end }: Period): number {
  const [first, after] = [calendar.floorIndex(start), calendar.ceilIndex(end)];
  const overlap = (index: number): number =>
    Math.max(0, Math.min(calendar.endAt(index), end) - Math.max(calendar.timeAt(index), start));
  if (HOUR % calendar.nominalLength === 0 && after - first > 2)
    return overlap(first) + (after - first - 2) * calendar.nominalLength + overlap(after - 1);
  let total = 0;
  for (let index = first; index < after; index++) total += overlap(index);
  return total;
}

export function offPeak(
  base: CurveValue,
  peak: CurveValue,
  peakHours: RegularCalendar,
  otherHours: RegularCalendar,
): CurveValue {
  if (peakHours.holdsDates || otherHours.holdsDates)
    throw problem('badValue', 'Peak and off-peak hours need intraday calendars', 'Make them with IntradayCalendar.');
  return base.withValues((each) => {
    const { tenor } = each;
    const [onPeak, off] = [peakHours, otherHours].map((calendar) =>
      deliveryPeriods(each, calendar.zone ?? base.ondate.deliveryZone).reduce(
        (sum, period) => sum + timeWithin(calendar, period),
        0,
      ),
    ) as [number, number];
    const other = peak.find(tenor.absolute);
    return other && (off === 0 ? NaN : priceOf(each) + ((priceOf(each) - priceOf(other)) * onPeak) / off);
  }, UNIT_PROPERTIES);
}

export function timeSpreads(input: CurveValue): CurveValue {
  const { contracts } = bootstrapped(input);
  const spreads = contracts.slice(1).map((later, at) => {
    const earlier = contracts[at] as ContractValue;
    return new ContractValue(
      input.ondate,
      resolveTenor(`${earlier.tenor.absolute}-${later.tenor.absolute}`, input.ondate),
      priceOf(later) - priceOf(earlier),
    );
  });
  return curveOf(blankLike(input), spreads);
}

/** The kind of period that each point of a calendar stands for. Undefined for instants. */
function periodKindOf(definition: Calendar['definition']): typeof DAYS | undefined {
  if (definition.kind === 'monthly') return { 1: MONTH_PERIODS, 3: QUARTERS, 12: YEARS }[definition.months];
  if (definition.kind === 'periodEnd')
    return { WEEKLY: WEEKS, MONTHLY: MONTH_PERIODS, QUARTERLY: QUARTERS, ANNUAL: YEARS }[definition.length];
  return { daily: DAYS, holiday: DAYS, offsetDaily: DAYS, weekly: WEEKS, sparse: undefined, intraday: undefined }[
    definition.kind
  ];
}

/** A contract for each point of a calendar: from a start, or from the first point after the curve's date. */
export function curveSeries(
  calendar: RegularCalendar,
  given: CurveDate,
  start: GivenDate | undefined,
  values: readonly Scalar[],
): CurveValue {
  const on = new CurveDate(given.day, given.calendar, calendar.zone ?? given.deliveryZone);
  const { definition, nominalLength } = calendar;
  const kind = periodKindOf(definition);
  if (!kind && ![HOUR, HOUR / 2, HOUR / 4].includes(nominalLength))
    throw problem(
      'badValue',
      `No period code fits the calendar ${calendar.code}`,
      'Use quarter hours, half hours, hours, days, weeks, months, quarters or years.',
    );
  const tomorrow = (on.day + 1) * DAY;
  const first = start
    ? alignedIndex(calendar, calendar.timeOf(start))
    : calendar.ceilIndex(kind ? tomorrow : on.deliveryZone.firstInstantFrom(tomorrow));
  const contractAt = (value: Scalar, at: number): ContractValue => {
    const time = calendar.timeAt(first + at);
    return kind
      ? contractOf(
          on,
          { kind, number: numberHolding(kind, dayOf(time)), isGas: definition.kind === 'offsetDaily' },
          value,
        )
      : slotContract(on, time, nominalLength, value);
  };
  return curveOf(new CurveValue(on), values.map(contractAt));
}
