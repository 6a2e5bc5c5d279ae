import type { AstNode } from 'langium';
import { traitsOf } from './statements.js';
import { walk, type SyntaxNode } from './tree.js';

type Parts = { readonly [Type in SyntaxNode['$type']]?: readonly (keyof Extract<SyntaxNode, { $type: Type }>)[] };

const WORDS: Parts = {
  Name: ['name'],
  Member: ['name'],
  FunctionDefinition: ['name'],
  Parameter: ['name'],
  ObjectEntry: ['key'],
  ActiveVariable: ['service'],
  Setting: ['option'],
  StringLiteral: ['value'],
  NumberLiteral: ['text'],
};

/** The table of statements has their required operands. */
const EXPRESSIONS: Parts = {
  Branch: ['condition'],
  TimeSpan: ['amount'],
  Binary: ['left', 'right'],
  Conditional: ['whenTrue', 'whenFalse'],
  Not: ['operand'],
  Signed: ['operand'],
  Index: ['index'],
  Filter: ['condition'],
  Offset: ['span'],
  Parenthesized: ['inner'],
  ObjectEntry: ['value'],
};

/**
 * Fills the gaps in a faulty script's tree, so that its statements and expressions match their TypeScript types. A
 * missing word becomes an empty string, and a missing expression a `Name` with an empty name. The insides of structures
 * such as `aggregate` are left as they are.
 */
export function fillPlaceholders(tree: AstNode): void {
  walk(tree, (node) => {
    const fields = node as unknown as Record<string, unknown>;
    for (const key of WORDS[node.$type] ?? []) fields[key] ??= '';
    for (const key of EXPRESSIONS[node.$type] ?? Object.keys(traitsOf(node)?.needs ?? {})) {
      const end = node.$cstNode?.end ?? 0;
      fields[key] ??= {
        $type: 'Name',
        name: '',
        $container: node,
        $containerProperty: key,
        $cstNode: { offset: end, end },
      };
    }
    return true;
  });
}
