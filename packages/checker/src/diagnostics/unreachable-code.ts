import { isProperStatement, spanOf, type ast } from '@odsl/syntax';
import type { Report, Rule } from '../flow/rule.js';

export const UNREACHABLE_CODE: Rule = {
  kind: { code: 8004, title: 'Hint: a statement can never be reached.', example: 'return\nprint 1' },
  severity: 'hint',
  isUnnecessary: true,
  atEnd({ program: { main, ignoresErrors } }) {
    const reports: Report[] = [];

    /** Reports the code after the first statement that always exits the block. Returns whether any statement does. */
    function blockAlwaysExits(statements: readonly ast.Statement[]): boolean {
      const last = statements.map(statementAlwaysExits).indexOf(true);
      // A function definition is never unreachable: its calls reach it.
      const rest = last < 0 ? [] : statements.slice(last + 1).filter(({ $type }) => $type !== 'FunctionDefinition');
      const [first] = rest;
      if (first) {
        const end = main.source.text.slice(0, spanOf(rest.at(-1) ?? first).end).trimEnd().length;
        const hint = 'A return, throw, break or continue above it always ends the block.';
        reports.push({ span: { start: spanOf(first).start, end }, message: 'This is never reached', hint });
      }
      return last >= 0;
    }

    // Under `on error ignore`, a statement that fails is skipped, and the script goes on.
    function statementAlwaysExits(node: ast.Statement): boolean {
      if (node.$type === 'If') {
        const blocks = [...node.branches.map(({ statements }) => statements), node.otherwise];
        return blocks.map(blockAlwaysExits).every(Boolean) && !ignoresErrors;
      }
      if (isProperStatement(node) && 'statements' in node) blockAlwaysExits(node.statements);
      if (node.$type === 'Jump') return true;
      return node.$type === 'Return' ? !ignoresErrors || !node.value : node.$type === 'Throw' && !ignoresErrors;
    }

    blockAlwaysExits(main.tree.statements);
    return reports;
  },
};
