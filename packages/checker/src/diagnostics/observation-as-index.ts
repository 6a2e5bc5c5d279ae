import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { writtenParameters } from '@odsl/runtime/library';
import { date, nameOf } from '@odsl/runtime/semantics';
import { spanOf, type ast } from '@odsl/syntax';
import { changeTo } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import type { Report, Rule } from '../flow/rule.js';
import { signaturesFor } from '../names/built-in-calls.js';

/** An observation acts as its value, so in place of a date it is taken for a position, or refused. */
export const OBSERVATION_AS_INDEX: Rule = {
  kind: RUNTIME_PROBLEMS.badIndex,
  severity: 'warning',
  after: {
    Index: ({ receiver, index }, flow) => (flow.lastTypeOf(receiver).specimen ? reportOn(flow, index) : undefined),
    Call(node, flow) {
      const isBuiltIn = node.callee.$type === 'Member' || !flow.program.functions.has(nameOf(node.callee) ?? '');
      const takesDate = (at: number): boolean => {
        const signatures = signaturesFor(node);
        return (
          signatures.length > 0 && signatures.every((each) => writtenParameters(each)[at]?.type.label === date.label)
        );
      };
      const isOnSeries = node.callee.$type === 'Member' && flow.lastTypeOf(node.callee.receiver).specimen;
      const at = node.arguments.findIndex((each) => flow.lastTypeOf(each).kind === 'TimeValue');
      const isIndex = at === 0 && isOnSeries && node.arguments.length > 1;
      return at >= 0 && isBuiltIn && (isIndex || takesDate(at))
        ? reportOn(flow, node.arguments[at] as ast.Expression)
        : undefined;
    },
  },
};

function reportOn(flow: Flow, node: ast.Expression): Report | undefined {
  if (flow.lastTypeOf(node).kind !== 'TimeValue') return undefined;
  const text = flow.textOf(node);
  return {
    span: spanOf(node),
    message: 'An observation stands for its value here, and not for its date',
    hint: `For the date write ${text}.time, and for the value ${text}.value.`,
    fixes: [changeTo(`${text}.time`, spanOf(node))],
  };
}
