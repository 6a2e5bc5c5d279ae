import {
  alignedIndex,
  asRegular,
  Calendar,
  Column,
  DEFAULT_ATTRIBUTES,
  Moment,
  RegularAxis,
  select,
  Series,
  widened,
  Zone,
} from '@odsl/model';
import type { Range } from '@odsl/model';
import type { Context, Formula } from '../library/declaration.js';
import { problem } from '../problems.js';
import type { Definition } from '../values/definition.js';
import { SeriesValue } from '../values/series.js';
import { describe, plain, type Value } from '../values/value.js';
import { labelledSeries, measuresOf, formulaOf } from './labels.js';
import { resolveInput } from './read.js';

/** The inputs that a formula names. `BASE` is the property `base`. */
export function inputsOf(definition: Definition, formula: Formula, base: string): [string, Value][] {
  return formula.names.flatMap((name) => {
    const value = definition.property(name === 'BASE' ? base : name);
    return value === undefined ? [] : [[name, value] as [string, Value]];
  });
}

/**
 * A range selects from the full result. If each point of the result depends on that point of the inputs alone, only
 * that range of them is read.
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
    const result = formula.evaluate(inputs);
    const series = onOwnCalendar(definition, result, context);
    return {
      result: labelledSeries(definition, series, measuresOf(definition, result, inputs)),
      inputs: [...inputs.values()],
    };
  };
  const selected = (result: SeriesValue): SeriesValue => result.withSeries(select(result.series, range));

  if (!range || !formula.isPointwise || definition.property('start')) return selected(evaluate(undefined).result);
  if (!('last' in range)) return selected(evaluate(widened(range)).result);
  // The inputs may end at different times, so more of each is taken until enough of them overlap.
  for (let last = Math.max(range.last, 1); ; last *= 8) {
    const { result, inputs } = evaluate({ last });
    const isComplete = inputs.every((input) => !(input instanceof SeriesValue) || input.series.length < last);
    if (isComplete || result.series.length >= range.last) return selected(result);
  }
}

/** With a start and a calendar, a number stands for every point from the start until now. */
function onOwnCalendar(definition: Definition, result: Value, { host }: Context): Series {
  const [start, calendar, value] = [definition.property('start'), definition.property('calendar'), plain(result)];
  if (value instanceof SeriesValue) {
    if (calendar instanceof Calendar && !calendar.equals(value.series.calendar)) {
      const message = `The expression gives a series on ${value.series.calendar.code}, not on ${calendar.code}`;
      throw problem('badValue', message, 'Use scale in the expression.');
    }
    return start instanceof Moment
      ? value.series.within({ start: value.series.calendar.timeOf(start), end: Infinity })
      : value.series;
  }
  if (typeof value !== 'number' || !(start instanceof Moment) || !(calendar instanceof Calendar)) {
    const hint = 'Use BASE in it. For a constant, write SmartTimeSeries(start, calendar, expression).';
    throw problem('wrongType', `The expression gives ${describe(value)}, not a series`, hint);
  }
  const regular = asRegular(calendar);
  const first = alignedIndex(regular, regular.timeOf(start));
  const axis = new RegularAxis(regular, first, Math.max(0, regular.floorIndex(host.now()) - first + 1));
  return new Series(axis, Column.of(new Float64Array(axis.length).fill(value)), {
    ...DEFAULT_ATTRIBUTES,
    zone: calendar.zone ?? Zone.UTC,
  });
}
