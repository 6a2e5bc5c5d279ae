import { Precision, Zone, type Observed, type Series } from '@odsl/model';
import type { Context, Formula } from '../declarations/context.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { BASE_INPUT, type Definition } from '../values/definition.js';
import type { PropertyHolder } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';

// The labels and properties that a definition passes on to the series or the curve that it builds.

const MEASURES = ['currency', 'units'] as const;
const SERIES_LABELS = [...MEASURES, 'description', 'tenor', 'source', 'observed', 'timezone', 'precision'];

/** The properties that say how to build the result. They do not describe the result, so they are not copied to it. */
const BUILD_PROPERTIES: Readonly<Record<Definition['kind'], readonly string[]>> = {
  SmartTimeSeries: ['baseTimeSeries', 'expression', 'script', 'start', 'calendar'],
  EventTimeSeries: ['event', 'property', 'filter', 'index', 'calendar'],
  SmartCurve: ['baseCurve', 'expression', 'script'],
  EventCurve: [
    'event',
    'property',
    'tenor',
    'calendar',
    'holidayCalendar',
    'filter',
    'source',
    'valueTransformation',
    'include',
  ],
};

type Measure = (typeof MEASURES)[number];

function measureOf(value: Value | undefined, name: Measure): string | undefined {
  const label =
    value instanceof SeriesValue
      ? value.series.attributes[name]
      : value instanceof CurveValue
        ? value.property(name)
        : undefined;
  return typeof label === 'string' ? label : undefined;
}

/**
 * The currency and units of a result: the definition's, or else the result's own, or else the base's. If an input
 * disagrees, that is an error when the definition set the label, and otherwise the label is left unset.
 */
export function measuresOf(
  definition: Definition,
  result: Value,
  inputs: ReadonlyMap<string, Value>,
): Partial<Record<Measure, string>> {
  const measures: Partial<Record<Measure, string>> = {};
  for (const name of MEASURES) {
    const asked = definition.text(name);
    const chosen = asked ?? measureOf(result, name) ?? measureOf(inputs.get(BASE_INPUT), name);
    const clash = [...inputs].find(
      ([, input]) => (measureOf(input, name) ?? chosen)?.toUpperCase() !== chosen?.toUpperCase(),
    );
    if (clash && asked !== undefined) {
      const message = `${clash[0]} is in ${measureOf(clash[1], name)}, and cannot be converted to ${asked}`;
      throw problem(
        'noConversion',
        message,
        `odsl does not convert ${name} yet. Leave ${name} unset, and put the factor in the expression.`,
      );
    }
    if (chosen !== undefined && !clash) measures[name] = chosen;
  }
  return measures;
}

export const formulaOf = (definition: Definition, { compileFormula }: Context): Formula =>
  compileFormula(requiredProperty(definition, 'expression') as string, definition.text('script'));

function copyProperties(definition: Definition, result: PropertyHolder, except: readonly string[]): void {
  for (const name of definition.propertyNames()) {
    const value = definition.property(name) ?? null;
    const isInput = value instanceof Reference || value instanceof SeriesValue || value instanceof CurveValue;
    if (value !== null && !isInput && !except.includes(name) && !BUILD_PROPERTIES[definition.kind].includes(name))
      result.setProperty(name, value);
  }
}

export const zoneOf = (definition: Definition, otherwise: Zone): Zone =>
  Zone.named(definition.text('timezone') ?? otherwise.name);

export function labelledSeries(
  definition: Definition,
  series: Series,
  measures: Partial<Record<Measure, string>>,
): SeriesValue {
  const own = series.attributes;
  const precision = definition.property('precision');
  const result = new SeriesValue(series.copy());
  result.series.attributes = {
    ...own,
    currency: measures.currency,
    units: measures.units,
    description: definition.text('description') ?? '',
    tenor: definition.text('tenor') ?? own.tenor,
    source: definition.text('source') ?? own.source,
    observed: (definition.text('observed') as Observed | undefined) ?? own.observed,
    zone: zoneOf(definition, own.zone),
    precision: precision instanceof Precision ? precision : own.precision,
  };
  copyProperties(definition, result, SERIES_LABELS);
  return result;
}

export function labelledCurve(
  definition: Definition,
  curve: CurveValue,
  measures: Partial<Record<Measure, string>>,
): CurveValue {
  const result = curve.contracts.reduce((copy, contract) => copy.put(contract), new CurveValue(curve.ondate));
  for (const [name, value] of Object.entries(measures)) result.setProperty(name, value);
  if (curve.precision !== Precision.UNSET) result.setProperty('precision', curve.precision);
  copyProperties(definition, result, ['timezone', 'id', '_id']);
  return result;
}

export function requiredProperty(definition: Definition, name: string): Value {
  const value = definition.property(name) ?? null;
  if (value !== null) return value;
  throw problem('badValue', `This ${definition.kind} has no ${name}`, `Set its property ${name}.`);
}
