import { MODEL_PROBLEMS, OdslError, quote } from '../problems.js';
import { didYouMean, listed } from '../words.js';
import { currencyCode, currencyCodes } from './currencies.js';

/** Each dimension converts to its neighbours, by the factor that `BRIDGES` names. */
const DIMENSIONS = ['volume', 'mass', 'energy', 'power'] as const;

type Dimension = (typeof DIMENSIONS)[number];

/** The International Table Btu, in joules. */
const BTU = 1055.05585262;
const CUBIC_INCH = 0.016387064;
const [GALLON, CUBIC_FOOT] = [231 * CUBIC_INCH, 1728 * CUBIC_INCH];

/** The exact size of each unit: in litres, kilograms, joules and watts. Gallons and bushels are those of the US. */
const SIZES: Readonly<Record<Dimension, Readonly<Record<string, number>>>> = {
  volume: {
    L: 1,
    M3: 1000,
    GAL: GALLON,
    BBL: 42 * GALLON,
    BU: 2150.42 * CUBIC_INCH,
    MCF: 1e3 * CUBIC_FOOT,
    MMCF: 1e6 * CUBIC_FOOT,
    BCF: 1e9 * CUBIC_FOOT,
  },
  mass: { G: 0.001, KG: 1, MT: 1000, TONNE: 1000, LB: 0.45359237, OZT: 0.0311034768 },
  energy: {
    WH: 3600,
    KWH: 3.6e6,
    MWH: 3.6e9,
    GWH: 3.6e12,
    TWH: 3.6e15,
    KJ: 1e3,
    MJ: 1e6,
    GJ: 1e9,
    TJ: 1e12,
    PJ: 1e15,
    BTU,
    THERM: 1e5 * BTU,
    THM: 1e5 * BTU,
    MMBTU: 1e6 * BTU,
  },
  power: { W: 1, KW: 1e3, MW: 1e6, GW: 1e9, TW: 1e12 },
};

export const UNIT_NAMES: readonly string[] = DIMENSIONS.flatMap((dimension) => Object.keys(SIZES[dimension]));

/** From each dimension to the next: the property that bridges them, and what one of it means in the base units. */
const BRIDGES = [
  { property: 'density', meaning: 'in kg per cubic metre', scale: 1e-3 },
  { property: 'heatRate', meaning: 'in GJ per tonne', scale: 1e6 },
] as const;

export type Bridge = (typeof BRIDGES)[number];

interface Unit {
  readonly dimension: Dimension;
  readonly size: number;
}

/** A name ignores case, and may have a whole multiplier in front, as in `60KG`. */
function findUnit(text: string): Unit | undefined {
  const [, multiplier = '1', name = ''] = /^(?:([1-9]\d{0,14})\s*)?(\w+)$/.exec(text.trim().toUpperCase()) ?? [];
  const dimension = DIMENSIONS.find((each) => Object.hasOwn(SIZES[each], name));
  return dimension && { dimension, size: Number(multiplier) * (SIZES[dimension][name] as number) };
}

/** Whether two names are the same but for case, or are names of one unit, as `MT` and `TONNE` are. */
export function isSameUnit(a: string, b: string): boolean {
  const [first, second] = [findUnit(a), findUnit(b)];
  if (first && second) return first.dimension === second.dimension && first.size === second.size;
  return a.trim().toUpperCase() === b.trim().toUpperCase();
}

export const isPower = (text: string): boolean => findUnit(text)?.dimension === 'power';

export const isKnownUnit = (text: string): boolean => findUnit(text) !== undefined;

/** `target` is the unit that is being converted to. */
export function unknownUnit(name: string, target: string): OdslError {
  const near = didYouMean(name, UNIT_NAMES);
  const order = currencyCodes().includes(currencyCode(name))
    ? 'It is a currency, and the order is convert(currency, units).'
    : undefined;
  const own = `For a unit of your own, set the property factors, as in x.factors = {${quote(target)}: 2.5}.`;
  const hint = {
    text: order ?? `${near?.text ?? `The units are ${listed(UNIT_NAMES, 'and')}.`} ${own}`,
    suggestion: near?.suggestion,
  };
  // The data may bring a factor for any name, so only a near miss counts as a likely mistake.
  const kind = { ...MODEL_PROBLEMS.unknownMeasure, dependsOn: near ? 'likely slip' : 'data' } as const;
  return new OdslError(kind, `${quote(name)} is not a known unit`, hint).about(name).offering(UNIT_NAMES);
}

/** The target units in one source unit are `factor * hours ** hoursPower`, for a period of so many hours. */
export interface UnitConversion {
  readonly factor: number;
  /** 1 from power to any other dimension, -1 the other way, and otherwise 0. */
  readonly hoursPower: number;
}

/** `valueOf` gives the value of a property that the conversion needs, or throws. */
export function unitConversion(from: string, to: string, valueOf: (bridge: Bridge) => number): UnitConversion {
  const [target, source] = [to, from].map((name) => {
    const unit = findUnit(name);
    if (unit) return unit;
    throw unknownUnit(name, to);
  }) as [Unit, Unit];
  const [start, end] = [DIMENSIONS.indexOf(source.dimension), DIMENSIONS.indexOf(target.dimension)];
  let [numerator, denominator] = [source.size, target.size];
  for (let at = Math.min(start, end); at < Math.max(start, end); at++) {
    const bridge = BRIDGES[at];
    // One joule in an hour is this many watts.
    const [times, over] = bridge ? [valueOf(bridge) * bridge.scale, 1] : [1, 3600];
    numerator *= start < end ? times : over;
    denominator *= start < end ? over : times;
  }
  return {
    factor: numerator / denominator,
    hoursPower: Number(source.dimension === 'power') - Number(target.dimension === 'power'),
  };
}
