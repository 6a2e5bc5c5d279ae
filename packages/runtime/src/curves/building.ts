import {
  absoluteName,
  bootstrap,
  CurveDate,
  DAY,
  dayOf,
  DAYS,
  deliveryDay,
  deliveryHours,
  endOf,
  gasPeriod,
  HOUR,
  MONTH_PERIODS,
  monthsOf,
  numberedPeriod,
  openDays,
  resolveTenor,
  Status,
  StatusState,
  weightedMean,
  YEARS,
  type NumberedPeriod,
  type Quote,
  type Zone,
} from '@odsl/model';
import { priceOf, UNIT_PROPERTIES } from '../operators/curves.js';
import { problem } from '../problems.js';
import { ContractValue, CurveValue } from '../values/curve.js';

// Converts between curves of months and curves of longer periods. docs/curves.md describes the methods.

const IMPLIED = Status.NONE.with(StatusState.parse('Implied'));

export const contractOf = (
  ondate: CurveDate,
  { kind, number, isGas }: NumberedPeriod,
  value: ContractValue['value'],
  status = Status.NONE,
): ContractValue =>
  Object.assign(new ContractValue(ondate, resolveTenor(absoluteName(kind, number, isGas), ondate), value), { status });

export const curveOf = (empty: CurveValue, contracts: readonly ContractValue[]): CurveValue =>
  contracts.reduce((curve, each) => curve.put(each), empty);

/** An empty curve with the same date as `curve`, and a copy of its `kept` properties. */
export const blankLike = (curve: CurveValue, kept = UNIT_PROPERTIES): CurveValue =>
  curve.withValues(() => undefined, kept);

/** The contracts that have a price, and whose period is whole months. */
function quotesOf(curve: CurveValue): Quote[] {
  return curve.contracts.flatMap((contract) => {
    const period = numberedPeriod(contract.tenor);
    const months = period && monthsOf(period);
    return months && !Number.isNaN(priceOf(contract)) ? { months, price: priceOf(contract), isGas: period.isGas } : [];
  });
}

const areGas = (quotes: readonly Quote[]): boolean => quotes.length > 0 && quotes.every((quote) => quote.isGas);

/** Returns a function that weights a month by its hours of delivery, counted in gas days if every quote is for gas. */
function weightsOf(quotes: readonly Quote[], ondate: CurveDate): (month: number) => number {
  const isGas = areGas(quotes);
  return (month) => deliveryHours(month, isGas, ondate);
}

export function bootstrapped(curve: CurveValue): CurveValue {
  const quotes = quotesOf(curve);
  const isGas = areGas(quotes);
  const quoted = new Set(quotes.flatMap(({ months }) => (months.length === 1 ? months : [])));
  const prices = [...bootstrap(quotes, curve.ondate)].sort(([a], [b]) => a - b);
  return curveOf(
    blankLike(curve),
    prices.map(([number, price]) =>
      contractOf(
        curve.ondate,
        { kind: MONTH_PERIODS, number, isGas },
        price,
        quoted.has(number) ? Status.NONE : IMPLIED,
      ),
    ),
  );
}

export function strips(curve: CurveValue): CurveValue {
  const quotes = quotesOf(curve);
  const [prices, weightOf] = [bootstrap(quotes, curve.ondate), weightsOf(quotes, curve.ondate)];
  const years = [...new Set([...prices.keys()].map((month) => Math.floor(month / 12)))].sort((a, b) => a - b);
  const contracts = years.flatMap((number) => {
    const period = { kind: YEARS, number, isGas: false };
    const price = weightedMean(monthsOf(period) ?? [], (month) => prices.get(month) ?? NaN, weightOf);
    return Number.isNaN(price) ? [] : contractOf(curve.ondate, period, price, IMPLIED);
  });
  return curveOf(blankLike(curve), contracts);
}

/** Gives each run of equally priced months the shape of the same months a year earlier, keeping its weighted mean. */
export function shaped(curve: CurveValue): CurveValue {
  const months = new Map<number, ContractValue>();
  for (const contract of curve.contracts) {
    const period = numberedPeriod(contract.tenor);
    if (period?.kind !== MONTH_PERIODS)
      throw problem(
        'badValue',
        `${contract.tenor.absolute} is not a month`,
        'Only a curve of months is shaped: write shape(bootstrapCurve(curve)).',
      );
    months.set(period.number, contract);
  }
  const given = (month: number): number => (months.has(month) ? priceOf(months.get(month) as ContractValue) : NaN);
  // If some months are marked as implied, only they are reshaped: the quoted months keep their prices.
  const isImplied = (month: number): boolean => months.get(month)?.status.get('source').state === 'IMPLIED';
  const mayChange = [...months.keys()].some(isImplied) ? isImplied : (): boolean => true;
  const runs: number[][] = [];
  for (const month of months.keys()) {
    const continues = given(month - 1) === given(month) && mayChange(month - 1) && mayChange(month) && month % 12 !== 0;
    if (continues) runs.at(-1)?.push(month);
    else runs.push([month]);
  }
  const prices = new Map<number, number>();
  const weightOf = weightsOf(quotesOf(curve), curve.ondate);
  for (const run of runs) {
    const before = (month: number): number => prices.get(month - 12) ?? NaN;
    const mean = weightedMean(run, before, weightOf);
    for (const month of run)
      prices.set(month, given(month) + (run.length > 1 && !Number.isNaN(mean) ? before(month) - mean : 0));
  }
  return curveOf(
    blankLike(curve),
    [...months].map(([month, contract]) => Object.assign(contract.clone(), { value: prices.get(month) ?? NaN })),
  );
}

/** The first and the last day of a delivery, and whether they are gas days. */
function daysOf({ tenor }: ContractValue, into: string): { first: number; last: number; isGas: boolean } {
  const isGas = tenor.end % DAY !== 0;
  const days = { first: dayOf(tenor.start), last: dayOf(isGas ? tenor.end - 12 * HOUR : tenor.end) };
  if (tenor.type !== 'Spread' && !tenor.type.endsWith('Hour') && (!isGas || gasPeriod(days).end === endOf(tenor)))
    return { ...days, isGas };
  throw problem('badValue', `${tenor.absolute} cannot be split into ${into}`, 'Its delivery must be whole days.');
}

const split = (contract: ContractValue, periods: readonly NumberedPeriod[]): CurveValue =>
  curveOf(
    new CurveValue(contract.ondate),
    periods.map((period) =>
      contractOf(contract.ondate, period, contract.value, periods.length > 1 ? IMPLIED : contract.status),
    ),
  );

export function asMonths(contract: ContractValue): CurveValue {
  const period = numberedPeriod(contract.tenor);
  const months = period && monthsOf(period);
  if (months)
    return split(
      contract,
      months.map((number) => ({ kind: MONTH_PERIODS, number, isGas: period.isGas })),
    );
  throw problem(
    'badValue',
    `${contract.tenor.absolute} cannot be split into months`,
    'Its period must be whole months, as a quarter, a season or a year is.',
  );
}

/** The days on which a contract delivers, without those that its delivery calendar closes. */
export function deliveryDays(contract: ContractValue, into: string): { days: number[]; isGas: boolean } {
  const { first, last, isGas } = daysOf(contract, into);
  if (last - first > 366 * 100)
    throw problem('tooLarge', `${contract.tenor.absolute} lasts over 100 years`, 'Split a shorter period.');
  return { days: openDays({ first, last }, contract.ondate.calendar), isGas };
}

export function asDays(contract: ContractValue): CurveValue {
  const { days, isGas } = deliveryDays(contract, 'days');
  return split(
    contract,
    days.map((number) => ({ kind: DAYS, number, isGas })),
  );
}

/** The contract of the hour, half hour or quarter hour that starts at an instant. */
export function slotContract(
  ondate: CurveDate,
  time: number,
  length: number,
  value: ContractValue['value'],
): ContractValue {
  const zone = ondate.deliveryZone;
  const day = dayOf(zone.toWall(time));
  const place = Math.floor((time - zone.firstInstantFrom(day * DAY)) / length) + 1;
  const letters = length === HOUR ? 'H' : length === HOUR / 2 ? 'HH' : 'QH';
  return new ContractValue(ondate, resolveTenor(`${absoluteName(DAYS, day)}-${letters}${place}`, ondate), value);
}

export function asHours(contract: ContractValue, zone: Zone = contract.ondate.deliveryZone): CurveValue {
  const ondate = new CurveDate(contract.ondate.day, contract.ondate.calendar, zone);
  const { days, isGas } = deliveryDays(contract, 'hours');
  const curve = new CurveValue(ondate);
  for (const day of days) {
    const { start, end } = deliveryDay(day, isGas, zone);
    for (let time = start; time < end; time += HOUR)
      curve.put(Object.assign(slotContract(ondate, time, HOUR, contract.value), { status: IMPLIED }));
  }
  return curve;
}
