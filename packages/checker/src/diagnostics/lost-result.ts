import { LOST_RESULT, lostResult } from '@odsl/runtime/semantics';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { reportOfTrap, type Reports, type Rule } from '../flow/rule.js';

function inspect(node: ast.Call | ast.Name, flow: Flow): Reports {
  if (node.$containerProperty !== 'statements' && node.$containerProperty !== 'otherwise') return undefined;
  const { functions, methods, isIncomplete } = flow.program;
  const definesFunction = (name: string): boolean => functions.has(name) || methods.has(name) || isIncomplete;
  return reportOfTrap(lostResult(node, { textOf: (part) => flow.textOf(part), definesFunction }), node);
}

export const LOST_RESULT_RULE: Rule = {
  kind: LOST_RESULT,
  severity: 'warning',
  after: { Call: inspect, Name: inspect },
};
