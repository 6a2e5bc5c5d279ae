import { asArray, asDocument, asText, asWhole, Misuse, partsOf } from '../arguments.js';
import { isAbsent, isDocument, itemsOf, Keys, type Datum, type Document } from '../data.js';
import { readPath, withPath } from '../paths.js';
import { compileQuery } from '../predicates.js';
import type { Stage, StageContext, Stages } from './stage.js';

/** The documents that `from` means: it is the name of a collection, or a list. */
const documentsOf = (from: Datum, { collection }: StageContext): readonly Document[] =>
  typeof from === 'string' ? collection(from) : asArray(from ?? []).map(asDocument);

/** Indexes documents by a field. The result finds those that match any of some values, once each and in input order. */
function indexOn(
  documents: readonly Document[],
  path: Datum,
  { environment }: StageContext,
): (values: readonly Datum[]) => Document[] {
  const [keys, places] = [new Keys(), new Map<string, number[]>()];
  documents.forEach((document, at) => {
    for (const value of itemsOf(readPath(document, asText(path), environment.context))) {
      const key = keys.of(value);
      if (places.get(key)?.push(at) === undefined) places.set(key, [at]);
    }
  });
  return (values) =>
    [...new Set(values.flatMap((value) => places.get(keys.of(value)) ?? []))]
      .sort((a, b) => a - b)
      .map((at) => documents[at] as Document);
}

const lookup: Stage = (input, spec, context) => {
  const parts = partsOf(spec, ['from?', 'localField?', 'foreignField?', 'let?', 'pipeline?', 'as']);
  const { localField, foreignField, pipeline } = parts;
  if ((localField === undefined) !== (foreignField === undefined) || (parts.from ?? pipeline) === undefined)
    throw new Misuse('needs from, and localField with foreignField, or a pipeline');
  const { environment, run } = context;
  const all = documentsOf(parts.from, context);
  const find = foreignField === undefined ? undefined : indexOn(all, foreignField, context);
  return input.map((document) => {
    const joined = find?.(itemsOf(readPath(document, asText(localField), environment.context))) ?? all;
    const inner = environment.with(asDocument(environment.on(document).evaluate(parts.let) ?? new Map()));
    return withPath(document, asText(parts.as), pipeline === undefined ? joined : run(pipeline, joined, inner));
  });
};

const graphLookup: Stage = (input, spec, context) => {
  const parts = partsOf(spec, [
    ...(['from', 'startWith', 'connectFromField', 'connectToField', 'as'] as const),
    ...(['maxDepth?', 'depthField?', 'restrictSearchWithMatch?'] as const),
  ]);
  const { environment } = context;
  const allowed = documentsOf(parts.from, context).filter(compileQuery(parts.restrictSearchWithMatch, environment));
  const find = indexOn(allowed, parts.connectToField, context);
  const deepest = parts.maxDepth === undefined ? Infinity : asWhole(parts.maxDepth, 0);
  return input.map((document) => {
    const depths = new Map<Document, number>();
    let sought = itemsOf(environment.on(document).evaluate(parts.startWith));
    for (let depth = 0; depth <= deepest && sought.length > 0; depth++) {
      const found = find(sought.filter((each) => !isAbsent(each))).filter((each) => !depths.has(each));
      for (const each of found) depths.set(each, depth);
      sought = found.flatMap((each) => itemsOf(readPath(each, asText(parts.connectFromField), environment.context)));
    }
    const reached = Array.from(depths, ([each, depth]) =>
      parts.depthField === undefined ? each : withPath(each, asText(parts.depthField), depth),
    );
    return withPath(document, asText(parts.as), reached);
  });
};

const unionWith: Stage = (input, spec, context) => {
  const { coll, pipeline = [] } = isDocument(spec) ? partsOf(spec, ['coll?', 'pipeline?']) : { coll: spec };
  return [...input, ...context.run(pipeline, documentsOf(coll, context))];
};

export const JOINING_STAGES: Stages = { lookup, graphLookup, unionWith };
