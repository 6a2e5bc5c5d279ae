import { HOUR, isKnownUnit, RegularCalendar, unitConversion, type UnitConversion } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { CurveValue } from '../values/curve.js';
import { isSameMeasure, measureOf, MEASURES, type Measure, type Measures } from '../values/measures.js';
import { SeriesValue } from '../values/series.js';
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

export const factorOf = (value: Value | undefined): number | undefined =>
  value instanceof SeriesValue ? value.series.attributes.factor : undefined;

/** The usual hours of a series' periods. Undefined for a sparse series, whose values may stand for anything. */
export const hoursPerPoint = ({ series: { calendar } }: SeriesValue): number | undefined =>
  calendar instanceof RegularCalendar ? calendar.nominalLength / HOUR : undefined;

/** Whether labels that differ may be meant to. */
function mayFit(name: Measure, [a, b]: Operands, [from, to]: readonly [string, string]): boolean {
  const ratio = (factorOf(a) ?? 1) / (factorOf(b) ?? 1);
  // Pence are turned into pounds by hand, but any other factor is more likely an efficiency than a rate.
  if (name === 'currency') return [100, 0.01].some((each) => Math.abs(ratio / each - 1) < 1e-9);
  // A heat rate or an emission factor turns one unit into another, as in `power - 0.37 * carbon`.
  if (factorOf(a) !== undefined || factorOf(b) !== undefined) return true;
  return a instanceof SeriesValue && hoursPerPoint(a) === 1 && plainConversion(from, to)?.factor === 1;
}

function reportOn(values: Operands, places: readonly [number, number], operation: Operation): TrapReport | undefined {
  const clashes = MEASURES.filter((name) => {
    const [a, b] = places.map((at) => measureOf(values[at], name));
    return (
      a !== undefined &&
      b !== undefined &&
      a !== b &&
      !isSameMeasure(name, a, b) &&
      !mayFit(
        name,
        places.map((at) => values[at]),
        [a, b],
      )
    );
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
  const isScaled = places.some((at) => factorOf(values[at]) !== undefined);
  const isConvertible =
    !isScaled && (!left.units || !right.units || plainConversion(right.units, left.units)?.hoursPower === 0);
  return {
    message: `A ${values[places[1]] instanceof CurveValue ? 'curve' : 'series'} in ${spelt(right)} is ${verb} one in ${spelt(left)}`,
    hint: `Nothing is converted. Write x.convert(currency, units) on one of them${isScaled ? ', or set its currency if a factor has converted it already' : ''}.`,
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
