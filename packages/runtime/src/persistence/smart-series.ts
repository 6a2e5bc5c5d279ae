import {
  alignedIndex,
  asRegular,
  Calendar,
  Column,
  DEFAULT_ATTRIBUTES,
  Moment,
  RegularAxis,
  scale,
  select,
  Series,
  widened,
  Zone,
  type Observed,
  type Range,
} from '@odsl/model';
import type { Context, Formula } from '../declarations/context.js';
import { problem } from '../problems.js';
import { BASE_INPUT, type Definition } from '../values/definition.js';
import { SeriesValue } from '../values/series.js';
import { describe, unwrap, type Value } from '../values/value.js';
import { evaluateConverted, formulaOf, labelledSeries, zoneOf } from './labels.js';
import { resolveInput } from './read.js';

/** The inputs that a formula uses, with their values. `base` names the property that `BASE` stands for. */
export function inputsOf(definition: Definition, formula: Formula, base: string): [string, Value][] {
  return formula.names.flatMap((name) => {
    const value = definition.property(name === BASE_INPUT ? base : name);
    return value === undefined ? [] : [[name, value] as [string, Value]];
  });
}

/**
 * Builds a smart series, and selects `range` from the full result. If each point of the result depends only on the same
 * point of the inputs, only that range of the inputs is read.
 */
export function buildSmartSeries(definition: Definition, range: Range | undefined, context: Context): SeriesValue {
  const formula = formulaOf(definition, context);
  const evaluate = (part: Range | undefined): { result: SeriesValue; inputs: Value[] } => {
    const inputs = new Map(
      inputsOf(definition, formula, 'baseTimeSeries').map(([name, value]) => [
        name,
        resolveInput(value, part, context),
      ]),
    );
    const { result, measures } = evaluateConverted(definition, formula, inputs, context);
    // Scaling needs whole periods of the inputs, and a range may cut through one, so read everything.
    if (part && otherCalendar(definition, unwrap(result))) return { ...evaluate(undefined), inputs: [] };
    const series = applyCalendarAndStart(definition, result, context);
    return {
      result: labelledSeries(definition, series, measures),
      inputs: [...inputs.values()],
    };
  };
  const selected = (result: SeriesValue): SeriesValue => result.withSeries(select(result.series, range));

  if (!range || !formula.isPointwise || definition.property('start')) return selected(evaluate(undefined).result);
  if (!('last' in range)) return selected(evaluate(widened(range)).result);
  // The inputs may end at different times, so read ever more of each until they overlap in enough points.
  for (let last = Math.max(range.last, 1); ; last *= 8) {
    const { result, inputs } = evaluate({ last });
    const isComplete = inputs.every((input) => !(input instanceof SeriesValue) || input.series.length < last);
    if (isComplete || result.series.length >= range.last) return selected(result);
  }
}

/** The calendar that a definition asks for, if its expression gives a series on a different one. */
function otherCalendar(definition: Definition, result: Value): Calendar | undefined {
  const calendar = definition.property('calendar');
  const differs =
    calendar instanceof Calendar && result instanceof SeriesValue && !calendar.equals(result.series.calendar);
  return differs ? calendar : undefined;
}

/** Ignores the `set` options of the script that reads the series, so that every reader gets the same numbers. */
function scaleToCalendar(series: Series, calendar: Calendar, definition: Definition): Series {
  const source = series.copy();
  source.attributes = { ...series.attributes, zone: zoneOf(definition, series.attributes.zone) };
  const observed = (definition.text('observed') as Observed | undefined) ?? series.attributes.observed ?? 'end';
  return scale(source, calendar, { observed, missing: 'ignore' });
}

/** Applies a definition's `calendar` and `start` to its result. A number fills every point from the start until now. */
function applyCalendarAndStart(definition: Definition, result: Value, { host }: Context): Series {
  const [start, calendar, value] = [definition.property('start'), definition.property('calendar'), unwrap(result)];
  if (value instanceof SeriesValue) {
    const target = otherCalendar(definition, value);
    const series = target ? scaleToCalendar(value.series, target, definition) : value.series;
    return start instanceof Moment ? series.within({ start: series.calendar.timeOf(start), end: Infinity }) : series;
  }
  if (typeof value !== 'number' || !(start instanceof Moment) || !(calendar instanceof Calendar)) {
    const hint = 'Use BASE in it. For a constant, write SmartTimeSeries(start, calendar, expression).';
    throw problem('wrongType', `The expression gives ${describe(value)}, not a series`, hint);
  }
  const regular = asRegular(calendar);
  const first = alignedIndex(regular, regular.timeOf(start));
  const axis = new RegularAxis(
    regular,
    first,
    Math.max(0, regular.floorIndex(regular.timeInForce(new Moment(host.now(), Zone.UTC))) - first + 1),
  );
  return new Series(axis, Column.of(new Float64Array(axis.length).fill(value)), {
    ...DEFAULT_ATTRIBUTES,
    zone: calendar.zone ?? Zone.UTC,
  });
}
