import { parseExpression, spanOf, type ast, type Span, type SyntaxNode } from '@odsl/syntax';
import { offsetInString } from '../flow/spans.js';

/** An expression that a script gives as a string. */
export interface Embedded {
  readonly language: 'lens' | 'smart' | 'check' | 'filter' | 'script';
  readonly tree: ast.Expression;
  readonly isSound: boolean;
  /** For a lens whose name is written out. */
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
  if (parent.$type === 'Assignment')
    return parent.target.$type === 'Member' && parent.target.name === 'expression' ? ['smart'] : undefined;
  if (parent.$type !== 'Call' || parent.arguments.at(-1) !== node) return undefined;
  const { callee, arguments: args } = parent;
  if (callee.$type === 'Member') return callee.name === 'addCheck' && node.value !== 'missing' ? ['check'] : undefined;
  const name = writtenName(callee);
  if (name === 'Lens')
    return args.length === 3 ? ['lens', args[0]?.$type === 'StringLiteral' ? args[0].value : undefined] : undefined;
  return name === 'SmartTimeSeries' || name === 'SmartCurve' ? ['smart'] : name === 'evaluate' ? ['script'] : undefined;
}

/** The expression in a string, if the string stands where one is expected. `text` is the whole script. */
export function embeddedExpression(node: ast.StringLiteral, text: string): Embedded | undefined {
  const [language, lens] = languageOf(node) ?? [];
  if (!language) return undefined;
  const { tree, problems } = parseExpression(node.value);
  const whole = spanOf(node);
  const isPlain = whole.end - whole.start === node.value.length + 2;
  const moved = (offset: number): number => (isPlain ? whole.start + 1 + offset : offsetInString(whole, offset, text));
  return {
    language,
    lens,
    tree,
    isSound: problems.length === 0,
    place: ({ start, end }) => ({ start: moved(start), end: moved(end) }),
  };
}
