import { spanOf, walk, type ast, type AstNode } from '@odsl/syntax';
import { CHECKER_PROBLEMS, type Diagnostic } from './diagnostics.js';
import type { Program } from './program.js';
import type { Occurrence } from './symbols.js';

/** Variables that are assigned but never read. A name that starts with `_` or `#` is taken to be meant so. */
export function unusedVariables(
  { main, units, names }: Program,
  occurrences: readonly Occurrence[],
  exempt: ReadonlySet<string>,
): Diagnostic[] {
  if (['evaluate', 'variable', 'variables'].some((name) => names.has(name))) return [];
  const read = new Map<Occurrence['owner'], Set<string>>([[undefined, new Set()]]);
  const note = (owner: Occurrence['owner'], name: string): void =>
    void read.set(owner, (read.get(owner) ?? new Set<string>()).add(name));
  for (const { kind, role, owner, name } of occurrences) {
    if (kind !== 'stored' && (kind !== 'variable' || role !== 'read')) continue;
    note(owner, name);
    // A local that has no value yet shows the global.
    note(undefined, name);
  }
  for (const { tree } of units.filter((unit) => unit !== main)) {
    walk(tree, (node) => {
      if (node.$type === 'Name') note(undefined, node.name);
      return true;
    });
  }
  return occurrences.flatMap(({ kind, role, owner, name, span, node }): Diagnostic | [] => {
    const isParameter = typeof owner === 'object' && owner.parameters.some((parameter) => parameter.name === name);
    if (
      kind !== 'variable' ||
      role !== 'write' ||
      isParameter ||
      exempt.has(name) ||
      /^[_#]/.test(name) ||
      read.get(owner)?.has(name)
    )
      return [];
    if (node.$containerProperty !== 'target' || !isPlainStatement(node.$container)) return [];
    note(owner, name);
    const hint = 'Remove it, or check the spelling where it is meant to be used.';
    return {
      code: CHECKER_PROBLEMS.unused.code,
      severity: 'hint',
      message: `${name} is never read`,
      hint,
      span,
      fixes: [],
    };
  });
}

/** In a structure such as `object as`, an assignment sets a property. */
function isPlainStatement(node: AstNode | undefined): boolean {
  for (let outer = node?.$container; outer; outer = outer.$container) {
    if (!['Script', 'If', 'Branch', 'For', 'While', 'FunctionDefinition'].includes(outer.$type)) return false;
  }
  return true;
}

/** What follows a `return` or a `throw` in its block. Definitions of functions are reached by their calls. */
export function unreachableCode({ main, ignoresErrors }: Program): Diagnostic[] {
  const found: Diagnostic[] = [];
  const ends = (statements: readonly ast.Statement[]): boolean => {
    const last = statements.map(endsWith).indexOf(true);
    const rest = last < 0 ? [] : statements.slice(last + 1).filter(({ $type }) => $type !== 'FunctionDefinition');
    const [first] = rest;
    if (first) {
      const span = {
        start: spanOf(first).start,
        end: main.source.text.slice(0, spanOf(rest.at(-1) ?? first).end).trimEnd().length,
      };
      found.push({
        code: CHECKER_PROBLEMS.unreachable.code,
        severity: 'hint',
        message: 'This is never reached',
        hint: 'A return or a throw above it always ends the block.',
        span,
        fixes: [],
      });
    }
    return last >= 0;
  };
  const endsWith = (node: ast.Statement): boolean => {
    if (node.$type === 'If')
      return (
        [...node.branches.map(({ statements }) => statements), node.otherwise].map(ends).every(Boolean) &&
        !ignoresErrors
      );
    if (node.$type === 'For' || node.$type === 'While' || node.$type === 'FunctionDefinition') ends(node.statements);
    // Under `on error ignore`, a statement that fails is skipped.
    return node.$type === 'Return' ? !ignoresErrors || !node.value : node.$type === 'Throw' && !ignoresErrors;
  };
  ends(main.tree.statements);
  return found;
}
