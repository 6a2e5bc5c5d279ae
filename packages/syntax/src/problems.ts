/** The most that one script may hold. Past these, parsing stops with an error instead of exhausting the machine. */
export const SYNTAX_LIMITS = {
  scriptBytes: 5 * 1024 * 1024,
  nesting: 100,
  operators: 1000,
  /** Later syntax errors go unreported. */
  problems: 100,
} as const;

/** Every syntax error. Each `example` is a script that has it. */
export const SYNTAX_PROBLEMS = {
  unexpected: { code: 1001, title: 'Something stands where the grammar does not allow it.', example: 'x = 1 +* 2' },
  badCharacter: { code: 1002, title: 'A character is not part of the language.', example: 'x = 1;' },
  curlyQuotes: { code: 1003, title: 'A string is in curly quotes.', example: 'print “hello”' },
  unclosedText: { code: 1004, title: 'A string or a comment is never closed.', example: 'print "hello' },
  badLiteral: { code: 1005, title: 'A number or a duration is malformed.', example: 'x = 5parsecs' },
  unclosedBracket: { code: 1006, title: 'A bracket is never closed.', example: 'x = (1 + 2' },
  strayBracket: { code: 1007, title: 'A closing bracket has nothing to close.', example: 'x = 1 + 2)' },
  unclosedBlock: { code: 1008, title: 'A block lacks its `end` or `next`.', example: 'for i = 1 to 3\n    print i' },
  strayCloser: { code: 1009, title: 'An `end`, `next`, `else` or `elseif` has no block.', example: 'x = 1\nend' },
  badTarget: { code: 1010, title: 'The left side of `=` cannot be assigned to.', example: 'f(1) = 2' },
  repeatedName: { code: 1011, title: 'A parameter or a key is named twice.', example: 'x = {a: 1, a: 2}' },
  tooLarge: { code: 1020, title: 'The script is larger than 5 MB.' },
  tooDeep: { code: 1021, title: 'Blocks and brackets nest more than 100 levels deep.' },
  tooLong: { code: 1022, title: 'One expression has more than 1,000 operators.' },
} as const;

/** A stretch of source text, in UTF-16 code units. `end` is exclusive. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

/** An edit that would mend a syntax problem. */
export type Repair =
  | { readonly kind: 'replaceWord'; readonly span: Span; readonly word: string }
  | { readonly kind: 'straightenQuotes' }
  | { readonly kind: 'closeBlock'; readonly closer: string };

export interface SyntaxProblem {
  readonly code: number;
  readonly message: string;
  /** What to do about it. */
  readonly hint?: string | undefined;
  readonly span: Span;
  readonly repair?: Repair | undefined;
}

export function syntaxProblem(
  kind: keyof typeof SYNTAX_PROBLEMS,
  span: Span,
  message: string,
  hint?: string,
  repair?: Repair,
): SyntaxProblem {
  return { code: SYNTAX_PROBLEMS[kind].code, message, hint, span, repair };
}
