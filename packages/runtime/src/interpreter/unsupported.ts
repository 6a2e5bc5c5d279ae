import type { OdslError } from '@odsl/model';
import { spanOf, traitsOf, type AstNode, type Span } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { hosted, notYet } from '../problems.js';
import type { Scope } from './scope.js';

/** The keywords that name a form, at the start of its text. */
const OPENING = /^(api-key|object as|bulk \w+|versioned type|\w+)/;

/** Says why a form that parses does not run. `text` is the whole script. */
export function unsupportedProblem(node: AstNode, text: string): { error: OdslError; span: Span } {
  const { start } = spanOf(node);
  const opening = OPENING.exec(text.slice(start, start + 40))?.[0] ?? '';
  const isHosted = node.$type === 'Run' || traitsOf(node)?.support === 'hosted';
  return {
    error: (isHosted ? hosted : notYet)(`\`${opening}\``),
    span: { start, end: start + opening.length },
  };
}

/** Compiles a form that is not supported. It fails only when the script reaches it. */
export function compileUnsupported(node: AstNode, { source }: Scope): () => never {
  return () => {
    const { error, span } = unsupportedProblem(node, source.text);
    throw new Failure(error, { source, span });
  };
}
