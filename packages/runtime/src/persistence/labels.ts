import { OdslError, Precision, Zone, type Observed, type Series } from '@odsl/model';
import type { Context, Formula } from '../declarations/context.js';
import { DefinitionError } from '../declarations/derivation.js';
import { problem } from '../problems.js';
import { CurveValue } from '../values/curve.js';
import { BASE_INPUT, type Definition } from '../values/definition.js';
import { isSameMeasure, measureOf, MEASURES, type Measures } from '../values/measures.js';
import type { PropertyHolder } from '../values/object.js';
import { Reference } from '../values/reference.js';
import { isMask, SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';
import { convertIfAsked } from './conversion/convert.js';

// The labels and properties that a definition passes on to the series or the curve that it builds.

const SERIES_LABELS = ['currency', 'units', 'description', 'tenor', 'source', 'observed', 'timezone', 'precision'];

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

/**
 * Converts an input or the result of a definition to the currency and the units that the definition has. A measure that
 * the value lacks is left alone. `name` says which value it is, for an error.
 */
function inMeasuresOf(definition: Definition, value: Value, name: string, context: Context): Value {
  const [currency, units] = MEASURES.map((measure) => {
    const [own, asked] = [measureOf(value, measure), definition.text(measure)];
    return own && asked && !isSameMeasure(measure, own, asked) ? asked : undefined;
  });
  try {
    return convertIfAsked(
      value,
      { currency, units, provider: definition.text('currencyProvider'), defaults: definition },
      context,
    );
  } catch (error) {
    if (!(error instanceof OdslError) || error instanceof DefinitionError) throw error;
    throw new OdslError(
      error,
      `${name} cannot be converted to ${[currency, units].filter(Boolean).join('/')}. ${error.message}`,
      error.hint,
    );
  }
}

/** Evaluates a definition's expression on its inputs, once they are in the definition's currency and units. */
export function evaluateConverted(
  definition: Definition,
  formula: Formula,
  given: ReadonlyMap<string, Value>,
  context: Context,
): { result: Value; measures: Measures } {
  const inputs = new Map(Array.from(given, ([name, value]) => [name, inMeasuresOf(definition, value, name, context)]));
  const result = inMeasuresOf(definition, formula.evaluate(inputs), 'The result', context);
  return { result, measures: measuresOf(definition, result, inputs) };
}

/**
 * The currency and units of a result: the definition's, or else the result's own, or else the base's. If an input
 * disagrees, the label is left unset. A mask has none.
 */
export function measuresOf(definition: Definition, result: Value, inputs: ReadonlyMap<string, Value>): Measures {
  const chosen = MEASURES.flatMap((name) => {
    const label = definition.text(name) ?? measureOf(result, name) ?? measureOf(inputs.get(BASE_INPUT), name);
    const agrees = (input: Value): boolean => isSameMeasure(name, measureOf(input, name) ?? label ?? '', label ?? '');
    return label !== undefined && !isMask(result) && [...inputs.values()].every(agrees) ? [[name, label] as const] : [];
  });
  return Object.fromEntries(chosen);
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

export function labelledSeries(definition: Definition, series: Series, measures: Measures): SeriesValue {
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

export function labelledCurve(definition: Definition, curve: CurveValue, measures: Measures): CurveValue {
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
