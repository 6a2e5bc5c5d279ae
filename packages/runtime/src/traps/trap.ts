import { OdslError, type Hint, type ProblemKind, type Series } from '@odsl/model';
import { spanOf, type ast, type AstNode, type Span } from '@odsl/syntax';
import type { Settings } from '../settings.js';
import type { SeriesValue } from '../values/series.js';
import type { Value } from '../values/value.js';

// A trap is code that runs as the docs say, and gives a result that its author did not mean. Each is declared once, in
// a file of this folder. The interpreter looks for it before the operation, and the checker does on what it knows.

/** A quick fix, which replaces `span` with `text`. */
export interface Fix {
  readonly title: string;
  readonly span: Span;
  readonly text: string;
}

/** What a trap has found. */
export interface TrapReport {
  readonly message: string;
  readonly hint: Hint;
  /** What to underline, if not the whole operation. */
  readonly node?: ast.Expression | undefined;
  readonly fixes?: readonly Fix[];
}

/** The operation that a trap looks at, as it is written. */
export interface Operation {
  readonly node: ast.Expression;
  /** In the order of the values. A method's receiver is first. */
  readonly operands: readonly ast.Expression[];
  readonly settings: Settings;
  textOf(node: AstNode): string;
  /** A series operand with its observations. The checker may know only its calendar and labels. */
  withData(operand: SeriesValue): Series | undefined;
}

/**
 * The values of the operands. For the checker, one that it does not know is undefined, but a number is some fraction,
 * and a series or a curve is an empty one.
 */
export type Operands = readonly (Value | undefined)[];

export interface Trap {
  readonly kind: ProblemKind;
  /** This is called in loops, so it must return quickly, and allocate nothing, where the trap plainly does not apply. */
  find(values: Operands, operation: Operation): TrapReport | undefined;
}

export const replacing = (node: AstNode, title: string, text: string): Fix => ({ title, span: spanOf(node), text });

/** A fix that replaces several parts of an operation at once. The parts must be in their written order. */
export function replacingAll(operation: Operation, title: string, parts: readonly (readonly [AstNode, string])[]): Fix {
  const { start } = spanOf(operation.node);
  const text = parts.reduceRight(
    (whole, [part, changed]) =>
      whole.slice(0, spanOf(part).start - start) + changed + whole.slice(spanOf(part).end - start),
    operation.textOf(operation.node),
  );
  return replacing(operation.node, title, text);
}

const TIGHT_NODES: readonly string[] = ['Name', 'Member', 'Index', 'Call', 'Parenthesized'];

/** The text of an expression, in brackets if it needs them before a dot. */
export function asReceiver(node: ast.Expression, operation: Operation): string {
  const isTight = TIGHT_NODES.includes(node.$type) || (node.$type === 'ActiveVariable' && !node.range);
  return isTight ? operation.textOf(node) : `(${operation.textOf(node)})`;
}

/** The text of an expression for a message, or `otherwise` if it is long. */
export function briefly(node: ast.Expression, operation: Operation, otherwise: string): string {
  const text = operation.textOf(node);
  return text.length > 30 || text.includes('\n') ? otherwise : text;
}

export const operandAt = ({ operands, node }: Operation, at: number): ast.Expression => operands[at] ?? node;

/** A number for a message, to six significant digits. */
export const figure = (value: number): string => String(Number(value.toPrecision(6)));

/** A word that was given as an argument, `otherwise` if it was left out, and undefined if it is unknown. */
export const wordAt = (values: Operands, at: number, otherwise: () => string | undefined): string | undefined =>
  at >= values.length ? otherwise() : typeof values[at] === 'string' ? values[at].trim().toLowerCase() : undefined;

/** Operands that the operation will refuse are no trap: the operation itself reports them, in its own words. */
export function findTrap(trap: Trap, values: Operands, operation: Operation): TrapReport | undefined {
  try {
    return trap.find(values, operation);
  } catch (error) {
    if (error instanceof OdslError) return undefined;
    throw error;
  }
}
