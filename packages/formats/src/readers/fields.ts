import type { Cell, Origin } from '../grid.js';
import type { PathNode } from './outline.js';

/** A column of the table that the records at one path make. */
export interface Field {
  readonly name: string;
  readonly origin: Origin;
  cellAt(record: number): Cell;
}

/** Finds the occurrence of some node that belongs to a record, or gives -1. */
type Locator = (record: number) => number;

/** A description of the data, such as an inline `xs:schema`, is never the data. */
export const isSchema = ({ name }: PathNode): boolean => /^\$?schema$/i.test(name);

/** The occurrence of a node that lies in an occurrence of its parent. The node is not a list. */
function occurrenceIn({ parents }: PathNode, parent: number): number {
  if (parents[parent] === parent) return parent;
  let [low, high] = [0, parents.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((parents[middle] as number) < parent) low = middle + 1;
    else high = middle;
  }
  return parents[low] === parent ? low : -1;
}

/** The occurrence of an enclosing node that each occurrence of `node` lies in. */
export function locatorOf(node: PathNode, enclosing: PathNode): Locator {
  if (node === enclosing || !node.parent) return (record) => record;
  const above = locatorOf(node.parent, enclosing);
  return (record) => above(node.parents[record] as number);
}

/** A node's value, and those below it that are in no list, under dotted names such as `price.bid`. */
function plainFields(node: PathNode, name: string, origin: Origin, locate: Locator, except?: PathNode): Field[] {
  const isAttribute = ({ name: key }: PathNode): number => Number(key.startsWith('@'));
  const below = [...node.children.values()]
    .filter((child) => !child.isList && child !== except && !isSchema(child))
    .sort((a, b) => isAttribute(a) - isAttribute(b))
    .flatMap((child) => {
      const key = isAttribute(child) && !node.children.has(child.name.slice(1)) ? child.name.slice(1) : child.name;
      return plainFields(child, name === '' ? key : `${name}.${key}`, origin, (record) =>
        occurrenceIn(child, locate(record)),
      );
    });
  const own: Field = { name: name || 'content', origin, cellAt: (record) => node.values[locate(record)] ?? '' };
  return node.values.length > 0 || node.children.size === 0 ? [own, ...below] : below;
}

/**
 * The fields of the records at a path. Those of the enclosing records come first, and those of the rest of the document
 * last. Where two have one name, the outer one gets the name of its element before it.
 */
export function fieldsOf(records: PathNode): Field[] {
  const { chain } = records;
  const taken = new Set<string>();
  const outermost = chain.findIndex((node) => node.isList || node === records);
  const groups = chain.map((node, depth) => {
    if (node === records) return plainFields(node, '', 'own', (record) => record);
    const locate = locatorOf(records, node);
    if (depth < outermost) return plainFields(node, '', 'document', locate, chain[depth + 1]);
    return node.isList ? plainFields(node, '', 'parent', locate) : [];
  });
  const named = groups.reduceRight<Field[]>((inner, fields, depth) => {
    const renamed = fields.map((field): Field =>
      taken.has(field.name)
        ? { ...field, name: `${chain[depth]?.name || 'outer'}.${field.name}`, origin: 'document' }
        : field,
    );
    for (const { name } of renamed) taken.add(name);
    return [...renamed, ...inner];
  }, []);
  return [
    ...named.filter(({ origin }) => origin !== 'document'),
    ...named.filter(({ origin }) => origin === 'document').reverse(),
  ];
}
