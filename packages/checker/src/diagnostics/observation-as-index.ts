import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { spanOf } from '@odsl/syntax';
import { changeTo } from '../flow/diagnostic.js';
import type { Rule } from '../flow/rule.js';

/** An observation acts as its value, so as an index it is taken for a position. */
export const OBSERVATION_AS_INDEX: Rule = {
  kind: RUNTIME_PROBLEMS.badIndex,
  severity: 'warning',
  after: {
    Index({ receiver, index }, flow) {
      if (!flow.lastTypeOf(receiver).specimen || flow.lastTypeOf(index).kind !== 'TimeValue') return undefined;
      const text = flow.textOf(index);
      return {
        span: spanOf(index),
        message: 'An observation as an index stands for its value, which is taken for a position',
        hint: `For the same date write ${text}.time, and for that position ${text}.value.`,
        fixes: [changeTo(`${text}.time`, spanOf(index))],
      };
    },
  },
};
