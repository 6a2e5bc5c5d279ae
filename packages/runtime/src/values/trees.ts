import { isList, type Tree } from '@odsl/formats';
import { checkListLength, ListValue } from './list.js';
import { ObjectValue } from './object.js';
import type { Value } from './value.js';

export function valueOfTree(tree: Tree): Value {
  if (typeof tree !== 'object' || tree === null) return tree;
  if (!isList(tree)) return ObjectValue.of(Object.entries(tree).map(([name, part]) => [name, valueOfTree(part)]));
  checkListLength(tree.length);
  return ListValue.of(tree.map(valueOfTree));
}
