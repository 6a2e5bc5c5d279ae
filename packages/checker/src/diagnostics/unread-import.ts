import { isImportable } from '@odsl/runtime/semantics';
import { STORE_PROBLEMS } from '@odsl/store';
import { spanOf, type ast } from '@odsl/syntax';
import type { Rule } from '../flow/rule.js';

export const UNREAD_IMPORT: Rule = {
  kind: STORE_PROBLEMS.unknownId,
  severity: 'hint',
  after: {
    Import(node, { program }) {
      const { script } = node as Partial<ast.Import>;
      const id = script?.path.at(-1);
      if (!script || !id || !isImportable(script) || program.imports.get(node)) return undefined;
      return {
        span: spanOf(id),
        message: 'This script cannot be read before the run, so the names of functions are not checked',
        hint: 'It must be beside this one, or saved, by the time that this runs.',
      };
    },
  },
};
