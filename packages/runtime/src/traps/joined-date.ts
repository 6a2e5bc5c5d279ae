import { Duration, quote } from '@odsl/model';
import { figure, operandAt, replacing, type Trap } from './trap.js';

const ISO_DATE = /^\d{4}-\d\d(?:-\d\d(?:[T ]\d\d:\d\d[^\s]*)?)?$/;

export const JOINED_DATE: Trap = {
  kind: {
    code: 8109,
    title: 'Warning: a duration or a number of days is joined to the text of a date, and not added to it.',
    example: 'print "2024-01-05" + 1D',
  },
  find([left, right], operation) {
    const [text, amount, at] = typeof left === 'string' ? [left, right, 0] : [right, left, 1];
    const isDays = at === 0 && Number.isInteger(amount) && typeof text === 'string' && text.length === 10;
    if (typeof text !== 'string' || !(amount instanceof Duration || isDays) || !ISO_DATE.test(text)) return undefined;
    const shown = amount instanceof Duration ? amount.toString() : figure(amount as number);
    const node = operandAt(operation, at);
    return {
      message: `This joins two texts, and gives ${quote(at === 0 ? text + shown : shown + text)}`,
      hint: `To add to a date, write Date(${quote(text)}) + ${shown}.`,
      fixes: [replacing(node, 'Read it as a date', `Date(${operation.textOf(node)})`)],
    };
  },
};
