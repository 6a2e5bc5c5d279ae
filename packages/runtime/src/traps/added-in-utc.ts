import { Duration, formatWall, Moment, Zone } from '@odsl/model';
import { asReceiver, operandAt, replacing, type Trap } from './trap.js';

export const ADDED_IN_UTC: Trap = {
  kind: {
    code: 8101,
    title: 'Warning: days or months are added in UTC to a date that was written in a time zone.',
    example: 'print Date("2025-03-01T00:00[Europe/Berlin]") + 1M',
  },
  find(values, operation) {
    const at = values[0] instanceof Moment ? 0 : 1;
    const date = values[at];
    if (!(date instanceof Moment) || !(date.writtenIn instanceof Zone) || date.writtenIn === Zone.UTC) return undefined;
    const [given, zone, { node }] = [values[1 - at], date.writtenIn, operation];
    const amount = Number.isSafeInteger(given)
      ? Duration.ofDays(given as number)
      : typeof given === 'string' && node.$type === 'Call'
        ? Duration.parse(given)
        : given;
    if (!(amount instanceof Duration) || (amount.totalMonths === 0 && amount.days === 0)) return undefined;
    const isSubtracted = node.$type === 'Binary' && node.operator === '-';
    const span = isSubtracted ? amount.times(-1) : amount;
    const [actual, local] = [date.plus(span).time, new Moment(date.time, zone).plus(span).time];
    if (actual === local) return undefined;
    const [from, got, meant] = [date.time, actual, local].map((time) => formatWall(zone.toWall(time), true));
    const operand = operandAt(operation, at);
    return {
      message: `${amount.toString()} is ${isSubtracted ? 'subtracted' : 'added'} in UTC, so ${from} in ${zone.name} becomes ${got} there, and not ${meant}`,
      hint: `A date does not keep the zone that it was written in. Call inTimezone("${zone.name}") on it first.`,
      fixes: [
        replacing(operand, `Count in ${zone.name}`, `${asReceiver(operand, operation)}.inTimezone("${zone.name}")`),
      ],
    };
  },
};
