export type * as ast from './generated/ast.js';
export { parse, parseExpression, scriptTooLarge, type Parsed } from './parse.js';
export { SYNTAX_LIMITS, SYNTAX_PROBLEMS, type Span, type SyntaxProblem } from './problems.js';
export { findRegions, type Region } from './regions.js';
export { Source, type Position } from './source.js';
export { spanOf, spanOfWord, walk, type AstNode, type SyntaxNode } from './tree.js';
export { EntryReader, type Entry } from './entries.js';
export { COMMAND_FORMS, STATEMENT_WORDS } from './wording.js';
