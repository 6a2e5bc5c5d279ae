import { isKnownUnit, isPower, isSameUnit, type ProblemKind } from '@odsl/model';
import type { ast, SyntaxNode } from '@odsl/syntax';
import { CurveValue } from '../values/curve.js';
import { measureOf } from '../values/measures.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { convertFix, factorOf, hoursPerPoint, plainConversion } from './mixed-measures.js';
import { figure, operandAt, wordAt, type Operands, type Operation, type Trap, type TrapReport } from './trap.js';

const KIND: ProblemKind = {
  code: 8105,
  title: 'Warning: power is taken for energy, or a price meets a quantity in another unit.',
  example: 'load = TimeSeries("2025-10-01", "QUARTERHOURLY", [4, 8])\nload.units = "MW"\nprint sum(load)',
};

/** The units of a series or a curve that has no currency, and so is no price. */
const quantityUnits = (value: Value | undefined): string | undefined =>
  measureOf(value, 'currency') === undefined ? measureOf(value, 'units') : undefined;

const isProduct = (node: SyntaxNode | undefined): node is ast.Binary =>
  node?.$type === 'Binary' && ['*', '/'].includes(node.operator);

/**
 * Whether the script may make up for the units itself, as `sum(load) / 4` does. That is so if the operands' own factors
 * and the numbers of the product around the operation come to `wanted`, or that product has a term that is not written out.
 */
function isMadeUpFor({ node, operands }: Operation, values: Operands, wanted: number): boolean {
  let product = values.reduce<number>((all, value) => all * (factorOf(value) ?? 1), 1);
  const productOf = (part: ast.Expression): number => {
    if (part.$type === 'Parenthesized') return productOf(part.inner);
    if (isProduct(part)) return productOf(part.left) * productOf(part.right) ** (part.operator === '*' ? 1 : -1);
    return part.$type === 'NumberLiteral' ? Number(part.text) : NaN;
  };
  // A curve keeps no factor, so one that is written beside it is taken on trust.
  if (
    operands.some(
      (operand, at) => values[at] instanceof CurveValue && operand.$type !== 'Name' && operand.$type !== 'Member',
    )
  )
    return true;
  for (
    let [inner, outer] = [node, node.$container as SyntaxNode | undefined];
    outer;
    [inner, outer] = [outer, outer.$container]
  ) {
    if (isProduct(outer))
      product *=
        outer.left === inner ? productOf(outer.right) ** (outer.operator === '*' ? 1 : -1) : productOf(outer.left);
    else if (outer.$type !== 'Parenthesized' && !(outer.$type === 'Call' && outer.arguments[0] === inner)) break;
  }
  if (product === 1) return false;
  // The factor may be rounded, or go on to a unit that is a thousand times larger.
  const thousands = Math.log10(product / wanted) / 3;
  return !(Math.abs(thousands - Math.round(thousands)) > 1e-3);
}

/** For `*`. */
export const PRICE_IN_OTHER_UNITS: Trap = {
  kind: KIND,
  find(values, operation) {
    const at = quantityUnits(values[0]) === undefined ? 1 : 0;
    const [quantity, price] = [values[at], values[1 - at]];
    const [from, to] = [quantityUnits(quantity), measureOf(price, 'units')];
    if (from === undefined || to === undefined || measureOf(price, 'currency') === undefined) return undefined;
    if (!isKnownUnit(from) || !isKnownUnit(to) || isSameUnit(from, to)) return undefined;
    const conversion = plainConversion(from, to);
    const hours = quantity instanceof SeriesValue ? hoursPerPoint(quantity) : NaN;
    if (hours === undefined && conversion?.hoursPower) return undefined;
    const factor = conversion ? conversion.factor * (hours ?? 1) ** conversion.hoursPower : NaN;
    if (Math.abs(factor - 1) < 1e-9 || isMadeUpFor(operation, values, factor)) return undefined;
    const isExact = !Number.isNaN(factor) && (conversion?.hoursPower === 0 || (hours ?? 0) <= 24);
    return {
      message: `A price per ${to} is multiplied by a quantity in ${from}${isExact ? `, though each ${from} here is ${figure(factor)} ${to}` : ''}`,
      hint: `Nothing is converted. Write x.convert(null, "${to}") on the quantity.`,
      fixes: conversion ? [convertFix(operation, operandAt(operation, at), { units: to })] : [],
    };
  },
};

/** The trap for a call that adds up its first operand. If `addsUp` is given, it says whether this call does. */
export function summedPower(addsUp: (values: Operands, operation: Operation) => boolean = () => true): Trap {
  return {
    kind: KIND,
    find(values, operation): TrapReport | undefined {
      const [data] = values;
      const units = data instanceof SeriesValue ? quantityUnits(data) : undefined;
      if (units === undefined || !isPower(units)) return undefined;
      // Values that are observed as summed are totals already, whatever their label.
      const hours =
        (data as SeriesValue).series.attributes.observed === 'summed' ? undefined : hoursPerPoint(data as SeriesValue);
      if (hours === undefined || hours === 1 || !addsUp(values, operation) || isMadeUpFor(operation, values, hours))
        return undefined;
      const energy = `${units.trim().toUpperCase()}H`;
      return {
        message: `Power in ${units} is added up over periods of ${hours > 24 ? 'about ' : ''}${figure(hours)} hours, so the total is not in ${energy}`,
        hint: `For the energy, write x.convert(null, "${energy}") first. If the values are energy already, set their units.`,
        fixes: [convertFix(operation, operandAt(operation, 0), { units: energy })],
      };
    },
  };
}

export const SUMMED_POWER = summedPower();

/** For a call whose last argument names a statistic. */
export const POWER_BY_STATISTIC = summedPower((values) => wordAt(values, values.length - 1, () => undefined) === 'sum');

/** For `scale`. */
export const SCALED_POWER = summedPower(
  (values, { settings }) => wordAt(values, 2, () => settings.observed) === 'summed',
);
