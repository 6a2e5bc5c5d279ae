import {
  alignedIndex,
  Moment,
  parseGivenDate,
  RegularCalendar,
  resolveTenor,
  Status,
  type Scalar,
  type Series,
} from '@odsl/model';
import { problem } from '../problems.js';
import { ContractList, ContractValue, CurveValue } from '../values/curve.js';
import { ListValue } from '../values/list.js';
import { ObjectValue } from '../values/object.js';
import { RowValue } from '../values/row.js';
import { isMask, Observation, SeriesValue } from '../values/series.js';
import { describe, unwrap, type Value } from '../values/value.js';

/** `owner[key]`. */
export function readElement(owner: Value, keyValue: Value): Value {
  const key = unwrap(keyValue);
  if (owner instanceof CurveValue) return readElement(new ContractList(owner), key);
  if (owner instanceof ContractList && typeof key === 'string') return owner.curve.find(key) ?? NaN;
  if (owner instanceof ListValue) return owner.at(listIndex(owner, key));
  if (owner instanceof SeriesValue) {
    const { series } = owner;
    const position = typeof key === 'number' ? seriesPosition(key) : series.axis.positionOf(timeOf(series, key));
    return position >= 0 && position < series.length ? owner.observationAt(position) : NaN;
  }
  if (owner instanceof RowValue && typeof key === 'number')
    return owner.property(readElement(ListValue.of([...owner.columns]), key) as string) ?? null;
  return objectOf(owner).property(propertyKey(key)) ?? null;
}

/** Reads `owner[key]` in order to write to it. A date that a series lacks gives an observation with no value. */
export function elementToChange(owner: Value, keyValue: Value): Value {
  const key = unwrap(keyValue);
  const element = readElement(owner, key);
  if (!(owner instanceof SeriesValue) || element instanceof Observation) return element;
  const { calendar, attributes } = owner.series;
  const time = timeToWrite(owner.series, key);
  if (calendar instanceof RegularCalendar) alignedIndex(calendar, time);
  return new Observation(new Moment(time), NaN, Status.NONE, calendar.holdsDates, attributes.precision);
}

/** `owner[key] = value`. The owner is changed in place, so the writer must be its only holder. */
export function writeElement(owner: Value, keyValue: Value, value: Value): void {
  const key = unwrap(keyValue);
  if (owner instanceof ListValue) owner.set(listIndex(owner, key), value);
  else if (owner instanceof CurveValue) writeContract(owner, key, value);
  else if (owner instanceof SeriesValue) writeObservation(owner.series, timeToWrite(owner.series, key), value);
  else objectOf(owner).setProperty(propertyKey(key), value);
}

function writeContract(curve: CurveValue, key: Value, value: Value): void {
  const old = readElement(curve, key);
  const tenor = old instanceof ContractValue ? old.tenor : resolveTenor(key as string, curve.ondate);
  const isSameDelivery = value instanceof ContractValue && value.tenor.absolute === tenor.absolute;
  curve.put(isSameDelivery ? value : new ContractValue(curve.ondate, tenor, toScalar(value)));
}

function writeObservation(series: Series, time: number, value: Value): void {
  const position = series.axis.positionOf(time);
  const status = value instanceof Observation ? value.status : Status.NONE;
  const scalar = toScalar(value);
  const isStatusChange = value instanceof Observation && value.time.time === time && position >= 0;
  if (isStatusChange && Object.is(scalar, series.valueAt(position))) series.setStatus(position, status);
  else series.write(time, [scalar], status);
}

/** Converts a value to the form in which a series stores it. `null` becomes NaN, a gap. */
export function toScalar(given: Value): Scalar {
  const value = unwrap(given);
  if (value === null) return NaN;
  if (typeof value !== 'object') return typeof value === 'bigint' ? Number(value) : value;
  throw problem(
    'wrongType',
    `A series cannot hold ${describe(value)}`,
    'It holds numbers, strings and booleans.',
  ).about(value);
}

export function listIndex(list: ListValue, key: Value, last = list.length - 1): number {
  if (typeof key !== 'number' || !Number.isInteger(key)) {
    throw problem(
      'wrongType',
      `A list is indexed by a whole number, not by ${describe(key)}`,
      'The first item is 0.',
    ).about(key);
  }
  if (key >= 0 && key <= last) return key;
  const hint = last < 0 ? 'The list is empty. Put items in with add.' : `It takes an index from 0 to ${last}.`;
  throw problem('badIndex', `The index ${key} lies outside the list`, hint);
}

function seriesPosition(key: number): number {
  if (Number.isInteger(key) && key >= 0) return key;
  const hint = 'Positions count from 0. For the last observation write ts.last(1)[0]; to lag a series, shift(ts, n).';
  throw problem('badIndex', `${key} is not a position in a series`, hint);
}

function timeOf(series: Series, key: Value): number {
  if (typeof key === 'string') return series.calendar.timeOf(parseGivenDate(key));
  if (key instanceof Moment) return series.calendar.timeOf(key);
  const message = `A series is indexed by a date or a position, not by ${describe(key)}`;
  throw problem(
    'wrongType',
    message,
    isMask(key)
      ? 'To keep the points where a mask is true, write filter(ts, mask).'
      : 'Write ts["2024-01-31"] or ts[0].',
  ).about(key);
}

function timeToWrite(series: Series, key: Value): number {
  if (typeof key !== 'number') return timeOf(series, key);
  if (seriesPosition(key) < series.length) return series.axis.timeAt(key);
  const hint = `It has ${series.length} observations, counted from 0. Add more with add or addValue.`;
  throw problem('badIndex', `The position ${key} lies outside the series`, hint);
}

function objectOf(owner: Value): ObjectValue {
  if (owner instanceof ObjectValue) return owner;
  throw problem(
    'wrongType',
    `Cannot index ${describe(owner)}`,
    'Square brackets index a list, a series, a curve or an object.',
  ).about(owner);
}

function propertyKey(key: Value): string {
  if (typeof key === 'string') return key;
  throw problem('wrongType', `An object is indexed by a string, not by ${describe(key)}`, 'String(x) makes one.').about(
    key,
  );
}
