import { DEFAULT_ATTRIBUTES, Series, SPARSE, type Calendar, type DataType, type Observed } from '@odsl/model';
import type { Parameter, ResultShape, Signature } from '@odsl/runtime/library';
import { TypeValue, type Value } from '@odsl/runtime/values';
import { elementOf } from '../types/join.js';
import {
  calendarOf,
  declared,
  isExact,
  listType,
  MOST_TRACKED_ITEMS,
  objectOf,
  seriesType,
  UNKNOWN,
  type Type,
} from '../types/type.js';
import { knownValue, type Arguments } from './arguments.js';
import { withItem } from './members.js';
import { shapeOf } from './operators.js';
import type { Operand } from './series.js';

// The type of a built-in's result: from the shape that it declares, or else from a trial run on stand-ins.

/** Returns undefined if too little is known about the arguments. */
export function typeOfShape(shape: ResultShape, args: Arguments): Type | undefined {
  const typeOf = (parameter: Parameter | undefined): Type => (parameter && args.get(parameter)?.type) ?? UNKNOWN;
  switch (shape.is) {
    case 'series': {
      const source = typeOf(shape.calendar);
      const calendar = source.specimen
        ? calendarOf(source)
        : (knownValue(args, shape.calendar) as Calendar | undefined);
      const dropsUnits = shape.dropsUnits?.((parameter) => knownValue(args, parameter));
      const labels = typeOf(shape.labels).specimen?.attributes;
      const specimen = Series.empty(calendar ?? SPARSE, {
        observed: knownValue(args, shape.observed) as Observed | undefined,
        dataType: (knownValue(args, shape.dataType) as DataType | undefined) ?? DEFAULT_ATTRIBUTES.dataType,
        ...(labels && !dropsUnits && { currency: labels.currency, units: labels.units, factor: labels.factor }),
        ...(labels && labels.zone !== DEFAULT_ATTRIBUTES.zone && { zone: labels.zone }),
      });
      return seriesType(specimen, calendar !== undefined);
    }
    case 'like':
      return typeOf(shape.series).specimen && typeOf(shape.series);
    case 'converted': {
      const { specimen, hasCalendar } = typeOf(shape.series);
      const labelOf = (name: 'currency' | 'units'): string | undefined =>
        args.get(shape[name])?.isKnown
          ? ((knownValue(args, shape[name]) as string | undefined) ?? specimen?.attributes[name])
          : undefined;
      const labels = {
        currency: labelOf('currency'),
        units: labelOf('units'),
        zone: specimen?.attributes.zone ?? DEFAULT_ATTRIBUTES.zone,
      };
      return specimen && seriesType(Series.empty(specimen.calendar, labels), hasCalendar === true);
    }
    case 'item':
      return typeOf(shape.of).kind === 'List' ? elementOf(typeOf(shape.of)) : undefined;
    case 'list': {
      const list = typeOf(shape.of);
      if (list.kind !== 'List') return undefined;
      if (shape.appended && list.items && list.items.length < MOST_TRACKED_ITEMS)
        return listType([...list.items, typeOf(shape.appended)]);
      const single = shape.appended ?? shape.item;
      if (single) return withItem(list, typeOf(single));
      const source = typeOf(shape.items ?? shape.of);
      return withItem(list, source.kind === 'List' ? (elementOf(source) ?? elementOf(list) ?? UNKNOWN) : UNKNOWN);
    }
    case 'instance': {
      const { value } = typeOf(shape.of);
      return value instanceof TypeValue ? { ...objectOf(value), isClosed: true } : undefined;
    }
  }
}

/** Whether the result's kind or calendar depends on the arguments, so that the declared type does not tell it. */
export const dependsOnData = ({ returns }: Signature): boolean =>
  returns === 'TimeSeries' || returns === 'same as data';

/** `result` is what the built-in returned for stand-ins, if it was run. */
export function typeFromTrial(signature: Signature, operands: readonly Operand[], result: Value | undefined): Type {
  const { returns } = signature;
  if (result === undefined || !dependsOnData(signature) || operands.some(({ type }) => !type.kind))
    return declared(returns);
  // The trial's calendar is the real one if all the series share a calendar, and no unknown argument could choose
  // another.
  const [first, ...others] = operands.filter(({ type }) => type.specimen).map(({ type }) => calendarOf(type));
  const hasCalendar =
    first &&
    others.every((each) => each?.equals(first)) &&
    operands.every(({ type }) => isExact(type) || type.specimen || type.kind === 'Number');
  if (hasCalendar) return shapeOf(result, true);
  if (signature.picksArgument && !operands.some(({ type }) => type.specimen)) return UNKNOWN;
  return returns === 'TimeSeries' ? declared(returns) : declared(shapeOf(result, false).kind ?? 'Any');
}
