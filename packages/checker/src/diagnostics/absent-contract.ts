import { listed, parsePeriodCode } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { CurveValue } from '@odsl/runtime/values';
import { spanOf } from '@odsl/syntax';
import type { Rule } from '../flow/rule.js';
import { isTested } from '../flow/variables.js';

/** A curve gives the missing value for a contract that it lacks, which then spreads through any sum. */
export const ABSENT_CONTRACT: Rule = {
  kind: RUNTIME_PROBLEMS.badIndex,
  severity: 'warning',
  after: {
    Index(node, flow) {
      const [{ value: curve }, { value: code }] = [flow.lastTypeOf(node.receiver), flow.lastTypeOf(node.index)];
      if (
        !(curve instanceof CurveValue) ||
        typeof code !== 'string' ||
        node.index.$type !== 'StringLiteral' ||
        curve.find(code) ||
        isTested(flow, node)
      )
        return undefined;
      // A text that is no period code at all is a trap of its own.
      if (curve.contracts.length === 0 || flow.sandbox.attempt(() => parsePeriodCode(code)).error || flow.guard)
        return undefined;
      const codes = curve.contracts.slice(0, 12).map(({ tenor }) => tenor.absolute);
      const hint = `It has ${listed(codes, 'and')}${curve.contracts.length > codes.length ? ', and more' : ''}.`;
      return {
        span: spanOf(node.index),
        message: `The curve has no contract ${code}, so this is the missing value`,
        hint,
      };
    },
  },
};
