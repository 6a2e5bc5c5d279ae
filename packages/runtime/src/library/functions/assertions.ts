import { quote, round, type OdslError } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionDeclaration, type FunctionGroup } from '../../declarations/declaration.js';
import { anything, boolean, text } from '../../declarations/parameters.js';
import { areEqual } from '../../operators/equality.js';
import { toText } from '../../printing/text.js';
import { problem } from '../../problems.js';
import { describe, kindOf, plain, type Value } from '../../values/value.js';
import { hasProperty } from '../members.js';
import { typeNameOf } from './general.js';

/** With a message of the script's own, what went wrong becomes the hint. */
const failure = (fault: string, message?: string): OdslError =>
  message === undefined
    ? problem('assertion', `Assertion failed: ${fault}`)
    : problem('assertion', message, `Assertion failed: ${fault}.`);

function assertEquals(expected: Value, actual: Value, message: string | undefined, { settings }: Call): null {
  const { rounding } = settings;
  const alike = (a: number, b: number): boolean => Object.is(round(a, rounding), round(b, rounding));
  if (areEqual(expected, actual, alike)) return null;
  const show = (value: Value): string =>
    typeof value === 'string'
      ? quote(value)
      : toText(value, rounding)
          .replace(/\s+/g, ' ')
          .replace(/^(.{200}).+/, '$1...');
  throw failure(`expected ${show(plain(expected))}, but found ${show(plain(actual))}`, message);
}

function assertBoolean(name: string, expected: boolean): FunctionDeclaration {
  const check = (value: boolean, message?: string): null => {
    if (value !== expected) throw failure(`expected ${expected}, but found ${value}`, message);
    return null;
  };
  return {
    name,
    summary: `Fails unless a condition is ${expected}.`,
    example: [`${name}(1 ${expected ? '<' : '>'} 2, "Out of order")\nprint "passed"`, 'passed'],
    signatures: [
      signature([boolean('value')], 'nothing', (value) => check(value)),
      signature([boolean('value'), text('message')], 'nothing', check),
    ],
  };
}

function assertProperty(name: string, expected: boolean): FunctionDeclaration {
  return {
    name,
    summary: `Fails ${expected ? 'unless' : 'if'} a value has a property.`,
    example: [`${name}({price: 1}, "${expected ? 'price' : 'volume'}")\nprint "passed"`, 'passed'],
    signatures: [
      signature([anything('value'), text('property')], 'nothing', (value, property, call) => {
        if (hasProperty(value, property, call) === expected) return null;
        throw failure(
          `${call.nameOf(0) ?? describe(value)} has ${expected ? 'no' : 'the'} property ${quote(property)}`,
        );
      }),
    ],
  };
}

export const ASSERTIONS: FunctionGroup = {
  title: 'Assertions',
  functions: [
    {
      name: 'assertEquals',
      summary: 'Fails unless two values are equal. Numbers are compared at the current precision.',
      example: ['assertEquals(0.3, 0.1 + 0.2)\nprint "passed"', 'passed'],
      signatures: [
        signature([anything('expected'), anything('value')], 'nothing', (a, b, call) =>
          assertEquals(a, b, undefined, call),
        ),
        signature([anything('expected'), anything('value'), text('message')], 'nothing', assertEquals),
      ],
    },
    assertBoolean('assertTrue', true),
    assertBoolean('assertFalse', false),
    {
      name: 'assertNull',
      summary: 'Fails unless a value is null.',
      example: ['assertNull(Object().price)\nprint "passed"', 'passed'],
      signatures: [
        signature([anything('value')], 'nothing', (value) => {
          if (value === null) return null;
          throw failure(`expected null, but found ${describe(value)}`);
        }),
      ],
    },
    {
      name: 'assertType',
      summary:
        'Fails unless a value has a type, as `typeOf` names it. `Number`, `String` and `Boolean` narrow `Scalar`.',
      example: ['assertType(1.5, "Scalar")\nprint "passed"', 'passed'],
      signatures: [
        signature([anything('value'), text('type')], 'nothing', (value, type) => {
          if ([typeNameOf(value), kindOf(value)].some((name) => name.toLowerCase() === type.toLowerCase())) return null;
          throw failure(`expected the type ${quote(type)}, but found ${describe(value)}`);
        }),
      ],
    },
    assertProperty('assertHasProperty', true),
    assertProperty('assertNoProperty', false),
  ],
};
