import { OdslError, quote } from '@odsl/model';
import { parseExpression, type ast } from '@odsl/syntax';
import { outOfStack, RUNTIME_PROBLEMS } from '../problems.js';

/** Parses an expression that a script gives as a string. An error points into that string. */
export function parseEmbedded(text: string): ast.Expression {
  const { tree, problems, isOutOfStack } = parseExpression(text);
  // A runaway recursion gives the same error whether the stack ends in the parser or anywhere else.
  if (isOutOfStack) throw outOfStack();
  const [first] = problems;
  if (!first) return tree;
  throw new OdslError(
    RUNTIME_PROBLEMS.badExpression,
    `In ${quote(text)}: ${first.message}`,
    first.hint,
    first.span,
  ).about(text);
}
