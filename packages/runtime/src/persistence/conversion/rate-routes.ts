import { currencyCodes, denominationOf, didYouMean, listed, MODEL_PROBLEMS, OdslError, quote } from '@odsl/model';
import { problem } from '../../problems.js';
import { RATE_TYPE } from '../types.js';

/** A saved exchange rate. Its series `SPOT`, times `scale`, is the amount of `currency` for one of `base`. */
export interface Rate {
  readonly id: string;
  readonly source: string;
  readonly base: string;
  readonly currency: string;
  readonly scale: number;
}

/** An amount is multiplied by one rate and divided by another. Either may be absent. */
export interface Route {
  readonly times?: Rate | undefined;
  readonly over?: Rate | undefined;
}

/** The direct rate, else the inverse, else a cross through the first base in the alphabet that has both currencies. */
function routeAmong(rates: readonly Rate[], from: string, to: string): Route | undefined {
  const find = (base: string, currency: string): Rate | undefined =>
    rates.find((rate) => rate.base === base && rate.currency === currency);
  const bases = [...new Set(rates.map(({ base }) => base))].sort();
  const crosses = bases.map((base) => ({ times: find(base, to), over: find(base, from) }));
  const [direct, inverse] = [find(from, to), find(to, from)];
  return direct ? { times: direct } : inverse ? { over: inverse } : crosses.find(({ times, over }) => times && over);
}

/** Finds the one source that can convert between two currencies, or that of the `provider`. */
export function chooseRoute(rates: readonly Rate[], from: string, to: string, provider: string | undefined): Route {
  const isOf =
    (source: string) =>
    (rate: Rate): boolean =>
      rate.source.toUpperCase() === source.toUpperCase();
  const sources = rates.filter((rate, at) => rates.findIndex(isOf(rate.source)) === at).map(({ source }) => source);
  const able = sources.filter((source) => routeAmong(rates.filter(isOf(source)), from, to)).sort();
  const [chosen, other] = able.filter((source) => source.toUpperCase() === (provider ?? source).toUpperCase());
  const names = listed(able.map(quote), 'and');
  if (chosen === undefined && provider !== undefined && able.length > 0)
    throw problem(
      'noConversion',
      `The source ${quote(provider)} has no rate from ${from} to ${to}`,
      `Set currencyProvider to one that has: ${names}.`,
    );
  if (chosen === undefined) throw noRate(rates, from, to);
  if (other !== undefined)
    throw problem(
      'noConversion',
      `The sources ${names} each have a rate from ${from} to ${to}`,
      `Choose one with the property currencyProvider, as in x.currencyProvider = ${quote(chosen)}.`,
    );

  const own = rates.filter(isOf(chosen));
  const route = routeAmong(own, from, to) as Route;
  for (const used of [route.times, route.over]) {
    const same = own.filter(({ base, currency }) => base === used?.base && currency === used.currency);
    if (used && same.length > 1) {
      const message = `${listed(
        same.map(({ id }) => id),
        'and',
      )} are each the rate of ${used.currency} per ${used.base} from ${quote(chosen)}`;
      throw problem('noConversion', message, 'Delete all but one, or give them different sources.');
    }
  }
  return route;
}

/** `saved` has the codes that the saved rates use. */
function unknownCurrency(label: string, saved: readonly string[] = []): OdslError | undefined {
  const known = [...new Set([...saved, 'EUR', 'USD', 'GBP', ...currencyCodes()])];
  if (known.includes(denominationOf(label).currency)) return undefined;
  const near = didYouMean(label, known);
  const kind = { ...MODEL_PROBLEMS.unknownMeasure, dependsOn: 'data' } as const;
  const advice = 'Give an ISO 4217 code such as EUR, GBX for pence, or a code that a saved rate has.';
  return new OdslError(kind, `${quote(label)} is not a known currency`, {
    text: `${near?.text ?? ''} ${advice}`.trim(),
    suggestion: near?.suggestion,
  })
    .about(label)
    .offering(known);
}

function noRate(rates: readonly Rate[], from: string, to: string): OdslError {
  const saved = rates.flatMap(({ base, currency }) => [base, currency]);
  const hint =
    `Save an object of the type ${RATE_TYPE} with base = ${quote(from)}, currency = ${quote(to)}, a source, and a series SPOT of ` +
    `${to} per ${from}. The inverse will do, or a rate for each from one base and source.`;
  return (
    unknownCurrency(to, saved) ??
    unknownCurrency(from, saved) ??
    problem('noConversion', `There is no saved rate from ${from} to ${to}`, hint)
  );
}
