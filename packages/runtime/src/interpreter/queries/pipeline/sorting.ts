import type { Context } from '../../../declarations/context.js';
import { asDocument, Misuse } from './arguments.js';
import { isArray, order, type Datum } from './data.js';
import { readPath } from './paths.js';

export function directionOf(given: Datum): 1 | -1 {
  if (given === 1 || given === -1) return given;
  throw new Misuse('goes by asc or desc', 'Write sort price desc, or price=-1.');
}

/** A stable sort. A field that is a list sorts by its least item, or by its greatest when descending. */
export function sortBy<Item extends Datum>(items: readonly Item[], spec: Datum, context: Context): Item[] {
  const fields = Array.from(asDocument(spec), ([path, given]) => ({ path, direction: directionOf(given) }));
  if (fields.length === 0) throw new Misuse('needs a field to go by');
  const keysOf = (item: Item): Datum[] =>
    fields.map(({ path, direction }) => {
      const key = readPath(item, path, context);
      return isArray(key) ? key.toSorted(order).at(direction > 0 ? 0 : -1) : key;
    });
  const compare = (a: readonly Datum[], b: readonly Datum[]): number => {
    for (const [at, { direction }] of fields.entries()) {
      const difference = order(a[at], b[at]);
      if (difference !== 0) return difference * direction;
    }
    return 0;
  };
  return items
    .map((item) => ({ item, keys: keysOf(item) }))
    .sort((a, b) => compare(a.keys, b.keys))
    .map(({ item }) => item);
}
