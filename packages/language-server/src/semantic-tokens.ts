import { embeddedExpression, type Unit } from '@odsl/checker';
import { FUNCTIONS } from '@odsl/runtime/library';
import { scan, spanOf, spanOfWord, walk, type ast, type AstNode, type Span } from '@odsl/syntax';
import { SemanticTokensBuilder, type SemanticTokens } from 'vscode-languageserver';
import { positionOf } from './positions.js';
import type { Workspace } from './workspace.js';

const TYPES = [
  'keyword',
  'variable',
  'parameter',
  'function',
  'method',
  'property',
  'class',
  'struct',
  'namespace',
  'string',
  'number',
  'operator',
  'comment',
] as const;
export const TOKEN_LEGEND = { tokenTypes: [...TYPES], tokenModifiers: ['declaration', 'defaultLibrary'] };
const [DECLARATION, BUILT_IN] = [1, 2];

type Colour = readonly [type: (typeof TYPES)[number], modifiers?: number];

const TERMINALS: Partial<Record<string, Colour[0]>> = {
  STRING: 'string',
  NUMBER: 'number',
  DURATION: 'number',
  LINE_COMMENT: 'comment',
  BLOCK_COMMENT: 'comment',
};

/**
 * Nearly any keyword is also a valid name, so a word is coloured as a keyword only if the tree does not use it as a
 * name.
 */
export function semanticTokens(workspace: Workspace, unit: Unit): SemanticTokens {
  const { source } = unit;
  const { text } = source;
  const { occurrences, program } = workspace.checked(unit);
  const names = new Map<number, Colour>();
  const expressions = new Map<number, ast.StringLiteral>();
  const collectNames = (root: AstNode, code: string, place: (span: Span) => Span): void => {
    walk(root, (node) => {
      const isCalled = node.$containerProperty === 'callee';
      if (node.$type === 'Name')
        names.set(place(spanOf(node)).start, [
          root !== unit.tree && /^(vt|et|value|BASE)$/.test(node.name) ? 'keyword' : 'variable',
        ]);
      if (node.$type === 'Member' && node.name)
        names.set(place(spanOfWord(node, code)).start, [isCalled ? 'method' : 'property']);
      if (node.$type === 'ObjectEntry' || node.$type === 'TypeProperty')
        names.set(place(spanOf(node)).start, ['property']);
      if (node.$type === 'ActiveVariable' && node.service)
        names.set(place(spanOfWord(node, code)).start, ['namespace']);
      const embedded =
        node.$type === 'StringLiteral' && root === unit.tree ? embeddedExpression(node, text) : undefined;
      if (embedded && node.$type === 'StringLiteral') {
        expressions.set(spanOf(node).start, node);
        collectNames(embedded.tree, node.value, (span) => embedded.place(span));
      }
      return true;
    });
  };
  collectNames(unit.tree, text, (span) => span);
  for (const { name, kind, role, owner, span } of occurrences) {
    const isBuiltIn = kind === 'function' && FUNCTIONS.has(name) && !program.functions.has(name);
    const isParameter = typeof owner === 'object' && owner.parameters.some((each) => each.name === name);
    const type =
      kind === 'function'
        ? isBuiltIn && /^[A-Z]/.test(name)
          ? 'class'
          : 'function'
        : kind === 'variable'
          ? isParameter
            ? 'parameter'
            : 'variable'
          : 'struct';
    names.set(span.start, [type, (role === 'definition' ? DECLARATION : 0) | (isBuiltIn ? BUILT_IN : 0)]);
  }

  const builder = new SemanticTokensBuilder();
  const push = ({ start, end }: Span, [type, modifiers = 0]: Colour): void => {
    for (const { 0: part, index } of text.slice(start, end).matchAll(/[^\r\n]+/g)) {
      const { line, character } = positionOf(source, start + index);
      builder.push(line, character, part.length, TYPES.indexOf(type), modifiers);
    }
  };
  const colour = (span: Span, terminal: string): void => {
    const plain =
      TERMINALS[terminal] ??
      (terminal === 'ID'
        ? 'variable'
        : /^\w/.test(terminal) && terminal !== 'ASSIGN'
          ? 'keyword'
          : /^[(){}[\],.]$/.test(terminal)
            ? undefined
            : 'operator');
    const found = (terminal === 'STRING' ? undefined : names.get(span.start)) ?? (plain && ([plain] as const));
    if (found) push(span, found);
  };
  for (const token of scan(text)) {
    const { start, end } = token;
    if (!expressions.has(start) || end - start < 2) {
      colour(token, token.type);
      continue;
    }
    push({ start, end: start + 1 }, ['string']);
    for (const inner of scan(text.slice(start + 1, end - 1)))
      colour({ start: start + 1 + inner.start, end: start + 1 + inner.end }, inner.type);
    push({ start: end - 1, end }, ['string']);
  }
  return { data: builder.build().data };
}
