import { LOST_WRITE, lostWrite } from '@odsl/runtime/semantics';
import { reportOfTrap, type Rule } from '../flow/rule.js';

export const LOST_WRITE_RULE: Rule = {
  kind: LOST_WRITE,
  severity: 'warning',
  after: { Assignment: (node) => reportOfTrap(lostWrite(node), node) },
};
