import { idBelow, ItemId } from '@odsl/model';
import type { Context } from '../declarations/context.js';
import type { PropertyHolder } from '../values/object.js';
import type { Value } from '../values/value.js';
import { keyOf, readStore } from './items.js';
import { readObject } from './read.js';

// The fields that the vendor's manual allows in a search of data, in addition to the data's own properties.

export const DATA_FIELDS: readonly string[] = ['_objid', '_dataid', '_type', '_objtype', '_identity'];

/** The `_type` for a stored kind: `Curves` gives `VarCurve`. */
export const dataTypeName = (kind: string): string => `Var${kind.replace(/(?<=Curve|Event)s$/, '')}`;

/** The value of one of `DATA_FIELDS`, or undefined if the record was not read from the store as data. */
export function dataField(record: PropertyHolder, name: string, context: Context): Value | undefined {
  const reference = record.origin?.reference;
  if (reference?.service !== 'data' || !DATA_FIELDS.includes(name)) return undefined;
  const { owner: objectId, name: dataId = '' } = ItemId.parse(reference.id);
  switch (name) {
    case '_objid':
      return objectId;
    case '_dataid':
      return dataId;
    case '_identity':
      return record.property('identity');
    case '_objtype':
      return readObject(objectId, context, undefined, () => false).property('_type');
    default: {
      const item = readStore(context, (view) => view.catalogue.find(keyOf('data', idBelow(objectId, dataId))));
      return item && dataTypeName(item.kind);
    }
  }
}
