import { mayBeDeclared, mayChange, rootOf } from '@odsl/runtime/semantics';
import { traitsOf, walk, type ast, type AstNode } from '@odsl/syntax';

/** What some statements may do to variables, as far as their text shows. */
export interface Effects {
  /** How many times each name is assigned. An assignment in a loop counts as two. */
  readonly assigned: Map<string, number>;
  /** The assigned names that may get their first value here. `total = total + 1` cannot be a first assignment. */
  readonly introduced: Set<string>;
  /** The names whose values are modified in place: through a property, an element, a method or a loop variable. */
  readonly changed: Set<string>;
}

export const noEffects = (): Effects => ({ assigned: new Map(), introduced: new Set(), changed: new Set() });

/**
 * Whether an expression is certain to fail if the variable `name` has no value. After a syntax error, any part of the
 * node may be missing.
 */
function requiresValue(node: ast.Expression | undefined, name: string): boolean {
  switch (node?.$type) {
    case 'Name':
      return node.name === name;
    case 'Parenthesized':
      return requiresValue(node.inner, name);
    case 'Signed':
      return requiresValue(node.operand, name);
    case 'Conditional':
      // A bare name as a condition only tests whether the variable has a value, so it cannot fail.
      return (node.condition as ast.Expression | undefined)?.$type === 'Binary' && requiresValue(node.condition, name);
    case 'Member':
    case 'Index':
      return requiresValue(node.receiver, name);
    case 'Call':
      return (
        (node.callee.$type === 'Member' && requiresValue(node.callee, name)) ||
        node.arguments.some((each) => requiresValue(each, name))
      );
    case 'Binary':
      return (
        node.operator !== 'and' &&
        node.operator !== 'or' &&
        (requiresValue(node.left, name) || requiresValue(node.right, name))
      );
    default:
      return false;
  }
}

/** `takesByref` says whether a function may take an argument by reference. Function definitions are skipped. */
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
      const parent = node?.$container;
      if (parent?.$type !== 'Assignment' || !requiresValue(parent.value, name)) effects.introduced.add(name);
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
  // A write through a loop variable changes the list. Inner loops come first, as they may iterate over an outer loop's
  // variable.
  for (const { variable, items } of loops.reverse())
    if (effects.changed.has(rootOf(variable) ?? '')) write(items, false);
  return effects;
}

function isInLoop(node: AstNode | undefined): boolean {
  for (let outer = node; outer; outer = outer.$container) if (traitsOf(outer)?.block === 'loop') return true;
  return false;
}
