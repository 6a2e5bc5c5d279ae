import { isOrdering, isSameMeasure } from '@odsl/runtime/semantics';
import { spanOf } from '@odsl/syntax';
import type { Rule } from '../flow/rule.js';

export const MIXED_MEASURES: Rule = {
  kind: {
    code: 8002,
    title: 'Warning: series in different currencies or units are added, subtracted or compared.',
    example: 'a = TimeSeries("DAILY")\nb = a\na.units = "MWH"\nb.units = "THM"\nprint a - b',
  },
  severity: 'warning',
  after: {
    Binary(node, flow) {
      if (node.operator !== '+' && node.operator !== '-' && !isOrdering(node.operator)) return undefined;
      const [a, b] = [node.left, node.right].map((side) => flow.lastTypeOf(side).specimen?.attributes);
      const clash = (['currency', 'units'] as const)
        .map((label) => ({ label, left: a?.[label], right: b?.[label] }))
        .find(({ label, left, right }) => left && right && !isSameMeasure(label, left, right));
      const verb = node.operator === '+' ? 'added to' : node.operator === '-' ? 'subtracted from' : 'compared with';
      return (
        clash && {
          span: spanOf(node),
          message: `A series in ${clash.right} is ${verb} one in ${clash.left}`,
          hint: 'Nothing is converted. Write x.convert(currency, units) on one of them.',
        }
      );
    },
  },
};
