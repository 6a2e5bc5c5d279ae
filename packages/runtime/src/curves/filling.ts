import { addMonths, DAY, endOf, numberedPeriod, spline, Status, StatusState, type NumberedPeriod } from '@odsl/model';
import { priceOf } from '../operators/curves.js';
import { problem } from '../problems.js';
import type { ContractValue, CurveValue } from '../values/curve.js';
import { blankLike, contractOf, curveOf } from './building.js';

export const INTERPOLATIONS = ['forward', 'backward', 'linear', 'cubic'] as const;

const FILLED = Status.NONE.with(StatusState.parse('Filled'));

interface PricedPeriod extends NumberedPeriod {
  readonly contract: ContractValue;
}

const pricedPeriodsOf = (curve: CurveValue): PricedPeriod[] =>
  curve.contracts.flatMap((contract) => {
    const period = Number.isNaN(contract.value) ? undefined : numberedPeriod(contract.tenor);
    return period ? { ...period, contract } : [];
  });

/**
 * Fills in the periods that are absent or have no value, between two known periods of the same kind (two months, say).
 */
export function interpolated(curve: CurveValue, method: (typeof INTERPOLATIONS)[number]): CurveValue {
  const result = curveOf(blankLike(curve), curve.contracts);
  const families = new Map<string, PricedPeriod[]>();
  for (const each of pricedPeriodsOf(curve)) {
    const key = `${each.kind.type} ${each.kind.letters} ${each.isGas}`;
    families
      .set(key, families.get(key) ?? [])
      .get(key)
      ?.push(each);
  }
  for (const known of families.values()) {
    const [xs, ys] = [
      Float64Array.from(known, ({ number }) => number),
      Float64Array.from(known, ({ contract }) => priceOf(contract)),
    ];
    const line = method === 'linear' || method === 'cubic' ? spline(xs, ys, method) : undefined;
    known.slice(1).forEach((next, at) => {
      for (let number = (xs[at] as number) + 1; number < next.number; number++) {
        const isClosed = next.kind.type === 'DayAhead' && !curve.ondate.calendar.trading.isOpen(number);
        const value = line?.(number) ?? ys[method === 'forward' ? at : at + 1] ?? NaN;
        if (!isClosed) result.put(contractOf(curve.ondate, { ...next, number }, value, FILLED));
      }
    });
  }
  return result;
}

/** Repeats the period that ends last (the shortest, if several do) and its value, for `years` years after its end. */
export function extended(curve: CurveValue, years: number): CurveValue {
  const [last] = pricedPeriodsOf(curve).sort(
    (a, b) => endOf(b.contract.tenor) - endOf(a.contract.tenor) || b.contract.tenor.start - a.contract.tenor.start,
  );
  if (!last)
    throw problem(
      'badValue',
      'The curve has no period to extend',
      'It needs a day, week, month, quarter, season or year with a value.',
    );
  const result = curveOf(blankLike(curve), curve.contracts);
  const end = addMonths((last.kind.days(last.number).last + 1) * DAY, 12 * years);
  for (let number = last.number + 1; last.kind.days(number).first * DAY < end; number++)
    result.put(contractOf(curve.ondate, { ...last, number }, last.contract.value, FILLED));
  return result;
}

/** Merges curves. Each delivery is taken from the first curve that has a value for it. */
export function byPriority(curves: readonly CurveValue[], base = curves[0]): CurveValue {
  if (!base) throw problem('badValue', 'There are no curves to choose from', 'Give a list of at least one.');
  for (const name of ['currency', 'units']) {
    const [own, other] = new Set(
      curves
        .flatMap((curve) => curve.property(name) ?? [])
        .map((label) => (typeof label === 'string' ? label.toUpperCase() : label)),
    );
    if (typeof own === 'string' && typeof other === 'string')
      throw problem(
        'noConversion',
        `A curve in ${own} cannot take contracts in ${other}`,
        'Write curve.convert(currency, units) on one of them.',
      );
  }
  const result = blankLike(base);
  for (const contract of curves.flatMap(({ contracts }) => contracts)) {
    if (Number.isNaN(result.find(contract.tenor.absolute)?.value ?? NaN)) result.put(contract);
  }
  return result;
}
