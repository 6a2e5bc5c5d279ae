import type { Moment } from '@odsl/model';
import { checkListLength } from '../../../../values/list.js';
import { asArray, asDate, asDocument, asNumber, asText, asWhole, expected, Misuse, partsOf } from '../arguments.js';
import { documentOf, groupBy, isAbsent, isArray, memberTest, order, type Datum, type Document } from '../data.js';
import { addUnits } from '../operators/dates.js';
import { readPath, withPath } from '../paths.js';
import { sortBy } from '../sorting.js';
import type { Stage, Stages } from './stage.js';

/**
 * The values at whole steps from `first` up to and including `last`. Each is computed from `first`, so that neither a
 * rounding error nor a short month affects later values.
 */
function stepsFrom(first: Datum, last: Datum, step: Datum, unit: Datum): Datum[] {
  if (asNumber(step) <= 0) expected('a step above 0', step);
  const valueAt = (count: number): Moment | number =>
    unit === undefined
      ? Number((asNumber(first) + count * asNumber(step)).toPrecision(15))
      : addUnits(asDate(first), unit, count * asWhole(step));
  (unit === undefined ? asNumber : asDate)(last);
  const values: Datum[] = [first];
  for (let value; order((value = valueAt(values.length)), last) <= 0; values.push(value))
    checkListLength(values.length);
  return values;
}

/** Adds a document for each step of a field that is missing from a partition. An explicit upper bound is exclusive. */
const densify: Stage = (input, spec, { environment: { context } }) => {
  const { field, range, partitionByFields = [] } = partsOf(spec, ['field', 'range', 'partitionByFields?']);
  const { step, unit, bounds } = partsOf(range, ['step', 'unit?', 'bounds']);
  if (
    isArray(bounds)
      ? bounds.length !== 2 || order(bounds[0], bounds[1]) >= 0
      : bounds !== 'full' && bounds !== 'partition'
  )
    throw new Misuse('takes "full", "partition" or a lower and an upper bound');
  const [path, partitionPaths] = [asText(field), asArray(partitionByFields).map(asText)];
  const valueOf = (document: Document | undefined): Datum => readPath(document, path, context);
  const byField = documentOf({ [path]: 1 });
  const placed = sortBy(input, byField, context).filter((document) => !isAbsent(valueOf(document)));
  const partitions = groupBy(placed, (document) => partitionPaths.map((each) => readPath(document, each, context)));
  const added = partitions.flatMap(({ key, items }) => {
    const span = bounds === 'full' ? placed : items;
    const [first, last] = isArray(bounds) ? bounds : [valueOf(span[0]), valueOf(span.at(-1))];
    const blank = partitionPaths.reduce((all, each, at) => withPath(all, each, asArray(key)[at]), documentOf({}));
    const isPresent = memberTest(items.map(valueOf));
    return stepsFrom(first, last, step, unit)
      .filter((value) => !isPresent(value) && !(isArray(bounds) && order(value, last) === 0))
      .map((value) => withPath(blank, path, value));
  });
  return sortBy([...input, ...added], byField, context);
};

const fill: Stage = (input, spec, { environment }) => {
  const { output } = partsOf(spec, ['output', 'sortBy?', 'partitionBy?', 'partitionByFields?']);
  const fields = Array.from(asDocument(output), ([path, how]) => {
    if (asDocument(how).has('method'))
      throw new Misuse('runs with a value, but not with a method', 'Make a series, and use fill(series, "linear").');
    return [path, partsOf(how, ['value']).value] as const;
  });
  return input.map((document) =>
    fields
      .filter(([path]) => isAbsent(readPath(document, path, environment.context)))
      .reduce((all, [path, value]) => withPath(all, path, environment.on(document).evaluate(value)), document),
  );
};

export const GAP_STAGES: Stages = { densify, fill };
