import { countBelow, DAY, dayOf, denominationOf, formatWall, idBelow, zoneOfTimes, type Series } from '@odsl/model';
import type { Revision } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { problem } from '../../problems.js';
import { SeriesValue } from '../../values/series.js';
import { describe } from '../../values/value.js';
import { readStore } from '../items.js';
import type { Entries } from '../properties.js';
import { readData } from '../read.js';
import { findType, RATE_TYPE } from '../types.js';
import { chooseRoute, type Rate } from './rate-routes.js';

/** An older rate than this many days is not used. */
const OLDEST_RATE = 7;

/** The local date of each of a series' points. */
export function localDays(series: Series): Float64Array {
  const zone = zoneOfTimes(series);
  return series.axis.times().map((time) => dayOf(zone.toWall(time)));
}

/** The saved objects of the rate type or of one that extends it, if they name both of their currencies. */
function savedRates(context: Context): Rate[] {
  const verdicts = new Map<string, boolean>();
  const isRateType = (id: string): boolean => {
    if (!verdicts.has(id))
      verdicts.set(id, findType(id, context)?.lineage.some((type) => type.id === RATE_TYPE) ?? false);
    return verdicts.get(id) as boolean;
  };
  const rateOf = ({ id, document }: Revision): Rate[] => {
    const [type, base, currency, source = ''] = ['_type', 'base', 'currency', 'source'].map((name) => {
      const value = (document as Entries).find(([each]) => each === name)?.[1];
      return typeof value === 'string' ? value : undefined;
    });
    if (!type || !base || !currency || !isRateType(type)) return [];
    const [one, many] = [denominationOf(base), denominationOf(currency)];
    return [{ id, source, base: one.currency, currency: many.currency, scale: one.parts / many.parts }];
  };
  return readStore(context, (view) => view.catalogue.list('object').flatMap(rateOf));
}

/** Returns a function that gives the last rate on or before a day, or NaN if there is none or it is too old. */
function rateByDay({ id, scale }: Rate, context: Context): (day: number) => number {
  const spot = readData(idBelow(id, 'SPOT'), {}, context);
  if (!(spot instanceof SeriesValue))
    throw problem('noConversion', `The SPOT of ${id} is ${describe(spot)}`, 'Save a series of rates as its SPOT.');
  const all = spot.series.numbers();
  const isPresent = (_: number, at: number): boolean => !Number.isNaN(all[at]);
  const [days, rates] = [localDays(spot.series).filter(isPresent), all.filter(isPresent)];
  return (day) => {
    const at = countBelow(days, day + 1) - 1;
    if (at < 0 || day - (days[at] as number) > OLDEST_RATE) return NaN;
    const rate = rates[at] as number;
    if (rate > 0 && rate < Infinity) return rate * scale;
    const message = `${id}:SPOT has the rate ${rate} on ${formatWall((days[at] as number) * DAY)}`;
    throw problem('noConversion', message, 'A rate must be above 0. Save the right one.');
  };
}

/** Converts an amount on a day. */
export type Exchange = (amount: number, day: number) => number;

/** The store is read only if the two are different currencies, and not if one is the other's hundredth. */
export function exchangeBetween(from: string, to: string, provider: string | undefined, context: Context): Exchange {
  const [source, target] = [denominationOf(from), denominationOf(to)];
  if (source.currency === target.currency) return (amount) => (amount * target.parts) / source.parts;
  const [times, over] = readStore(context, () => {
    const route = chooseRoute(savedRates(context), source.currency, target.currency, provider);
    return [route.times, route.over].map((rate) => rate && rateByDay(rate, context));
  });
  let [known, multiplier, divisor] = [NaN, NaN, NaN];
  return (amount, day) => {
    if (day !== known)
      [known, multiplier, divisor] = [day, (times?.(day) ?? 1) * target.parts, (over?.(day) ?? 1) * source.parts];
    return (amount * multiplier) / divisor;
  };
}
