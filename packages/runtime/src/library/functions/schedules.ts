import {
  checkedNanos,
  checkedValue,
  checkInterval,
  Moment,
  nanosOfNumber,
  parseNanos,
  Tau,
  toNanos,
} from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { precondition, signature, type FunctionGroup, type SignatureFacts } from '../../declarations/declaration.js';
import { date, defineType, listOf, number, ofKind, refine, text } from '../../declarations/parameters.js';
import { checkedOwnName, newFrame, newId } from '../../persistence/lenses/definitions.js';
import { LensValue, ScheduleValue } from '../../values/schedule.js';
import { unwrap } from '../../values/value.js';

/** A whole number of nanoseconds, a date, or an ISO text. */
export const nanos = defineType(
  'Integer or Date',
  (value) => number.accepts(value) || date.accepts(value),
  (given) => {
    const value = unwrap(given);
    if (value instanceof Moment) return checkedNanos(toNanos(value.time), value.toString());
    return typeof value === 'string'
      ? parseNanos(value)
      : typeof value === 'bigint'
        ? value
        : nanosOfNumber(value as number);
  },
);

export const finite = refine(number, 'Number', checkedValue);
export const ownName = refine(text, 'String', checkedOwnName);

const VALID = nanos('valid', 'The first nanosecond in which it holds.');
const EXPIRY = nanos('expiry', 'The nanosecond after the last.');

export const TAU_PARAMETERS = [finite('value', 'The number that holds.'), VALID, EXPIRY] as const;
export const TAU_FACTS: SignatureFacts = { preconditions: [precondition([VALID, EXPIRY], checkInterval)] };

export function newTau(value: number, valid: bigint, expiry: bigint): Tau {
  checkInterval(valid, expiry);
  return new Tau(value, valid, expiry);
}

function newLens(name: string, description: string, expression: string, call: Call): LensValue {
  call.about(2, () => call.compileLens(expression));
  return new LensValue(newId(call), name, description, expression);
}

export const TEMP = 'create_schedule temp\nappend temp 20 0 10\nappend temp 23 10 20\n';

const NEW_NAME = ownName('name', 'The name that it is saved under.', 'new stored name');

export const SCHEDULES: FunctionGroup = {
  title: 'Schedules and lenses',
  functions: [
    {
      name: 'Tau',
      isExtension: true,
      summary: 'A number that holds from one nanosecond up to, but not including, another.',
      example: ['print Tau(22.5, "1970-01-01T00:00:01", 2000000000)', '(1000000000, 22.5)'],
      signatures: [signature(TAU_PARAMETERS, 'Tau', newTau, TAU_FACTS)],
    },
    {
      name: 'Schedule',
      isExtension: true,
      summary: 'A schedule in memory: empty, or with some Taus, appended in their order.',
      example: ['print Schedule("rate", [Tau(1, 0, 100), Tau(2, 10, 20)]).at(15)', '2'],
      signatures: [
        signature([NEW_NAME], 'Schedule', (name) => new ScheduleValue(name)),
        signature([NEW_NAME, listOf(ofKind('Tau'))('taus', 'The Taus to start with.')], 'Schedule', (name, taus) => {
          const value = new ScheduleValue(name);
          for (const tau of taus) value.schedule.append(tau);
          return value;
        }),
      ],
    },
    {
      name: 'Lens',
      isExtension: true,
      summary: 'A named expression over schedules, lenses and series.',
      example: [`${TEMP}print Lens("rise", "Since the last reading", "temp - temp[-1]").at(15)`, '3'],
      impure: true,
      signatures: [
        signature(
          [
            NEW_NAME,
            text('description', 'What the lens is for.'),
            text('expression', 'What it works out from its inputs, such as `"temp - temp[-1]"`.', 'lens'),
          ],
          'Lens',
          newLens,
        ),
      ],
    },
    {
      name: 'Frame',
      isExtension: true,
      summary: 'A group of stored schedules and lenses, by their names.',
      example: [`${TEMP}print Frame("sensors", ["temp"]).at(5).temp`, '20'],
      signatures: [
        signature(
          [NEW_NAME, listOf(text)('members', 'The names of stored schedules and lenses.', 'stored name')],
          'Frame',
          newFrame,
        ),
      ],
    },
  ],
};
