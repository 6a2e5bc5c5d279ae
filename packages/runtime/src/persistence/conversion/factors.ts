import { isSameUnit, unitConversion, type UnitConversion } from '@odsl/model';
import { problem } from '../../problems.js';
import { ObjectValue } from '../../values/object.js';
import { describe, unwrap, type Value } from '../../values/value.js';

// The properties that say how one unit becomes another.

/** Reads a property of the data that is being converted. Null if it is not set. */
export type Properties = (name: string) => Value;

function positive(name: string, given: Value): number {
  const value = unwrap(given);
  if (typeof value === 'number' && value > 0 && value < Infinity) return value;
  throw problem('noConversion', `The ${name} is ${describe(value)}`, 'Give a number above 0.');
}

/** `purpose` says what needs the property, and `meaning` what to set it to. */
export function requiredFactor(properties: Properties, name: string, purpose: string, meaning: string): number {
  const value = properties(name);
  if (value !== null) return positive(name, value);
  throw problem(
    'noConversion',
    `${purpose} needs the property ${name}`,
    `Set x.${name}, ${meaning}. It has no default.`,
  );
}

function factorsIn(properties: Properties): [unit: string, factor: Value][] {
  const factors = properties('factors');
  if (factors instanceof ObjectValue)
    return factors.propertyNames().map((name) => [name, factors.property(name) ?? null]);
  if (factors === null) return [];
  throw problem('noConversion', `The property factors is ${describe(factors)}`, 'Give an object, such as {BBL: 7.45}.');
}

/** The data's own factor for the target unit wins over all else. */
export function conversionOf(from: string, to: string, properties: Properties): UnitConversion {
  const [, own = null] = factorsIn(properties).find(([unit]) => isSameUnit(unit, to)) ?? [];
  if (own !== null) return { factor: positive(`factor for ${to}`, own), hoursPower: 0 };
  return unitConversion(from, to, ({ property, meaning }) =>
    requiredFactor(properties, property, `Converting ${from} to ${to}`, meaning),
  );
}

/**
 * The property `factors` for data that has been converted: each factor counts per source unit, and that has changed.
 * Null if the conversion depended on the hours, since no single number is then right.
 */
export function convertedFactors(
  from: string,
  to: string,
  { factor, hoursPower }: UnitConversion,
  properties: Properties,
): Value {
  const all = factorsIn(properties);
  if (all.length === 0 || hoursPower !== 0) return null;
  const others = all.filter(
    ([unit, value]) => typeof value === 'number' && !isSameUnit(unit, to) && !isSameUnit(unit, from),
  );
  return ObjectValue.of([
    [from, 1 / factor],
    ...others.map(([unit, value]) => [unit, (value as number) / factor] as const),
  ]);
}
