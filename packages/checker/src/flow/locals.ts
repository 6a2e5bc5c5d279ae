import { localNames } from '@odsl/runtime/semantics';
import type { ast } from '@odsl/syntax';

const localsByFunction = new WeakMap<ast.FunctionDefinition, ReadonlySet<string>>();

/** A function's parameters and the variables that it assigns, by the same rule as in the interpreter. */
export function localsOf(node: ast.FunctionDefinition): ReadonlySet<string> {
  let locals = localsByFunction.get(node);
  if (!locals) localsByFunction.set(node, (locals = localNames(node)));
  return locals;
}
