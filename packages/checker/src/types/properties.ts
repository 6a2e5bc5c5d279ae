import { Heading } from '@odsl/runtime/values';
import type { Type } from './type.js';

/** The type of a custom property. A row's column is found whatever its case and spacing, as in a run. */
export function propertyOf({ kind, properties }: Type, name: string): Type | undefined {
  return (
    properties?.get(name) ??
    (kind === 'Row' ? properties?.get(new Heading([...properties.keys()]).resolve(name)) : undefined)
  );
}

/** The name by which a script can read a column after a dot: `deliveryStart` for `Delivery start`. */
export function spellColumn(column: string): string {
  const words = column.match(/[\p{L}\d]+/gu) ?? [];
  if (/^[\p{L}_][\p{L}\d_]*$/u.test(column)) return column;
  return words
    .map((word, at) => (at === 0 ? word.toLowerCase() : word.charAt(0).toUpperCase() + word.slice(1)))
    .join('');
}
