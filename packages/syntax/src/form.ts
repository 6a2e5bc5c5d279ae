import { syntaxProblem, type SyntaxProblem } from './problems.js';
import { spanOf, walk, type AstNode } from './tree.js';

/** Checks the rules that the grammar cannot state: no repeated parameter or key, and a valid target for `=`. */
export function checkForm(tree: AstNode): SyntaxProblem[] {
  const problems: SyntaxProblem[] = [];

  function refuseRepeats<Node extends AstNode>(nodes: readonly Node[], nameOf: (node: Node) => string): void {
    const seen = new Set<string>();
    for (const node of nodes) {
      const name = nameOf(node);
      const message = `The name \`${name}\` is given twice`;
      if (seen.has(name)) problems.push(syntaxProblem('repeatedName', spanOf(node), message, 'Rename or remove one.'));
      seen.add(name);
    }
  }

  walk(tree, (node) => {
    if (node.$type === 'FunctionDefinition' || node.$type === 'Method') {
      refuseRepeats(node.parameters, (parameter) => parameter.name);
    } else if (node.$type === 'ObjectLiteral') {
      refuseRepeats(node.entries, (entry) => entry.key);
    } else if (node.$type === 'Assignment' && !['Name', 'Member', 'Index'].includes(node.target.$type)) {
      const message = 'Only a variable, a property or an element can be assigned to';
      problems.push(syntaxProblem('badTarget', spanOf(node.target), message, 'To compare, write `==`.'));
    }
    return true;
  });
  return problems;
}
