import type { OdslError } from '@odsl/model';
import { spanOf, type AstNode } from '@odsl/syntax';
import { Failure } from '../failure.js';
import { hosted, notYet } from '../problems.js';
import type { Scope } from './scope.js';

const HOSTED: ReadonlySet<string> = new Set(['ApiKey', 'Logout', 'Publish', 'Send', 'Trigger', 'Run']);

/** The keywords that name a form, at the start of its text. */
const OPENING = /^(api-key|object as|bulk \w+|versioned type|\w+)/;

/** A form that parses but does not run. It fails when it is reached, and says which of the two reasons holds. */
export function compileUnsupported(node: AstNode, { source }: Scope): () => never {
  return () => {
    const { start } = spanOf(node);
    const opening = OPENING.exec(source.text.slice(start, start + 40))?.[0] ?? '';
    const feature = `\`${opening}\``;
    const error: OdslError = HOSTED.has(node.$type) ? hosted(feature) : notYet(feature);
    throw new Failure(error, { source, span: { start, end: start + opening.length } });
  };
}
