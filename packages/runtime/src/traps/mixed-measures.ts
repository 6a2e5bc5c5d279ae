import { isKnownUnit, unitConversion, type UnitConversion } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { CurveValue } from '../values/curve.js';
import { isSameMeasure, measureOf, MEASURES, type Measures } from '../values/measures.js';
import type { Value } from '../values/value.js';
import {
  asReceiver,
  briefly,
  operandAt,
  replacing,
  type Fix,
  type Operands,
  type Operation,
  type Trap,
  type TrapReport,
} from './trap.js';

/** The conversion between two units, or undefined if it needs a property such as `density`, or a unit is unknown. */
export function plainConversion(from: string, to: string): UnitConversion | undefined {
  const conversion = isKnownUnit(from) && isKnownUnit(to) ? unitConversion(from, to, () => NaN) : undefined;
  return Number.isNaN(conversion?.factor) ? undefined : conversion;
}

export function convertFix(operation: Operation, node: ast.Expression, { currency, units }: Measures): Fix {
  const labels = [currency, units].map((label) => (label === undefined ? 'null' : JSON.stringify(label)));
  const title = `Convert ${briefly(node, operation, 'this side')} to ${[currency, units].filter(Boolean).join('/')}`;
  return replacing(node, title, `${asReceiver(node, operation)}.convert(${labels.join(', ')})`);
}

const isLabelled = (value: Value | undefined): boolean =>
  measureOf(value, 'currency') !== undefined || measureOf(value, 'units') !== undefined;

function reportOn(values: Operands, places: readonly [number, number], operation: Operation): TrapReport | undefined {
  const clashes = MEASURES.filter((name) => {
    const [a, b] = places.map((at) => measureOf(values[at], name));
    return a !== undefined && b !== undefined && a !== b && !isSameMeasure(name, a, b);
  });
  if (clashes.length === 0) return undefined;
  const [left, right] = places.map((at): Measures =>
    Object.fromEntries(clashes.map((name) => [name, measureOf(values[at], name)])),
  ) as [Measures, Measures];
  const { node } = operation;
  const verb =
    node.$type !== 'Binary'
      ? 'combined with'
      : node.operator === '+'
        ? 'added to'
        : node.operator === '-'
          ? 'subtracted from'
          : 'compared with';
  const spelt = (measures: Measures): string => Object.values(measures).join('/');
  const isConvertible = !left.units || !right.units || plainConversion(right.units, left.units)?.hoursPower === 0;
  return {
    message: `A ${values[places[1]] instanceof CurveValue ? 'curve' : 'series'} in ${spelt(right)} is ${verb} one in ${spelt(left)}`,
    hint: 'Nothing is converted. Write x.convert(currency, units) on one of them.',
    fixes: isConvertible
      ? [
          convertFix(operation, operandAt(operation, places[1]), left),
          convertFix(operation, operandAt(operation, places[0]), right),
        ]
      : [],
  };
}

export const MIXED_MEASURES: Trap = {
  kind: {
    code: 8002,
    title: 'Warning: series or curves in different currencies or units are added, subtracted or compared.',
    example: 'a = TimeSeries("2025-01-01", "DAILY", 5)\nb = a\na.units = "MWH"\nb.units = "THM"\nprint a - b',
  },
  find(values, operation) {
    const first = values.findIndex(isLabelled);
    for (let at = first + 1; first >= 0 && at < values.length; at++) {
      const report = isLabelled(values[at]) ? reportOn(values, [first, at], operation) : undefined;
      if (report) return report;
    }
    return undefined;
  },
};
