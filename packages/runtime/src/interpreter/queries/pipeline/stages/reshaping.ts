import { asDocument, asText, expected, Misuse, partsOf } from '../arguments.js';
import { documentOf, isAbsent, isArray, isDocument, itemsOf, type Datum, type Document } from '../data.js';
import { operatorIn, type Environment } from '../environment.js';
import { onlyPaths, readPath, withPath } from '../paths.js';
import type { Stage, Stages } from './stage.js';

type Field = readonly [path: string, spec: Datum];

/** Flattens a nested specification into paths: `{a: {b: 1}}` refers to the field `a.b`. */
const fieldsOf = (spec: Document, prefix = ''): Field[] =>
  [...spec].flatMap(([name, part]): Field[] =>
    isDocument(part) && part.size > 0 && operatorIn(part) === undefined
      ? fieldsOf(part, `${prefix}${name}.`)
      : [[prefix + name, part]],
  );

const withFields = (base: Document, fields: readonly Field[], environment: Environment): Document =>
  fields.reduce((all, [path, spec]) => withPath(all, path, environment.evaluate(spec)), base);

const without = (document: Document, paths: readonly string[]): Document =>
  paths.reduce((all, path) => withPath(all, path, undefined), document);

const addFields: Stage = (input, spec, { environment }) => {
  const fields = [...asDocument(spec)];
  return input.map((document) => withFields(document, fields, environment.on(document)));
};

/** `{tags: {$slice: 2}}` names no list, and so slices the field itself. */
function expandSliceShorthand([path, spec]: Field): Field {
  const counts = isDocument(spec) ? itemsOf(spec.get('$slice')) : [];
  const isOwn = counts.length > 0 && counts.every((count) => typeof count === 'number');
  return [path, isOwn ? documentOf({ $slice: [`$${path}`, ...counts] }) : spec];
}

/** A number or a boolean keeps or drops a field, and anything else computes it. `_id` is kept unless it is dropped. */
const project: Stage = (input, spec, { environment }) => {
  const fields = fieldsOf(asDocument(spec)).map(expandSliceShorthand);
  const isFlag = ([, given]: Field): boolean => typeof given === 'number' || typeof given === 'boolean';
  const computed = fields.filter((field) => !isFlag(field));
  const [kept = [], dropped = []] = [true, false].map((keeps) =>
    fields.flatMap((field) => (isFlag(field) && Boolean(field[1]) === keeps ? field[0] : [])),
  );
  if (dropped.some((path) => path !== '_id') || kept.length + computed.length === 0) {
    if (computed.length > 0 || kept.some((path) => path !== '_id'))
      throw new Misuse(
        'cannot both keep fields and leave them out',
        'Name only those to keep. Only _id may be left out too.',
      );
    return input.map((document) => without(document, dropped));
  }
  const paths = dropped.length > 0 ? kept : ['_id', ...kept];
  return input.map((document) => withFields(onlyPaths(document, paths), computed, environment.on(document)));
};

const replaceWith: Stage = (input, spec, { environment }) =>
  input.map((document) => asDocument(environment.on(document).evaluate(spec)));

const unwind: Stage = (input, spec, { environment }) => {
  const { path, includeArrayIndex, preserveNullAndEmptyArrays } = isDocument(spec)
    ? partsOf(spec, ['path', 'includeArrayIndex?', 'preserveNullAndEmptyArrays?'])
    : { path: spec };
  if (!asText(path).startsWith('$')) expected('a field', path, 'Write unwind "$name".');
  const field = asText(path).slice(1);
  const numbered = (document: Document, index: number | null): Document =>
    includeArrayIndex === undefined ? document : withPath(document, asText(includeArrayIndex), index);
  return input.flatMap((document) => {
    const value = readPath(document, field, environment.context);
    if (isArray(value) && value.length > 0)
      return value.map((item, at) => numbered(withPath(document, field, item), at));
    if (preserveNullAndEmptyArrays !== true && (isArray(value) || isAbsent(value))) return [];
    return [numbered(isArray(value) ? without(document, [field]) : document, null)];
  });
};

const redact: Stage = (input, spec, { environment }) => {
  const inner = (part: Datum): Datum =>
    isArray(part) ? part.map(inner).filter((item) => item !== undefined) : isDocument(part) ? redacted(part) : part;
  const redacted = (document: Document): Document | undefined => {
    const action = environment.on(document).evaluate(spec);
    if (action === '$$KEEP') return document;
    if (action === '$$PRUNE') return undefined;
    if (action !== '$$DESCEND') expected('$$KEEP, $$PRUNE or $$DESCEND', action);
    return new Map(
      Array.from(document, ([name, part]) => [name, inner(part)] as const).filter(([, part]) => part !== undefined),
    );
  };
  return input.flatMap((document) => redacted(document) ?? []);
};

export const RESHAPING_STAGES: Stages = {
  addFields,
  set: addFields,
  project,
  replaceWith,
  unwind,
  redact,
  unset: (input, spec) => input.map((document) => without(document, itemsOf(spec).map(asText))),
  replaceRoot: (input, spec, context) => replaceWith(input, partsOf(spec, ['newRoot']).newRoot, context),
};
