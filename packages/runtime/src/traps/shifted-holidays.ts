import { DAY, formatWall, HolidayCalendar, listed, quote } from '@odsl/model';
import { operandAt, replacing, type Trap } from './trap.js';

/** The weekdays of all dates repeat within 28 years. */
const [FIRST_YEAR, LAST_YEAR] = [2020, 2047];
const SUBSTITUTE = 'substitute next working day';
const SHIFT = /\s+(and\s+)?on\s+[a-z]+\s+shift\s+[+-]?\d+\s+days?/gi;

export const SHIFTED_HOLIDAYS: Trap = {
  kind: {
    code: 8107,
    title: 'Warning: two holidays are shifted onto one day, so the calendar has one working day too many.',
    example: 'BusinessCalendar().addRule("25th of December on Sunday shift 1 day").addRule("26th of December")',
  },
  find([owner, rule], operation) {
    if (!(owner instanceof HolidayCalendar) || typeof rule !== 'string') return undefined;
    const calendar = owner.withRules([rule]);
    const clash = calendar === owner ? undefined : calendar.firstClash(FIRST_YEAR, LAST_YEAR);
    if (!clash) return undefined;
    const node = operandAt(operation, 1);
    const quoteMark = operation.textOf(node).charAt(0);
    const substituted = `${quoteMark}${rule.trim().replace(SHIFT, '')} ${SUBSTITUTE}${quoteMark}`;
    return {
      message: `${listed(
        clash.rules.map(({ name }) => quote(name)),
        'and',
      )} both fall on ${formatWall(clash.day * DAY)}, so one holiday is lost`,
      hint: `End this rule in "${SUBSTITUTE}", in place of any shift.`,
      node,
      fixes: node.$type === 'StringLiteral' ? [replacing(node, 'Substitute the next working day', substituted)] : [],
    };
  },
};
