import { quote, round, type OdslError } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionDeclaration, type FunctionGroup } from '../../declarations/declaration.js';
import { anything, boolean, text } from '../../declarations/parameters.js';
import { areEqual } from '../../operators/equality.js';
import { toText } from '../../printing/text.js';
import { problem } from '../../problems.js';
import { describe, kindOf, unwrap, type Value } from '../../values/value.js';
import { hasProperty } from '../members.js';
import { typeNameOf } from './general.js';

/** If the script gave its own message, `detail` moves to the hint. */
const assertionProblem = (detail: string, message?: string): OdslError =>
  message === undefined
    ? problem('assertion', `Assertion failed: ${detail}`)
    : problem('assertion', message, `Assertion failed: ${detail}.`);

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
  throw assertionProblem(`expected ${show(unwrap(expected))}, but found ${show(unwrap(actual))}`, message);
}

const VALUE = boolean('value', 'The condition.');
const MESSAGE = text('message', 'The message to fail with, in place of the usual one.');

function assertBoolean(name: string, expected: boolean): FunctionDeclaration {
  const check = (value: boolean, message?: string): null => {
    if (value !== expected) throw assertionProblem(`expected ${expected}, but found ${value}`, message);
    return null;
  };
  return {
    name,
    summary: `Fails unless a condition is ${expected}.`,
    example: [`${name}(1 ${expected ? '<' : '>'} 2, "Out of order")\nprint "passed"`, 'passed'],
    signatures: [signature([VALUE], 'nothing', (value) => check(value)), signature([VALUE, MESSAGE], 'nothing', check)],
  };
}

const TESTED = anything('value', 'The value to test.');

function assertProperty(name: string, expected: boolean): FunctionDeclaration {
  return {
    name,
    summary: `Fails ${expected ? 'unless' : 'if'} a value has a property.`,
    example: [`${name}({price: 1}, "${expected ? 'price' : 'volume'}")\nprint "passed"`, 'passed'],
    signatures: [
      signature([TESTED, text('property', 'The name of the property.')], 'nothing', (value, property, call) => {
        if (hasProperty(value, property, call) === expected) return null;
        throw assertionProblem(
          `${call.nameOf(0) ?? describe(value)} has ${expected ? 'no' : 'the'} property ${quote(property)}`,
        );
      }),
    ],
  };
}

const EXPECTED = anything('expected', 'The value that is right.');

export const ASSERTIONS: FunctionGroup = {
  title: 'Assertions',
  functions: [
    {
      name: 'assertEquals',
      summary: 'Fails unless two values are equal. Numbers are compared at the current precision.',
      example: ['assertEquals(0.3, 0.1 + 0.2)\nprint "passed"', 'passed'],
      signatures: [
        signature([EXPECTED, TESTED], 'nothing', (a, b, call) => assertEquals(a, b, undefined, call)),
        signature([EXPECTED, TESTED, MESSAGE], 'nothing', assertEquals),
      ],
    },
    assertBoolean('assertTrue', true),
    assertBoolean('assertFalse', false),
    {
      name: 'assertNull',
      summary: 'Fails unless a value is null.',
      example: ['assertNull(Object().price)\nprint "passed"', 'passed'],
      signatures: [
        signature([TESTED], 'nothing', (value) => {
          if (value === null) return null;
          throw assertionProblem(`expected null, but found ${describe(value)}`);
        }),
      ],
    },
    {
      name: 'assertType',
      summary:
        'Fails unless a value has a type, as `typeOf` names it. `Number`, `String` and `Boolean` narrow `Scalar`.',
      example: ['assertType(1.5, "Scalar")\nprint "passed"', 'passed'],
      signatures: [
        signature([TESTED, text('type', 'The name of the type, in any case.')], 'nothing', (value, type) => {
          if ([typeNameOf(value), kindOf(value)].some((name) => name.toLowerCase() === type.toLowerCase())) return null;
          throw assertionProblem(`expected the type ${quote(type)}, but found ${describe(value)}`);
        }),
      ],
    },
    assertProperty('assertHasProperty', true),
    assertProperty('assertNoProperty', false),
  ],
};
