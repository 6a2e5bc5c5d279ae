import type { Context } from '../library/declaration.js';
import { problem } from '../problems.js';
import type { ObjectValue } from '../values/object.js';
import { Documents } from './documents.js';
import { runStage, type Document } from './mingo.js';

/** The objects that meet some MongoDB queries, in an order of their fields. They must have different `_id`s. */
export function selectRecords(
  records: readonly ObjectValue[],
  queries: readonly Document[],
  order: Document,
  context: Context,
): ObjectValue[] {
  const stages = [
    ...queries.map(($match) => ({ $match })),
    ...(Object.keys(order).length > 0 ? [{ $sort: order }] : []),
  ];
  const written = JSON.stringify(stages, (_, part: unknown) => (typeof part === 'bigint' ? 0 : part));
  const documents = new Documents(new Set(written.match(/[\p{L}\d_]+/gu)), context);
  const [all, byId] = [
    records.map((record) => documents.ofRecord(record)),
    new Map<unknown, ObjectValue>(records.map((record) => [record.property('_id'), record])),
  ];
  try {
    return stages
      .reduce((input, stage) => runStage(input, stage, () => []), all)
      .map(({ _id }) => byId.get(_id) as ObjectValue);
  } catch (error) {
    throw problem('badStage', (error as Error).message.replace(/\.$/, ''), "It takes what MongoDB's queries do.");
  }
}
