import { asArray, asDocument, asNumber, asText, asWhole, expected, Misuse, partsOf } from '../arguments.js';
import { areSame, documentOf, groupBy, isAbsent, kindOf, order, type Datum, type Document } from '../data.js';
import type { Environment } from '../environment.js';
import { sortBy } from '../sorting.js';
import { preferredNumbers } from './preferred-numbers.js';
import type { Stage, Stages } from './stage.js';

const COUNT = documentOf({ count: documentOf({ $sum: 1 }) });

/** The output document for a group: its `_id` and its accumulated fields. */
function summary(id: Datum, members: readonly Document[], fields: Datum, environment: Environment): Document {
  const over = environment.over(members);
  const outputs = [...asDocument(fields ?? COUNT)].filter(([name]) => name !== '_id');
  return new Map([['_id', id], ...outputs.map(([name, spec]) => [name, over.evaluate(spec)] as const)]);
}

const group: Stage = (input, spec, { environment }) => {
  const id = asDocument(spec).get('_id');
  if (id === undefined) throw new Misuse('needs an _id to group by', 'An _id of null makes one group of all.');
  return groupBy(input, (document) => environment.on(document).evaluate(id)).map(({ key, items }) =>
    summary(key, items, spec, environment),
  );
};

/** A bucket includes its lower boundary but not its upper. Empty buckets are output too, except the default bucket. */
const bucket: Stage = (input, spec, { environment }) => {
  const {
    groupBy: by,
    boundaries,
    default: otherwise,
    output,
  } = partsOf(spec, ['groupBy', 'boundaries', 'default?', 'output?']);
  const bounds = asArray(boundaries);
  const kind = kindOf(bounds[0]);
  if (
    bounds.length < 2 ||
    bounds.some((each, at) => at > 0 && (kindOf(each) !== kind || order(bounds[at - 1], each) >= 0))
  )
    throw new Misuse('needs two or more boundaries of one type, in rising order');
  const bucketIndexOf = (key: Datum): number => {
    const place = kindOf(key) === kind ? bounds.findLastIndex((each) => order(each, key) <= 0) : -1;
    return place < 0 ? bounds.length - 1 : place;
  };
  if (!isAbsent(otherwise) && bucketIndexOf(otherwise) < bounds.length - 1)
    throw new Misuse('needs a default that lies outside its boundaries');
  const members = bounds.map((): Document[] => []);
  for (const document of input) {
    const key = environment.on(document).evaluate(by);
    const place = bucketIndexOf(key);
    if (place === bounds.length - 1 && otherwise === undefined)
      expected('values within its boundaries', key, 'Add `default "other"` for the rest.');
    members[place]?.push(document);
  }
  return members.flatMap((documents, at) => {
    const isDefault = at === bounds.length - 1;
    return isDefault && documents.length === 0
      ? []
      : summary(isDefault ? otherwise : bounds[at], documents, output, environment);
  });
};

/**
 * Makes buckets of roughly equal size. Equal keys share a bucket. With a granularity, a bucket also takes every key
 * below its rounded upper boundary.
 */
const bucketAuto: Stage = (input, spec, { environment }) => {
  const {
    groupBy: by,
    buckets,
    granularity,
    output,
  } = partsOf(spec, ['groupBy', 'buckets', 'granularity?', 'output?']);
  const count = asWhole(buckets, 1);
  const rounder = granularity === undefined ? undefined : preferredNumbers(asText(granularity));
  const sorted = input
    .map((document) => ({ document, key: environment.on(document).evaluate(by) ?? null }))
    .sort((a, b) => order(a.key, b.key));
  const keyAt = (at: number): Datum => sorted[at]?.key;
  const size = Math.max(1, Math.round(sorted.length / count));
  const results: Document[] = [];
  let min = rounder && sorted.length > 0 ? rounder.below(asNumber(keyAt(0))) : keyAt(0);
  for (let start = 0, end; start < sorted.length; start = end) {
    end = results.length === count - 1 ? sorted.length : Math.min(start + size, sorted.length);
    while (end < sorted.length && areSame(keyAt(end), keyAt(end - 1))) end++;
    const max = rounder ? rounder.above(asNumber(keyAt(end - 1))) : keyAt(Math.min(end, sorted.length - 1));
    while (end < sorted.length && order(keyAt(end), max) < 0) end++;
    const members = sorted.slice(start, end).map(({ document }) => document);
    results.push(summary(documentOf({ min, max }), members, output, environment));
    min = max;
  }
  return results;
};

export const GROUPING_STAGES: Stages = {
  group,
  bucket,
  bucketAuto,
  sortByCount: (input, spec, context) =>
    sortBy(
      group(input, new Map([['_id', spec], ...COUNT]), context),
      documentOf({ count: -1 }),
      context.environment.context,
    ),
  count: (input, spec) => {
    if (/^\$|\.|^\s*$/.test(asText(spec))) expected('a name for its field', spec, 'Write count total.');
    return [new Map([[asText(spec), input.length]])];
  },
  facet: (input, spec, { run }) => [
    new Map(Array.from(asDocument(spec), ([name, stages]) => [name, run(stages, input)])),
  ],
};
