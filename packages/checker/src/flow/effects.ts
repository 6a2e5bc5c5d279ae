import { mayBeDeclared, mayChange } from '@odsl/runtime/semantics';
import { traitsOf, walk, type ast, type AstNode } from '@odsl/syntax';

/** What some statements may do to variables, as far as their text shows. */
export interface Effects {
  /** How often each name is given a new value. In a loop, once counts as twice. */
  readonly assigned: Map<string, number>;
  /** Those of them that may get their first value: `total = total + 1` gives none. */
  readonly introduced: Set<string>;
  /** The names that are written through: by a property, an element, a method or a loop. */
  readonly changed: Set<string>;
}

export const noEffects = (): Effects => ({ assigned: new Map(), introduced: new Set(), changed: new Set() });

/** Whether an expression surely fails if a variable has no value. A line that does not parse may lack any part. */
function needs(node: ast.Expression | undefined, name: string): boolean {
  switch (node?.$type) {
    case 'Name':
      return node.name === name;
    case 'Parenthesized':
      return needs(node.inner, name);
    case 'Signed':
      return needs(node.operand, name);
    case 'Conditional':
      // A bare name may be asked whether it has a value.
      return (node.condition as ast.Expression | undefined)?.$type === 'Binary' && needs(node.condition, name);
    case 'Member':
    case 'Index':
      return needs(node.receiver, name);
    case 'Call':
      return (
        (node.callee.$type === 'Member' && needs(node.callee, name)) || node.arguments.some((each) => needs(each, name))
      );
    case 'Binary':
      return node.operator !== 'and' && node.operator !== 'or' && (needs(node.left, name) || needs(node.right, name));
    default:
      return false;
  }
}

/** The variable at the start of a path of properties, elements and changing methods. */
export function rootOf(node: ast.Expression | undefined): string | undefined {
  let part = node;
  while (part && part.$type !== 'Name') {
    if (part.$type === 'Member' || part.$type === 'Index') part = part.receiver;
    else if (part.$type === 'Call' && part.callee.$type === 'Member') part = part.callee;
    else part = part.$type === 'Parenthesized' ? part.inner : undefined;
  }
  return part?.name;
}

/** `takesByref` says whether a function may take an argument by reference. Functions that are defined here are left out. */
export function effectsOf(
  statements: readonly AstNode[],
  takesByref: (name: string, argument: number) => boolean,
): Effects {
  const effects: Effects = noEffects();
  const loops: ast.For[] = [];
  const write = (node: ast.Expression | undefined, isWhole: boolean): void => {
    const name = rootOf(node);
    if (name === undefined) return;
    if (!isWhole || node?.$type === 'Member' || node?.$type === 'Index') effects.changed.add(name);
    else {
      effects.assigned.set(name, (effects.assigned.get(name) ?? 0) + (isInLoop(node) ? 2 : 1));
      const around = node?.$container;
      if (around?.$type !== 'Assignment' || !needs(around.value, name)) effects.introduced.add(name);
    }
  };
  for (const statement of statements) {
    walk(statement, (node) => {
      if (node.$type === 'Assignment') write(node.target, true);
      if (node.$type === 'For') {
        write(node.variable, true);
        loops.push(node);
      }
      if (node.$type === 'Call') {
        const { callee } = node;
        if (callee.$type === 'Member' && (mayChange(callee.name) || mayBeDeclared(callee.name)))
          write(callee.receiver, false);
        node.arguments.forEach((argument, at) => {
          if (callee.$type !== 'Name' || !takesByref(callee.name, at)) return;
          write(argument, true);
          write(argument, false);
        });
      }
      return node.$type !== 'FunctionDefinition';
    });
  }
  // A write through a loop's variable reaches the list. Inner loops come first, as their lists may be outer variables.
  for (const { variable, items } of loops.reverse())
    if (effects.changed.has(rootOf(variable) ?? '')) write(items, false);
  return effects;
}

function isInLoop(node: AstNode | undefined): boolean {
  for (let outer = node; outer; outer = outer.$container) if (traitsOf(outer)?.block === 'loop') return true;
  return false;
}
