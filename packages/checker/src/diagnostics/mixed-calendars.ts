import { findCalendar, isArithmetic, type Calendar } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import type { Fix } from '../flow/diagnostic.js';
import type { Flow } from '../flow/flow.js';
import type { Rule } from '../flow/rule.js';
import { calendarOf } from '../types/type.js';

export const MIXED_CALENDARS: Rule = {
  kind: {
    code: 8001,
    title: 'Warning: arithmetic on series of different calendars keeps only the indexes that both have.',
    example: 'print TimeSeries("MONTHLY") + TimeSeries("DAILY")',
  },
  severity: 'warning',
  after: {
    Binary(node, flow) {
      const [left, right] = [calendarOf(flow.lastTypeOf(node.left)), calendarOf(flow.lastTypeOf(node.right))];
      if (!isArithmetic(node.operator) || !left || !right || left.equals(right)) return undefined;
      const other = left.code === right.code ? 'another of that name' : right.code;
      return {
        span: spanOf(node),
        message: `A series on ${left.code} meets one on ${other}, so only the indexes that both have are kept`,
        hint: 'Use scale to put them on one calendar.',
        fixes: [scaleFix(flow, node.left, node.right, right), scaleFix(flow, node.right, node.left, left)],
      };
    },
  },
};

/** A fix that scales the operand `node` to `calendar`, the calendar of the `other` operand. */
function scaleFix({ text }: Flow, node: ast.Expression, other: ast.Expression, calendar: Calendar): Fix {
  const [span, otherSpan] = [spanOf(node), spanOf(other)];
  const otherText = text.slice(otherSpan.start, otherSpan.end);
  const calendarText = findCalendar(calendar.code)?.equals(calendar)
    ? `"${calendar.code}"`
    : `${other.$type === 'Name' || other.$type === 'Member' ? otherText : `(${otherText})`}.calendar`;
  const operandText = text.slice(span.start, span.end);
  return {
    title: `Scale ${operandText.length > 30 ? 'this side' : operandText} to ${calendar.code}`,
    span,
    text: `scale(${operandText}, ${calendarText})`,
  };
}
