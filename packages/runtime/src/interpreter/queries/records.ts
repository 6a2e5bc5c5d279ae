import { Moment } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import type { ObjectValue } from '../../values/object.js';
import { Documents } from './documents.js';
import { documentOf, type Datum } from './pipeline/data.js';
import { runStages } from './pipeline/index.js';

/** A MongoDB query as JSON, which may also hold dates. */
export type Query = Readonly<Record<string, unknown>>;

function datumOf(json: unknown): Datum {
  if (typeof json !== 'object' || json === null || json instanceof Moment) return json as Datum;
  if (Array.isArray(json)) return json.map(datumOf);
  return new Map(Object.entries(json).map(([name, part]) => [name, datumOf(part)]));
}

/** The objects that match all the queries, sorted by the fields in `order`. */
export function selectRecords(
  records: readonly ObjectValue[],
  queries: readonly Query[],
  order: readonly (readonly [field: string, direction: number])[],
  context: Context,
): ObjectValue[] {
  const written = JSON.stringify([queries, order], (_, part: unknown) =>
    typeof part === 'bigint' || part instanceof Moment ? 0 : part,
  );
  const documents = new Documents(new Set(written.match(/[\p{L}\d_]+/gu)), context);
  const byDocument = new Map(records.map((record) => [documents.ofRecord(record), record]));
  const stages = [
    ...queries.map(($match) => datumOf({ $match })),
    ...(order.length > 0 ? [documentOf({ $sort: new Map(order) })] : []),
  ];
  return runStages(stages, [...byDocument.keys()], context, () => []).map(
    (each) => byDocument.get(each) as ObjectValue,
  );
}
