import type { AstNode } from 'langium';
import type * as ast from './generated/ast.js';
import type { Span } from './problems.js';

export type { AstNode };

/** Any node of the tree, told apart by `$type`. */
export type SyntaxNode = ast.OdslAstType[keyof ast.OdslAstType];

export function spanOf(node: AstNode): Span {
  // All the `Binary` nodes of a chain such as `a + b + c` share one extent, so use their outermost operands instead.
  let [first, last] = [node, node];
  while (first.$type === 'Binary') first = (first as ast.Binary).left;
  while (last.$type === 'Binary') last = (last as ast.Binary).right;
  return { start: Math.max(0, first.$cstNode?.offset ?? 0), end: last.$cstNode?.end ?? 0 };
}

/** The span of the word that a node is about: a member's name, a service or an option. `text` is the whole script. */
export function spanOfWord(node: ast.Member | ast.ActiveVariable | ast.Setting, text: string): Span {
  const { start, end } = spanOf(node);
  if (node.$type === 'Member') return { start: end - node.name.length, end };
  const [opening, word] = node.$type === 'Setting' ? ['set', node.option] : ['${', node.service];
  const at = text.indexOf(word, start + opening.length);
  return { start: at, end: at + word.length };
}

const DOLLAR = 0x24;
const isLeaf = (type: string): boolean => type === 'Name' || type === 'StringLiteral' || type === 'NumberLiteral';

/** Visits a node and all below it, in the order of the text. A visitor that returns `false` skips a node's children. */
export function walk(root: AstNode, visit: (node: SyntaxNode) => boolean | undefined): void {
  const pending = [root];
  for (let node = pending.pop(); node; node = pending.pop()) {
    // Most nodes are names and literals, and listing a node's keys is most of the cost of a walk.
    if (visit(node as SyntaxNode) === false || isLeaf(node.$type)) continue;
    const first = pending.length;
    for (const key in node) {
      if (key.charCodeAt(0) === DOLLAR) continue;
      const value = node[key as keyof AstNode] as unknown;
      if (typeof value !== 'object') continue;
      if (Array.isArray(value)) for (const child of value as AstNode[]) pending.push(child);
      else pending.push(value as AstNode);
    }
    // Reverse the children, so that the first is popped first.
    for (let [low, high] = [first, pending.length - 1]; low < high; low++, high--) {
      const child = pending[low] as AstNode;
      pending[low] = pending[high] as AstNode;
      pending[high] = child;
    }
  }
}
