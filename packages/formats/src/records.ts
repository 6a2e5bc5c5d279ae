import { noteAllocation } from '@odsl/model';
import { kindOf } from './cells.js';
import type { Cell, Grid } from './grid.js';
import { isList, type Tree } from './json.js';
import { fileProblem } from './problems.js';

type Branch = { readonly [name: string]: Tree };
type Fields = readonly (readonly [name: string, cell: Cell])[];

const isBranch = (tree: Tree | undefined): tree is Branch => typeof tree === 'object' && tree !== null && !isList(tree);
const isLeaf = (tree: Tree): boolean => typeof tree !== 'object' || tree === null;
const cellOf = (tree: Tree | undefined): Cell =>
  typeof tree === 'bigint'
    ? String(tree)
    : typeof tree === 'object' || tree === undefined || Number.isNaN(tree)
      ? ''
      : tree;

/**
 * Flattens an object's plain values, including nested ones, under dotted names such as `price.bid`. An XML element's
 * text (`content`) goes under the element's own name.
 */
function fieldsOf(branch: Branch, prefix = ''): Fields {
  return Object.entries(branch).flatMap(([key, part]): Fields => {
    if (isBranch(part)) return fieldsOf(part, `${prefix}${key}.`);
    if (isList(part) || (key === 'content' && part === '' && Object.keys(branch).length > 1)) return [];
    return [[key === 'content' && prefix ? prefix.slice(0, -1) : prefix + key, cellOf(part)]];
  });
}

/** Collects the records at each path into `found`. `inherited` are the fields of the enclosing records. */
function collectRecords(tree: Tree, path: string, inherited: Fields, found: Map<string, Fields[]>): void {
  const add = (fields: Fields): void => {
    noteAllocation();
    const records = found.get(path) ?? [];
    found.set(path, records);
    records.push([...inherited, ...fields]);
  };
  if (isList(tree)) {
    for (const item of tree) {
      if (isList(item) && item.every(isLeaf)) add(item.map((part, at) => [`${at + 1}`, cellOf(part)]));
      if (!isBranch(item)) continue;
      const own = fieldsOf(item);
      add(own);
      if (!Object.values(item).every(isLeaf)) collectRecords(item, path, [...inherited, ...own], found);
    }
  } else if (isBranch(tree)) {
    const entries = Object.entries(tree);
    const columns = entries.flatMap(([key, part]) =>
      isList(part) && part.length > 0 && part.every(isLeaf) ? [{ key, part }] : [],
    );
    const isByDate = entries.length > 0 && entries.every(([key]) => kindOf(key) === 'date');
    if (columns.length > 1 && columns.every(({ part }) => part.length === columns[0]?.part.length))
      columns[0]?.part.forEach((_, at) => {
        add(columns.map(({ key, part }) => [key, cellOf(part[at])]));
      });
    for (const [key, part] of entries) {
      if (isByDate) add([['time', key], ...(isBranch(part) ? fieldsOf(part) : [['value', cellOf(part)] as const])]);
      else collectRecords(part, `${path}/${key}`, inherited, found);
    }
  }
}

/** A grid of the longest list of records in JSON or XML: objects, rows, parallel columns, or values keyed by date. */
export function recordGrid(tree: Tree, name: string): Grid {
  const found = new Map<string, Fields[]>();
  collectRecords(tree, '', [], found);
  // A file that holds a single record has no list.
  const [path, records] = [...found].reverse().sort(([, a], [, b]) => b.length - a.length)[0] ?? [
    '',
    isBranch(tree) ? [fieldsOf(tree)] : [],
  ];
  const places = new Map<string, number>();
  for (const fields of records) for (const [key] of fields) places.set(key, places.get(key) ?? places.size);
  if (places.size === 0)
    throw fileProblem(
      'malformed',
      name,
      'It holds no records',
      'It needs a list of objects that each have a time and a value.',
    );
  const hasNames = ![...places.keys()].every((key, at) => key === `${at + 1}`);
  const rowOf = (fields: Fields): Cell[] => {
    const row = new Array<Cell>(places.size).fill('');
    for (const [key, cell] of fields) row[places.get(key) ?? 0] = cell;
    return row;
  };
  return {
    name,
    isContinental: false,
    splitsAtCommas: false,
    ...(hasNames && { startsWithHeader: true as const }),
    notes: found.size > 1 ? [`It read the longest list, at ${path || '/'}.`] : [],
    each: (visit): void => {
      if (!hasNames || visit([...places.keys()], 1))
        records.every((fields, at) => visit(rowOf(fields), at + 1 + Number(hasNames)));
    },
    place: (line) => `${name}, record ${line - Number(hasNames)}`,
  };
}
