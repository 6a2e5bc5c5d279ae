import type { IToken } from 'chevrotain';
import { SYNTAX_LIMITS, syntaxProblem, type Span, type SyntaxProblem } from '../problems.js';
import { isCloser, isOpener, isOperator, tokenSpan, typeOf } from '../tokens.js';
import type { NestedLine } from './blocks.js';

/** What the expression inside one bracket has used so far. A comma starts a new one. */
interface Usage {
  operators: number;
  /** The most operators in any earlier expression of this bracket. */
  mostOperators: number;
  /** Members, calls and indexes in a row. */
  suffixes: number;
}

const emptyUsage = (): Usage => ({ operators: 0, mostOperators: 0, suffixes: 0 });

function tooDeep(span: Span): SyntaxProblem {
  const message = `Blocks and brackets nest more than ${SYNTAX_LIMITS.nesting} levels deep here`;
  return syntaxProblem('tooDeep', span, message, 'Move the inner part into a variable or a function.');
}

function tooLong(span: Span): SyntaxProblem {
  const message = `This expression has more than ${SYNTAX_LIMITS.operators.toLocaleString('en')} operators`;
  return syntaxProblem('tooLong', span, message, 'Split it over several assignments, or use a loop.');
}

/** Checks the limits on nesting and operators before parsing, so that the parser's recursion is bounded. */
export function exceededLimit({ line, depth }: NestedLine): SyntaxProblem | undefined {
  const outer: Usage[] = [];
  let usage = emptyUsage();
  let previous: IToken | undefined;
  for (const token of line) {
    const type = typeOf(token);
    if (type === '.' || type === '@' || isOpener(token)) usage.suffixes++;
    if (isOpener(token)) {
      outer.push(usage);
      usage = emptyUsage();
    } else if (isCloser(token)) {
      const inner = Math.max(usage.operators, usage.mostOperators);
      usage = outer.pop() ?? emptyUsage();
      usage.operators += inner;
    } else if (type === ',') {
      usage.mostOperators = Math.max(usage.operators, usage.mostOperators);
      usage.operators = usage.suffixes = 0;
    } else if (isOperator(token) || type === '!' || type === 'not') {
      if (type !== 'ASSIGN' && type !== ':' && typeOf(previous) !== '.') usage.operators++;
      usage.suffixes = 0;
    }
    if (depth + outer.length > SYNTAX_LIMITS.nesting) return tooDeep(tokenSpan(token));
    if (Math.max(usage.operators, usage.suffixes) > SYNTAX_LIMITS.operators) return tooLong(tokenSpan(token));
    previous = token;
  }
  return undefined;
}
