import { isArithmetic } from '@odsl/model';
import { Source, walk, type ast } from '@odsl/syntax';
import type { Formula } from '../declarations/context.js';
import { parseEmbedded } from '../declarations/embedded-syntax.js';
import { FUNCTIONS } from '../library/functions.js';
import { sealedSession, withEmbeddedErrors } from './embedded.js';
import { compileExpression } from './expressions.js';
import { namesIn } from './filters.js';
import { Importer } from './imports.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';

/** Whether each point of the expression's result depends only on the same point of its inputs. */
function isPointwise(tree: ast.Expression): boolean {
  let result = true;
  walk(tree, (node) => {
    if (node.$type === 'Binary') result &&= isArithmetic(node.operator);
    else if (node.$type === 'Call')
      result &&= node.callee.$type === 'Name' && isPointwiseCall(node.callee.name, node.arguments.length);
    else result &&= ['Name', 'NumberLiteral', 'Signed', 'Parenthesized'].includes(node.$type);
    return result;
  });
  return result;
}

function isPointwiseCall(name: string, count: number): boolean {
  return FUNCTIONS.get(name)?.signatures.some((each) => each.kernel && each.parameters.length === count) ?? false;
}

function importOf(tree: ast.Expression, { functions }: Session): string | undefined {
  let script: string | undefined;
  walk(tree, (node) => {
    if (node.$type === 'Call' && node.callee.$type === 'Name') script ??= functions.get(node.callee.name)?.importedFrom;
    return true;
  });
  return script;
}

/** A saved expression. It sees its inputs, its script's functions and the built-ins, under the default settings. */
export function compileFormula(text: string, script: string | undefined, outer: Session): Formula {
  const tree = parseEmbedded(text);
  const source = new Source('expression', text);
  return {
    names: [...new Set(namesIn(tree).map(({ name }) => name))],
    isPointwise: script === undefined && isPointwise(tree),
    importedFrom: importOf(tree, outer),
    evaluate: (inputs): ReturnType<Formula['evaluate']> => {
      const session = sealedSession(outer);
      if (script !== undefined) new Importer(session, true).load(script);
      for (const [name, value] of inputs) session.globals.store(session.globalSlot(name), value);
      return withEmbeddedErrors(source, () => compileExpression(tree, new Scope(session, source, []))(session.globals));
    },
  };
}
