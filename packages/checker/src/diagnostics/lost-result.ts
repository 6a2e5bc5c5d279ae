import { LOST_RESULT, lostResult } from '@odsl/runtime/semantics';
import { reportOfTrap, type Rule } from '../flow/rule.js';

export const LOST_RESULT_RULE: Rule = {
  kind: LOST_RESULT,
  severity: 'warning',
  after: {
    Call(node, flow) {
      if (node.$containerProperty !== 'statements' && node.$containerProperty !== 'otherwise') return undefined;
      const { functions, methods, isIncomplete } = flow.program;
      const definesFunction = (name: string): boolean => functions.has(name) || methods.has(name) || isIncomplete;
      return reportOfTrap(lostResult(node, { textOf: (part) => flow.textOf(part), definesFunction }), node);
    },
  },
};
