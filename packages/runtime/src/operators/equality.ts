import {
  Calendar,
  Duration,
  ExpiryCalendar,
  Moment,
  OdslError,
  parseDate,
  Precision,
  Status,
  StatusState,
  tauAt,
  type Series,
} from '@odsl/model';
import { ContractList, ContractValue, CurveValue } from '../values/curve.js';
import { Filter } from '../values/filter.js';
import { ListValue } from '../values/list.js';
import { MatrixValue } from '../values/matrix.js';
import { PropertyHolder } from '../values/object.js';
import { hasShape } from '../values/point.js';
import { Reference } from '../values/reference.js';
import { FrameValue, isNamed, ScheduleValue, type Named } from '../values/schedule.js';
import { Observation, SeriesValue } from '../values/series.js';
import { definitionText, TransformerValue, TypeValue } from '../values/structures.js';
import { kindOf, unwrap, type Value } from '../values/value.js';
import { isNumber } from './arithmetic.js';

export type NumberEquality = (a: number, b: number) => boolean;

const exactEquality: NumberEquality = (a, b) => a === b;

/** Inside a list or a series, two gaps (NaN) are equal. */
const withGaps =
  (same: NumberEquality): NumberEquality =>
  (a, b) =>
    same(a, b) || (Number.isNaN(a) && Number.isNaN(b));

/** Compares by content. Values of different types differ, but a string may stand for a date, a duration or a name. */
export function areEqual(leftValue: Value, rightValue: Value, same = exactEquality): boolean {
  if (typeof leftValue === 'string' && typeof rightValue === 'object') return equalsText(rightValue, leftValue);
  if (typeof rightValue === 'string' && typeof leftValue === 'object') return equalsText(leftValue, rightValue);
  const [left, right] = [unwrap(leftValue), unwrap(rightValue)];
  if (typeof left === 'number' && typeof right === 'number') return same(left, right);
  if (isNumber(left) && isNumber(right)) return left <= right && left >= right;
  if (left === right) return true;
  if (left instanceof Moment && right instanceof Moment) return left.time === right.time;
  if (left instanceof ListValue && right instanceof ListValue) return sameItems(left, right, withGaps(same));
  if (kindOf(left) !== kindOf(right)) return false;
  if (left instanceof Duration) return left.equals(right as Duration);
  if (left instanceof Calendar) return left.equals(right as Calendar);
  if (left instanceof Status) return left.key === (right as Status).key;
  if (left instanceof MatrixValue) return sameCells(left, right as MatrixValue, withGaps(same));
  if (left instanceof TypeValue || left instanceof TransformerValue)
    return definitionText(left) === definitionText(right as TypeValue);
  if (left instanceof Precision || hasShape(left)) return JSON.stringify(left) === JSON.stringify(right);
  if (left instanceof ExpiryCalendar) return left.key === (right as ExpiryCalendar).key;
  if (left instanceof Reference || left instanceof Filter) return left.toString() === (right as Reference).toString();
  if (isNamed(left)) return sameItems(contentOf(left), contentOf(right as Named), same);
  if (left instanceof CurveValue) return sameContracts(left, right as CurveValue, withGaps(same));
  if (left instanceof SeriesValue) return sameObservations(left.series, (right as SeriesValue).series, withGaps(same));
  return left instanceof PropertyHolder && sameProperties(left, right as PropertyHolder, withGaps(same));
}

function equalsText(value: Value, text: string): boolean {
  if (value instanceof ExpiryCalendar) return sameWord(value.label.code, text);
  if (value instanceof Observation || value instanceof ContractValue) return value.value === text;
  if (value instanceof StatusState) return [value.state, value.toString()].some((each) => sameWord(each, text));
  if (value instanceof Calendar) return sameWord(value.code, text);
  try {
    if (value instanceof Moment) return value.time === parseDate(text).time;
    return value instanceof Duration && value.equals(Duration.parse(text));
  } catch (error) {
    // Text such as "" or "n/a" is simply unequal. Text that starts with a digit was meant as a date, so report the
    // typo.
    if (error instanceof OdslError && !/^\s*\d/.test(text)) return false;
    throw error;
  }
}

const sameWord = (a: string, b: string): boolean => a.toUpperCase() === b.toUpperCase();

function contentOf(value: Named): ListValue {
  if (value instanceof ScheduleValue) {
    const { pieces } = value.schedule;
    return ListValue.viewing({ length: pieces.values.length, at: (at) => Object.values(tauAt(pieces, at)).join() });
  }
  return ListValue.of(
    value instanceof FrameValue ? [...value.members] : [value.expression, ...[...value.bindings].flat()],
  );
}

function sameItems(left: ListValue, right: ListValue, same: NumberEquality): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) if (!areEqual(left.at(at), right.at(at), same)) return false;
  return true;
}

function sameObservations(left: Series, right: Series, same: NumberEquality): boolean {
  if (left.length !== right.length) return false;
  for (let at = 0; at < left.length; at++) {
    if (left.axis.timeAt(at) !== right.axis.timeAt(at) || !areEqual(left.valueAt(at), right.valueAt(at), same))
      return false;
  }
  return true;
}

function sameContracts(left: CurveValue, right: CurveValue, same: NumberEquality): boolean {
  const codes = ({ ondate, contracts }: CurveValue): string =>
    [ondate.day, ...contracts.map(({ tenor }) => tenor.absolute)].join();
  return codes(left) === codes(right) && sameItems(new ContractList(left), new ContractList(right), same);
}

function sameProperties(left: PropertyHolder, right: PropertyHolder, same: NumberEquality): boolean {
  const names = new Set([...left.propertyNames(), ...right.propertyNames()]);
  return [...names].every((name) => areEqual(left.property(name) ?? null, right.property(name) ?? null, same));
}

const sameCells = (left: MatrixValue, right: MatrixValue, same: NumberEquality): boolean =>
  left.rows === right.rows &&
  left.columns === right.columns &&
  left.numbers.every((value, at) => same(value, right.numbers[at] as number));

/** Removes duplicates, keeping the first of each. Unlike in `areEqual`, a string never equals a date here. */
export function distinct(values: Iterable<Value>): Value[] {
  const [simple, times, others] = [new Set<Value>(), new Set<number>(), [] as Value[]];
  return [...values].filter((given) => {
    const value = unwrap(given);
    if (value instanceof Moment) return times.size < times.add(value.time).size;
    if (typeof value !== 'object' || value === null) return simple.size < simple.add(value).size;
    return !others.some((other) => areEqual(other, value)) && others.push(value) > 0;
  });
}
