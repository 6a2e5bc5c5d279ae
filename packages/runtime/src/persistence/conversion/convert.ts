import {
  derivedAttributes,
  divide,
  HOUR,
  periodHours,
  RegularAxis,
  type Observed,
  type Series,
  type UnitConversion,
} from '@odsl/model';
import { deliveryPeriods } from '../../curves/derived.js';
import type { Context } from '../../declarations/context.js';
import { priceOf } from '../../operators/curves.js';
import { problem } from '../../problems.js';
import { CurveValue, type ContractValue } from '../../values/curve.js';
import { isSameMeasure, measureOf, MEASURES, nonBlank, type Measures } from '../../values/measures.js';
import type { PropertyHolder } from '../../values/object.js';
import { SeriesValue } from '../../values/series.js';
import { describe, type Value } from '../../values/value.js';
import { conversionOf, convertedFactors, requiredFactor, type Properties } from './factors.js';
import { exchangeBetween, localDays, type Exchange } from './rates.js';

/** What to convert to. A measure that is absent or blank is left alone. */
export interface Target extends Measures {
  /** The source of rates, in place of the data's own `currencyProvider`. */
  readonly provider?: string | undefined;
  /** Holds factors for data that lacks its own. */
  readonly defaults?: PropertyHolder;
}

/** A conversion, ready to apply to each value. */
interface Plan {
  readonly labels: Measures;
  readonly exchange: Exchange | undefined;
  readonly units: UnitConversion | undefined;
  /** A value with a currency is a price for one unit, and any other is a quantity. */
  readonly isPrice: boolean;
  readonly properties: Properties;
  /** The new value of the property `factors`, if that changes. */
  readonly factors: Value | undefined;
}

function planFor(data: SeriesValue | CurveValue, target: Target, context: Context): Plan {
  const properties: Properties = (name) => data.property(name) ?? target.defaults?.property(name) ?? null;
  const [currencies, units] = MEASURES.map((name): [from: string, to: string] | undefined => {
    const [from, to] = [measureOf(data, name), nonBlank(target[name])];
    if (to === undefined) return undefined;
    if (from !== undefined) return isSameMeasure(name, from, to) ? undefined : [from, to];
    const message = `This ${data instanceof SeriesValue ? 'series' : 'curve'} has no ${name}, so it cannot be converted to ${to}`;
    throw problem('noConversion', message, `Set x.${name} to what its values are in now.`);
  });
  const conversion = units && conversionOf(...units, properties);
  return {
    labels: Object.fromEntries(MEASURES.map((name) => [name, nonBlank(target[name]) ?? measureOf(data, name)])),
    exchange:
      currencies &&
      exchangeBetween(...currencies, nonBlank(target.provider) ?? nonBlank(properties('currencyProvider')), context),
    units: conversion,
    isPrice: measureOf(data, 'currency') !== undefined,
    properties,
    factors:
      units && conversion && data.property('factors') ? convertedFactors(...units, conversion, properties) : undefined,
  };
}

/** `hours` matters only between power and another dimension. */
function convertValue({ exchange, units, isPrice }: Plan, value: number, day: number, hours: number): number {
  const amount = exchange ? exchange(value, day) : value;
  if (!units) return amount;
  const { factor, hoursPower } = units;
  const [times, over] = hoursPower > 0 ? [factor * hours, 1] : hoursPower < 0 ? [factor, hours] : [factor, 1];
  return isPrice ? divide(amount * over, times) : divide(amount * times, over);
}

/** The points of a tenor's history are days of trading, which say nothing of the hours of delivery. */
function hoursOf(series: Series, properties: Properties): Float64Array {
  const { axis, attributes, calendar } = series;
  const isHistory = attributes.tenor !== undefined && calendar.holdsDates;
  if (axis instanceof RegularAxis && !isHistory) return periodHours(axis, series.clock);
  const purpose = `Between power and energy, ${isHistory ? "a tenor's history" : 'a sparse series'}`;
  return new Float64Array(series.length).fill(
    requiredFactor(properties, 'timefactor', purpose, 'as the hours that each value stands for'),
  );
}

/** Energy adds up over time, and power does not. */
function observedAfter({ units, isPrice }: Plan, { attributes: { observed }, axis }: Series): Observed | undefined {
  if (isPrice || !units?.hoursPower) return observed;
  return units.hoursPower > 0 ? 'summed' : axis instanceof RegularAxis ? 'weighted' : 'averaged';
}

function convertSeries({ series }: SeriesValue, plan: Plan): Series {
  const { attributes } = series;
  if (!plan.exchange && !plan.units)
    return Object.assign(series.copy(), { attributes: { ...attributes, ...plan.labels } });
  const days = plan.exchange && localDays(series);
  const hours = plan.units?.hoursPower ? hoursOf(series, plan.properties) : undefined;
  const numbers = series
    .numbers()
    .map((value, at) => (Number.isNaN(value) ? value : convertValue(plan, value, days?.[at] ?? 0, hours?.[at] ?? 1)));
  // The checks were written for the old numbers.
  const { precision } = derivedAttributes(attributes);
  return series.withStatuses(numbers, {
    ...attributes,
    ...plan.labels,
    factor: undefined,
    observed: observedAfter(plan, series),
    precision,
    checks: [],
    dataType: attributes.dataType === 'numeric' ? 'numeric' : 'any',
  });
}

function deliveryHours(contract: ContractValue): number {
  if (contract.tenor.type === 'Spread')
    throw problem(
      'noConversion',
      `The spread ${contract.tenor.absolute} has no hours of delivery`,
      'Convert its two legs, and subtract them.',
    );
  return deliveryPeriods(contract, contract.ondate.deliveryZone).reduce(
    (sum, { start, end }) => sum + (end - start) / HOUR,
    0,
  );
}

function convertCurve(curve: CurveValue, plan: Plan): CurveValue {
  const result = new CurveValue(curve.ondate).takeProperties(curve);
  for (const name of MEASURES) {
    const label = plan.labels[name];
    if (label !== undefined) result.setProperty(name, label);
  }
  for (const contract of curve.contracts) {
    const copy = contract.clone();
    if (plan.exchange ?? plan.units)
      copy.value = convertValue(
        plan,
        priceOf(contract),
        curve.ondate.day,
        plan.units?.hoursPower ? deliveryHours(contract) : 1,
      );
    result.put(copy);
  }
  return result;
}

/** A copy of a series or a curve in another currency or other units. Throws rather than relabel what it cannot convert. */
export function convert(data: Value, target: Target, context: Context): SeriesValue | CurveValue {
  if (!(data instanceof SeriesValue || data instanceof CurveValue))
    throw problem(
      'wrongType',
      `Cannot convert ${describe(data)}`,
      'Only a series or a curve has a currency and units.',
    );
  const plan = planFor(data, target, context);
  const result = data instanceof SeriesValue ? data.withSeries(convertSeries(data, plan)) : convertCurve(data, plan);
  if (plan.factors !== undefined) result.setProperty('factors', plan.factors);
  return result;
}

/** For a command or a request, in which both measures are optional. */
export const convertIfAsked = (data: Value, target: Target, context: Context): Value =>
  MEASURES.some((name) => nonBlank(target[name])) ? convert(data, target, context) : data;
