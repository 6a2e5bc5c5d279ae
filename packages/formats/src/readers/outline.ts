import { noteAllocation } from '@odsl/model';
import { kindOf } from '../cells.js';
import type { Cell, DataFile } from '../grid.js';
import { textOf } from '../text.js';
import { isList, parseJson, type Tree } from './json.js';
import { localName, scanXml, selectedElements, xmlText } from './xml.js';

// JSON and XML as an outline, which has one node for each path, and holds the values at that path as a column. It takes
// far less memory than a tree, and any list in it can be read as a table.

/** The name of a list that the document only implies: parallel arrays, or the values under keys that are dates. */
export const IMPLIED = '';

export class PathNode {
  readonly children = new Map<string, PathNode>();
  /** For each occurrence of the path, the occurrence of the parent that it lies in. */
  readonly parents: number[] = [];
  /** The value of each occurrence, up to the last that has one. */
  readonly values: Cell[] = [];
  /** The occurrences that the selector found. */
  selected: Set<number> | undefined;
  isList = false;

  /** An XML attribute has `@` before its name. */
  constructor(
    readonly name: string,
    readonly parent?: PathNode,
  ) {}

  get count(): number {
    return this.parent ? this.parents.length : 1;
  }

  /** The nodes from the root down to this one. */
  get chain(): PathNode[] {
    return [...(this.parent?.chain ?? []), this];
  }

  /** Adds an occurrence of a child to this node's latest occurrence. */
  add(name: string, value: Cell = ''): PathNode {
    noteAllocation();
    let child = this.children.get(name);
    if (!child) this.children.set(name, (child = new PathNode(name, this)));
    if (child.parents.at(-1) === this.count - 1) child.isList = true;
    child.parents.push(this.count - 1);
    child.setValue(value);
    return child;
  }

  /** Sets the value of the latest occurrence. */
  setValue(value: Cell): void {
    if (value === '') return;
    while (this.values.length < this.count - 1) this.values.push('');
    this.values.push(value);
  }

  select(): void {
    (this.selected ??= new Set()).add(this.count - 1);
  }
}

/**
 * A test of whether a path ends as a selector does, such as `data/prices`, `$.data.prices[*]` or `series[0].points`. A
 * path is written with a dot before each name, and the index of each item of a list in brackets.
 */
function pathMatcher(selector: string): (path: string) => boolean {
  const steps = selector
    .replace(/^\$|\[\*?\]/g, '')
    .split(/\s*[./>]\s*/)
    .filter(Boolean);
  const source = steps.map((step) => `\\.${step.replace(/\W/g, '\\$&')}(\\[\\d+\\])*`).join('');
  const expression = new RegExp(`${/^\s*[$/](?!\/)/.test(selector) ? '^(\\[\\d+\\])*' : ''}${source}$`);
  return (path) => expression.test(path);
}

export function xmlOutline(file: DataFile, selector: string | undefined): PathNode {
  const text = xmlText(file);
  const isCss = selector !== undefined && /[[*:,#~+]|[^\s>]\s+[^\s>]/.test(selector);
  const elements = isCss ? selectedElements(text, file.name, selector) : undefined;
  const matches = selector !== undefined && !isCss ? pathMatcher(selector) : undefined;
  const root = new PathNode('');
  const texts: string[] = [];
  let [node, count] = [root, 0];
  scanXml(text, file.name, {
    open: (tag, attributes): void => {
      node = node.add(tag);
      texts.push('');
      if (elements?.has(count++) ?? matches?.(node.chain.map(({ name }) => name).join('.'))) node.select();
      for (const key in attributes) if (!/^xmlns(:|$)/.test(key)) node.add(`@${localName(key)}`, attributes[key]);
    },
    text: (part): void => {
      if (texts.length > 0) texts.push(`${texts.pop() ?? ''}${part}`);
    },
    close: (): void => {
      node.setValue(texts.pop()?.trim() ?? '');
      node = node.parent ?? root;
    },
    progress: file.onProgress,
  });
  return root;
}

type Branch = { readonly [name: string]: Tree };

const isLeaf = (tree: Tree): boolean => typeof tree !== 'object' || tree === null;
const isPlainList = (tree: Tree | undefined): tree is readonly Tree[] =>
  isList(tree) && tree.length > 0 && tree.every(isLeaf);
const cellOf = (tree: Tree | undefined): Cell =>
  typeof tree === 'bigint'
    ? String(tree)
    : typeof tree === 'object' || tree === undefined || Number.isNaN(tree)
      ? ''
      : tree;

/** The keys of an object's longest arrays of plain values that have one length, if there are at least two. */
function parallelKeys(branch: Branch, keys: readonly string[]): string[] {
  const lists = keys.filter((key) => isPlainList(branch[key]));
  const lengthOf = (key: string): number => (branch[key] as readonly Tree[]).length;
  const lengths = lists.map(lengthOf).sort((a, b) => b - a);
  const length = lengths.find((each, at) => each === lengths[at + 1]);
  return lists.filter((key) => lengthOf(key) === length);
}

export function jsonOutline(file: DataFile, selector: string | undefined): PathNode {
  const matches = selector === undefined ? undefined : pathMatcher(selector);
  const addItem = (parent: PathNode, name: string): PathNode => Object.assign(parent.add(name), { isList: true });

  /** Fills the latest occurrence of a node with an object, or with a row of plain values. */
  const fill = (node: PathNode, tree: Tree, path: string): void => {
    if (matches?.(path)) node.select();
    if (isList(tree)) tree.forEach((part, at) => node.add(`${at + 1}`, cellOf(part)));
    else if (isLeaf(tree)) node.setValue(cellOf(tree));
    else fillWithObject(node, tree as Branch, path);
  };

  const fillWithObject = (node: PathNode, branch: Branch, path: string): void => {
    const keys = Object.keys(branch);
    const isByDate = keys.length > 0 && keys.every((key) => /\d/.test(key) && kindOf(key) === 'date');
    const parallel = isByDate ? [] : parallelKeys(branch, keys);
    const first = parallel[0] === undefined ? [] : (branch[parallel[0]] as readonly Tree[]);
    first.forEach((_, at) => {
      const record = addItem(node, IMPLIED);
      for (const key of parallel) record.add(key, cellOf((branch[key] as readonly Tree[])[at]));
    });
    for (const key of keys) {
      const [part = null, below] = [branch[key], matches ? `${path}.${key}` : ''];
      if (isByDate) {
        const record = addItem(node, IMPLIED);
        record.add('time', key);
        if (isLeaf(part) || isList(part)) add(record, 'value', part, below);
        else fill(record, part, below);
      } else if (!parallel.includes(key)) add(node, key, part, below);
    }
  };

  const add = (parent: PathNode, name: string, tree: Tree, path: string): void => {
    if (!isList(tree)) fill(parent.add(name), tree, path);
    else
      tree.forEach((item, at) => {
        const below = matches ? `${path}[${at}]` : '';
        if (isList(item) && !item.every(isLeaf)) add(parent, name, item, below);
        else fill(addItem(parent, name), item, below);
        if (at % 4096 === 4095) file.onProgress?.(at / tree.length);
      });
  };

  const root = new PathNode('');
  add(root, IMPLIED, parseJson(textOf(file), file.name), '');
  return root;
}
