import { findCalendar, isArithmetic, type Calendar } from '@odsl/model';
import type { Signature } from '@odsl/runtime/library';
import { isOrdering } from '@odsl/runtime/semantics';
import { spanOf, type ast } from '@odsl/syntax';
import type { Fix } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import type { Report, Rule } from '../flow/rule.js';
import { signaturesFor } from '../names/built-in-calls.js';
import { calendarOf, isMaskType } from '../types/type.js';

export const MIXED_CALENDARS: Rule = {
  kind: {
    code: 8001,
    title:
      'Warning: series on different calendars are matched point by point, so only the indexes that both have count.',
    example: 'print TimeSeries("MONTHLY") + TimeSeries("DAILY")',
  },
  severity: 'warning',
  after: {
    Binary(node, flow) {
      const { operator } = node;
      const joinsMasks = (operator === 'and' || operator === 'or') && isMaskType(flow.lastTypeOf(node));
      return isArithmetic(operator) || isOrdering(operator) || joinsMasks
        ? reportMix(flow, node, [node.left, node.right])
        : undefined;
    },
    Conditional: (node, flow) =>
      isMaskType(flow.lastTypeOf(node.condition))
        ? reportMix(flow, node, [node.condition, node.whenTrue, node.whenFalse])
        : undefined,
    Call(node, flow) {
      const isBuiltIn = node.callee.$type === 'Name' && !flow.program.functions.has(node.callee.name);
      const fits = ({ parameters, matchesPoints }: Signature): boolean =>
        matchesPoints === true &&
        node.arguments.every((each, at) =>
          flow.sandbox.standInsFor(flow.lastTypeOf(each)).some((standIn) => parameters[at]?.type.accepts(standIn)),
        );
      return isBuiltIn && signaturesFor(node).some(fits) ? reportMix(flow, node, node.arguments) : undefined;
    },
  },
};

/** Reports the first of some operands that is on another calendar than the first series among them. */
function reportMix(flow: Flow, node: ast.Expression, operands: readonly ast.Expression[]): Report | undefined {
  const [first, ...others] = operands.flatMap((operand) => {
    const calendar = calendarOf(flow.lastTypeOf(operand));
    return calendar ? { operand, calendar } : [];
  });
  const second = first && others.find(({ calendar }) => !calendar.equals(first.calendar));
  if (!second) return undefined;
  const [left, right] = [first.calendar, second.calendar];
  const other = left.code === right.code ? 'another of that name' : right.code;
  const effect = node.$type === 'Binary' ? 'kept' : 'matched';
  const fixes = [
    scaleFix(flow, first.operand, second.operand, right),
    scaleFix(flow, second.operand, first.operand, left),
  ];
  return {
    span: spanOf(node),
    message: `A series on ${left.code} meets one on ${other}, so only the indexes that both have are ${effect}`,
    hint: 'Use scale to put them on one calendar.',
    fixes,
  };
}

/** A fix that scales the operand `node` to `calendar`, the calendar of the `other` operand. */
function scaleFix(flow: Flow, node: ast.Expression, other: ast.Expression, calendar: Calendar): Fix {
  const { text } = flow;
  const [span, otherSpan] = [spanOf(node), spanOf(other)];
  const otherText = text.slice(otherSpan.start, otherSpan.end);
  const calendarText = findCalendar(calendar.code)?.equals(calendar)
    ? `"${calendar.code}"`
    : `${other.$type === 'Name' || other.$type === 'Member' ? otherText : `(${otherText})`}.calendar`;
  const operandText = text.slice(span.start, span.end);
  const scaled = `scale(${operandText}, ${calendarText})`;
  return {
    title: `Scale ${operandText.length > 30 ? 'this side' : operandText} to ${calendar.code}`,
    span,
    // On a coarser calendar, a mask becomes numbers.
    text: isMaskType(flow.lastTypeOf(node)) ? `eq(${scaled}, 1)` : scaled,
  };
}
