import { LOST_PARAMETER, lostParameter } from '@odsl/runtime/semantics';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { reportOfTrap, type Reports, type Rule } from '../flow/rule.js';

const inspect = (node: ast.Assignment | ast.Call, { frame }: Flow): Reports =>
  frame.owner && !frame.caller ? reportOfTrap(lostParameter(node), node) : undefined;

export const LOST_PARAMETER_RULE: Rule = {
  kind: LOST_PARAMETER,
  severity: 'warning',
  after: { Assignment: inspect, Call: inspect },
};
