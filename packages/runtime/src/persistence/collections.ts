import { idBelow, isPlainName } from '@odsl/model';
import type { Revision, Transaction } from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { hosted } from '../problems.js';
import { ObjectValue } from '../values/object.js';
import { Decoder } from './decoder.js';
import { checkedName, keyOf, locate, readStore } from './items.js';
import { withTypes } from './types.js';

// A named collection has its own namespace of ids, and stores each object whole, as one document.

export function collectionNamed(name: string): string {
  if (!isPlainName(name)) throw hosted('A connection to MongoDB');
  return checkedName(name, 'the name of a collection');
}

export const documentKey = (collection: string, id: string): ReturnType<typeof keyOf> =>
  keyOf('document', idBelow(collectionNamed(collection), id));

function objectOf(view: Transaction, item: Revision, context: Context): ObjectValue {
  const object = withTypes(new Decoder(context.compileCheck).properties(new ObjectValue(), item.document), context);
  return Object.assign(object, { baseline: context.reads.note(view, item) });
}

export const readDocument = (collection: string, id: string, context: Context): ObjectValue =>
  readStore(context, (view) => objectOf(view, locate(view, documentKey(collection, id)), context));

/** A collection's objects in the order of their ids, which is numeric if every id is a number. */
export function documentsIn(view: Transaction, collection: string, context: Context): ObjectValue[] {
  const all = view.catalogue.list('document', collectionNamed(collection)).map((item) => objectOf(view, item, context));
  const isNumbered = all.every((each) => typeof each.property('_id') === 'number');
  return isNumbered ? all.sort((a, b) => (a.property('_id') as number) - (b.property('_id') as number)) : all;
}
