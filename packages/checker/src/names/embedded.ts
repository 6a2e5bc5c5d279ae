import { MISSING_CHECK } from '@odsl/runtime/semantics';
import { parseExpression, spanOf, type ast, type Span, type SyntaxNode } from '@odsl/syntax';
import { offsetInString } from '../flow/spans.js';
import { contentOfString } from './built-in-calls.js';

/** An expression that a script gives as a string. */
export interface Embedded {
  readonly language: 'lens' | 'formula' | 'check' | 'filter' | 'expression';
  readonly tree: ast.Expression;
  readonly isSound: boolean;
  /** The lens's name, if this is a lens's expression and the name is written literally. */
  readonly lens: string | undefined;
  /** Where a span of the expression lies in the script. */
  place(span: Span): Span;
}

export const writtenName = (node: ast.Expression | undefined): string | undefined =>
  node?.$type === 'Name' ? node.name : node?.$type === 'StringLiteral' ? node.value : undefined;

function languageOf(node: ast.StringLiteral): [Embedded['language'], lens?: string | undefined] | undefined {
  const parent = node.$container as SyntaxNode;
  if (parent.$type === 'CreateLens') return parent.expression === node ? ['lens', writtenName(parent.name)] : undefined;
  if (parent.$type === 'Filter') return ['filter'];
  const content = contentOfString(node);
  if (content === 'lens') {
    const name = parent.$type === 'Call' ? parent.arguments.find(namesNewItem) : undefined;
    return ['lens', writtenName(name)];
  }
  if (content === 'check') return node.value === MISSING_CHECK ? undefined : [content];
  return content === 'formula' || content === 'expression' ? [content] : undefined;
}

const namesNewItem = (node: ast.Expression): boolean =>
  node.$type === 'StringLiteral' && contentOfString(node) === 'new stored name';

/** Parses the expression in a string, if the string is in a position that takes one. `text` is the whole script. */
export function embeddedExpression(node: ast.StringLiteral, text: string): Embedded | undefined {
  const [language, lens] = languageOf(node) ?? [];
  if (!language) return undefined;
  const { tree, problems } = parseExpression(node.value);
  const whole = spanOf(node);
  const isPlain = whole.end - whole.start === node.value.length + 2;
  const toScriptOffset = (offset: number): number =>
    isPlain ? whole.start + 1 + offset : offsetInString(whole, offset, text);
  return {
    language,
    lens,
    tree,
    isSound: problems.length === 0,
    place: ({ start, end }) => ({ start: toScriptOffset(start), end: toScriptOffset(end) }),
  };
}
