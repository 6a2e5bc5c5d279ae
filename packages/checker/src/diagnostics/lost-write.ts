import { copyingCallIn, LOST_WRITE } from '@odsl/runtime/semantics';
import { spanOf } from '@odsl/syntax';
import type { Rule } from '../flow/rule.js';

export const LOST_WRITE_RULE: Rule = {
  kind: {
    code: 8005,
    title: 'Warning: an assignment changes the copy that a call gives, which is then lost.',
    example: 'rows = [{price: 1}]\nrows.subList(0, 1)[0].price = 3',
  },
  severity: 'warning',
  after: {
    Assignment({ target }) {
      const copy = copyingCallIn(target);
      return copy && { span: spanOf(copy), ...LOST_WRITE };
    },
  },
};
