import { acquireColumn } from '../numbers/column-pool.js';
import type { Operand } from '../numbers/columns.js';
import { chooseColumns, compareColumns, connectColumns, type Ordering } from '../numbers/masks.js';
import { align, onAxis, unionAxis } from './align.js';
import {
  derivedAttributes,
  isMissing,
  maskAttributes,
  unitlessAttributes,
  type Scalar,
  type SeriesAttributes,
} from './attributes.js';
import type { Axis } from './axis.js';
import { Column } from './column.js';
import { sharedAttributes } from './combine.js';
import { Series } from './series.js';
import { Status } from './status.js';

/** A series, or one value that stands for each of its points. */
export type Pointwise = Series | Scalar;

const isSeries = (operand: Pointwise): operand is Series => operand instanceof Series;

const isNumeric = (operand: Pointwise): boolean =>
  isSeries(operand) ? operand.isNumeric : typeof operand !== 'string';

const numbersOf = (operand: Pointwise): Operand => (isSeries(operand) ? operand.numbers() : Number(operand));

const valueAt = (operand: Pointwise, at: number): Scalar => (isSeries(operand) ? operand.valueAt(at) : operand);

const placed = (operand: Pointwise, axis: Axis): Pointwise => (isSeries(operand) ? onAxis(operand, axis) : operand);

/** The labels on which the series among the operands agree. There must be at least one series. */
function agreedAttributes(operands: readonly Pointwise[], axis: Axis): SeriesAttributes {
  const all = operands.filter(isSeries).map((series) => series.attributesOn(axis));
  const agreed = all.reduce((a, b) => sharedAttributes(a, b, true));
  // Once two disagree, a third must not bring its label back.
  const label = (name: 'currency' | 'units'): string | undefined =>
    new Set(all.flatMap((each) => each[name] ?? [])).size === 1 ? agreed[name] : undefined;
  return { ...derivedAttributes(agreed), currency: label('currency'), units: label('units') };
}

/** Makes a mask from two operands that are aligned as in arithmetic. At least one must be a series. */
function maskOf(
  left: Pointwise,
  right: Pointwise,
  fill: (a: Operand, b: Operand, out: Float64Array) => unknown,
): Series {
  const { axis } = (isSeries(left) ? left : right) as Series;
  const aligned =
    isSeries(left) && isSeries(right)
      ? align(left, right)
      : { axis: axis.slice(0, axis.length), left: numbersOf(left), right: numbersOf(right) };
  const out = acquireColumn(aligned.axis.length);
  fill(aligned.left, aligned.right, out);
  return new Series(aligned.axis, Column.of(out), maskAttributes(agreedAttributes([left, right], aligned.axis).zone));
}

export const compareSeries = (operator: Ordering, left: Series | number, right: Series | number): Series =>
  maskOf(left, right, (a, b, out) => compareColumns(operator, a, b, out));

export const connectMasks = (operator: 'and' | 'or', left: Pointwise, right: Pointwise): Series =>
  maskOf(left, right, (a, b, out) => connectColumns(operator, a, b, out));

export const negateMask = (mask: Series): Series => equalSeries(mask, false);

/** Unlike the other comparisons, this also takes strings. */
export function equalSeries(left: Pointwise, right: Pointwise): Series {
  const isPlain = (operand: Pointwise): boolean => isNumeric(operand) || (isSeries(operand) && operand.holdsBooleans);
  if (isPlain(left) && isPlain(right)) return maskOf(left, right, (a, b, out) => compareColumns('==', a, b, out));
  const blanked = (operand: Pointwise): Pointwise =>
    isSeries(operand)
      ? operand.withNumbers(new Float64Array(operand.length), derivedAttributes(operand.attributes))
      : 0;
  const mask = equalSeries(blanked(left), blanked(right));
  const [a, b] = [placed(left, mask.axis), placed(right, mask.axis)];
  for (let at = 0; at < mask.length; at++) {
    const [x, y] = [valueAt(a, at), valueAt(b, at)];
    mask.store(at, isMissing(x) || isMissing(y) ? NaN : x === y, Status.NONE);
  }
  return mask;
}

/** Whether the operands can give nothing but true, false and the missing value. */
const giveBooleans = (operands: readonly Pointwise[]): boolean =>
  operands.some((each) => (isSeries(each) ? each.isMask : typeof each === 'boolean')) &&
  operands.every((each) => (isSeries(each) ? each.isMask : typeof each === 'boolean' || isMissing(each)));

const areBare = (operands: readonly Pointwise[]): boolean =>
  operands.every((each) => (isSeries(each) ? each.isBare : typeof each !== 'string'));

/** The slow way, for text and statuses: copies each observation from the operand that `pick` gives for its position. */
function picked(axis: Axis, attributes: SeriesAttributes, pick: (at: number) => Pointwise): Series {
  const result = new Series(axis, Column.blank(axis.length), attributes);
  for (let at = 0; at < axis.length; at++) {
    const source = pick(at);
    if (isSeries(source))
      result.store(at, source.isMask ? Number(source.valueAt(at)) : source.valueAt(at), source.statusAt(at));
    else result.store(at, source, Status.NONE);
  }
  return result;
}

function choose(mask: Series, branches: readonly [Pointwise, Pointwise], attributes: SeriesAttributes): Series {
  const axis = mask.axis.slice(0, mask.length);
  const [a, b] = [placed(branches[0], axis), placed(branches[1], axis)];
  const bits = mask.numbers();
  if (!areBare([a, b])) return picked(axis, attributes, (at) => (bits[at] === 1 ? a : bits[at] === 0 ? b : NaN));
  const numbers = chooseColumns(bits, numbersOf(a), numbersOf(b), acquireColumn(axis.length));
  return new Series(axis, Column.of(numbers), attributes);
}

/** At each point of a mask, one operand or the other. The result is missing where the mask or the chosen operand is. */
export function chooseByMask(mask: Series, whenTrue: Pointwise, whenFalse: Pointwise): Series {
  const branches = [whenTrue, whenFalse] as const;
  const labels = branches.some(isSeries) ? agreedAttributes(branches, mask.axis) : unitlessAttributes(mask.attributes);
  const { zone } = sharedAttributes(labels, mask.attributes, true);
  return choose(mask, branches, giveBooleans(branches) ? maskAttributes(zone) : { ...labels, zone });
}

/** The series with gaps wherever the mask is not true. */
export function filterByMask(series: Series, mask: Series): Series {
  const { attributes } = series;
  return choose(onAxis(mask, series.axis), [series, NaN], {
    ...derivedAttributes(attributes),
    dataType: attributes.dataType,
  });
}

/** At each point of any of the series, the first operand that is not missing. At least one must be a series. */
export function coalesceSeries(operands: readonly Pointwise[]): Series {
  const union = operands
    .filter(isSeries)
    .map(({ axis }) => axis)
    .reduce(unionAxis);
  const axis = union.slice(0, union.length);
  const labels = agreedAttributes(operands, axis);
  const attributes = giveBooleans(operands) ? maskAttributes(labels.zone) : labels;
  const all = operands.map((each) => placed(each, axis));
  if (!areBare(all)) return picked(axis, attributes, (at) => all.find((each) => !isMissing(valueAt(each, at))) ?? NaN);
  const out = acquireColumn(axis.length).fill(NaN);
  for (const numbers of all.map(numbersOf)) {
    for (let at = 0; at < out.length; at++)
      if (Number.isNaN(out[at])) out[at] = typeof numbers === 'number' ? numbers : (numbers[at] as number);
  }
  return new Series(axis, Column.of(out), attributes);
}
