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
  /** Signs and `not`s in a row, and `?`s. Each nests what follows it. */
  prefixes: number;
  choices: number;
  readonly depth: number;
}

const usageAt = (depth: number): Usage => ({
  operators: 0,
  mostOperators: 0,
  suffixes: 0,
  prefixes: 0,
  choices: 0,
  depth,
});

export function tooDeep(span: Span): SyntaxProblem {
  const message = `Blocks and brackets nest more than ${SYNTAX_LIMITS.nesting} levels deep here`;
  return syntaxProblem('tooDeep', span, message, 'Move the inner part into a variable or a function.');
}

function tooLong(span: Span): SyntaxProblem {
  const message = `This expression has more than ${SYNTAX_LIMITS.operators.toLocaleString('en')} operators`;
  return syntaxProblem('tooLong', span, message, 'Split it over several assignments, or use a loop.');
}

/** Checked on tokens, before the parser's recursion could run out of stack. */
export function exceededLimit({ line, depth }: NestedLine): SyntaxProblem | undefined {
  const outer: Usage[] = [];
  let usage = usageAt(depth);
  let previous: IToken | undefined;
  for (const token of line) {
    const type = typeOf(token);
    const isPrefix = ['-', '+', '!', 'not'].includes(type);
    usage.prefixes = isPrefix ? usage.prefixes + 1 : 0;
    if (type === '?') usage.choices++;
    if (type === '.' || type === '@' || isOpener(token)) usage.suffixes++;

    if (isOpener(token)) {
      outer.push(usage);
      usage = usageAt(usage.depth + usage.choices + 1);
    } else if (isCloser(token)) {
      const inner = Math.max(usage.operators, usage.mostOperators);
      usage = outer.pop() ?? usageAt(depth);
      usage.operators += inner;
    } else if (type === ',') {
      usage = { ...usageAt(usage.depth), mostOperators: Math.max(usage.operators, usage.mostOperators) };
    } else if ((isPrefix || isOperator(token)) && type !== 'ASSIGN' && typeOf(previous) !== '.') {
      usage.operators++;
      usage.suffixes = 0;
    }

    const nesting = usage.depth + usage.choices + Math.max(usage.prefixes - 1, 0);
    if (nesting > SYNTAX_LIMITS.nesting) return tooDeep(tokenSpan(token));
    if (Math.max(usage.operators, usage.suffixes) > SYNTAX_LIMITS.operators) return tooLong(tokenSpan(token));
    previous = token;
  }
  return undefined;
}
