import { sharesVariables, walk, type ast } from '@odsl/syntax';
import { FUNCTIONS } from '../library/functions.js';

/** A default stack holds this many nested calls with room to spare. */
const SHALLOW_CALLS = 20;

/**
 * Whether a script's calls could nest deeply. Each call takes a dozen frames or more of the engine's stack, so the
 * thousand calls that the language allows need a larger stack than a main thread has.
 */
export function mayNestDeeply(script: ast.Script): boolean {
  const mayCall = (node: ast.Statement): boolean =>
    node.$type === 'Import' || (node.$type === 'Assignment' && node.value.$type === 'TypeDefinition');
  if (script.statements.some(mayCall)) return true;
  const callees = new Map<string, Set<string>>();
  walk(script, (node) => {
    if (node.$type !== 'FunctionDefinition') return node === script || sharesVariables(node);
    const called = callees.get(node.name) ?? new Set<string>();
    callees.set(node.name, called);
    walk(node, (inner) => {
      if (inner.$type === 'Call' && inner.callee.$type === 'Name') called.add(inner.callee.name);
      return true;
    });
    return true;
  });
  const evaluatesText = (name: string): boolean => FUNCTIONS.get(name)?.usesVariables === 'changes';
  if ([...callees.values()].some((called) => [...called].some(evaluatesText))) return true;

  // In each round, keep only the functions that call a kept function. Any that remain start a long chain of calls or
  // reach a cycle.
  let deep = new Set(callees.keys());
  for (let round = 0; round < SHALLOW_CALLS; round++) {
    const kept = deep;
    deep = new Set([...kept].filter((name) => [...(callees.get(name) ?? [])].some((callee) => kept.has(callee))));
  }
  return deep.size > 0;
}
