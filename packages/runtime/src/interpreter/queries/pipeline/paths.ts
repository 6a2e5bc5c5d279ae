import type { Context } from '../../../declarations/context.js';
import { fieldOf } from '../../../library/members.js';
import { isArray, isDocument, type Datum, type Document } from './data.js';

// A path is field names separated by dots, as in `hub.region`.

/** A path through an array of documents gives an array. On a value such as a date it reads a property: `time.hour`. */
export function readPath(start: Datum, path: string, context: Context): Datum {
  const step = (owner: Datum, name: string): Datum => {
    if (isDocument(owner)) return owner.get(name);
    if (!isArray(owner))
      return typeof owner === 'object' && owner !== null ? (fieldOf(owner, name, context) ?? undefined) : undefined;
    if (/^\d+$/.test(name)) return owner[Number(name)];
    if (name === 'size' && !owner.some((item) => isDocument(item) && item.has(name))) return owner.length;
    return owner.map((item) => step(item, name)).filter((item) => item !== undefined);
  };
  return path.includes('.') ? path.split('.').reduce(step, start) : step(start, path);
}

/** A copy with a field set. A path through an array sets it in each item. `undefined` removes the field. */
export function withPath(document: Document, path: string, value: Datum): Document {
  const write = (owner: Datum, [name = '', ...rest]: readonly string[]): Datum => {
    if (isArray(owner)) {
      if (!/^\d+$/.test(name)) return owner.map((item) => write(item, [name, ...rest]));
      return owner.map((item, at) => (at !== Number(name) ? item : rest.length > 0 ? write(item, rest) : value));
    }
    if (!isDocument(owner) && value === undefined) return owner;
    const copy = new Map(isDocument(owner) ? owner : []);
    const inner = rest.length > 0 ? write(copy.get(name), rest) : value;
    if (inner === undefined) copy.delete(name);
    else copy.set(name, inner);
    return copy;
  };
  return write(document, path.split('.')) as Document;
}

/** A copy with only the fields on the given paths. */
export function onlyPaths(document: Document, paths: readonly string[]): Document {
  const pick = (owner: Datum, wanted: readonly string[]): Datum => {
    if (isArray(owner)) return owner.map((item) => pick(item, wanted)).filter((item) => item !== undefined);
    if (!isDocument(owner)) return undefined;
    const kept = new Map<string, Datum>();
    for (const [name, part] of owner) {
      const below = wanted.flatMap((path) => (path.startsWith(`${name}.`) ? path.slice(name.length + 1) : []));
      const value = wanted.includes(name) ? part : below.length > 0 ? pick(part, below) : undefined;
      if (value !== undefined) kept.set(name, value);
    }
    return kept;
  };
  return pick(document, paths) as Document;
}
