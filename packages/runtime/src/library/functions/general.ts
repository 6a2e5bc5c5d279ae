import { didYouMean, quote } from '@odsl/model';
import type { Call } from '../../declarations/context.js';
import { signature, type FunctionGroup } from '../../declarations/declaration.js';
import { anything, holder, listOf, number, ofKind, text } from '../../declarations/parameters.js';
import { newObject, withDefaults } from '../../declared-types/objects.js';
import { typeNamed } from '../../persistence/types.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue } from '../../values/object.js';
import { Point } from '../../values/point.js';
import { RowValue } from '../../values/row.js';
import { kindOf, type Value } from '../../values/value.js';
import { methodNames, propertyNames, readProperty } from '../members.js';

export function typeNameOf(value: Value): string {
  if (typeof value !== 'object') return 'Scalar';
  return value instanceof ObjectValue && !(value instanceof RowValue) ? 'Object' : kindOf(value);
}

function point(coordinates: readonly number[]): Point {
  const [x = NaN, y = NaN] = coordinates;
  if (coordinates.length === 2 && Number.isFinite(x) && Number.isFinite(y)) return new Point([x, y]);
  throw problem('badValue', 'A point has exactly two finite coordinates', 'Write Point([longitude, latitude]).');
}

/** A version 4 UUID. */
function uid({ host }: Call): string {
  const digit = (mask: string): string =>
    (mask === 'x' ? Math.floor(host.random() * 16) : 8 + Math.floor(host.random() * 4)).toString(16);
  return 'xxxxxxxx-xxxx-4xxx-yxxx-xxxxxxxxxxxx'.replace(/[xy]/g, digit);
}

const ANY_VALUE = anything('value', 'Any value.');

const DECLARED_TYPE = ofKind('Type')('type', 'A declared type.');

export const GENERAL: FunctionGroup = {
  title: 'Values in general',
  functions: [
    {
      name: 'Object',
      summary: 'An object with no properties, or one of a type or of the name of one, with its defaults.',
      example: ['hub = Object()\nhub.name = "TTF"\nprint hub', '{\n  "_id": "hub",\n  "name": "TTF"\n}'],
      signatures: [
        signature([], 'Object', () => new ObjectValue()),
        signature([DECLARED_TYPE], 'Object', (type, call) => withDefaults(newObject(type), call), {
          impure: true,
          result: { is: 'instance', of: DECLARED_TYPE },
        }),
        signature(
          [text('type', 'The name of a type, in a variable or in the store.')],
          'Object',
          (name, call) => withDefaults(newObject(typeNamed(name, call.variable(name), call)), call),
          { impure: true },
        ),
      ],
    },
    {
      name: 'ObjectWrapper',
      summary: 'An object with no properties.',
      example: ['print ObjectWrapper()', '{}'],
      signatures: [signature([], 'Object', () => new ObjectValue())],
    },
    {
      name: 'Row',
      summary: 'A row with no cells.',
      example: ['print typeOf(Row())', 'Row'],
      signatures: [signature([], 'Row', () => new RowValue())],
    },
    {
      name: 'Table',
      summary: 'An object with empty lists of `columns` and `rows`, as a reader gives for `output=table`.',
      example: ['print Table().rows.size', '0'],
      signatures: [
        signature([], 'Object', () => ObjectValue.of(['columns', 'rows'].map((name) => [name, ListValue.of([])]))),
      ],
    },
    {
      name: 'SimpleObject',
      summary: 'The same as `Object`.',
      example: ['print SimpleObject()', '{}'],
      signatures: [signature([], 'Object', () => new ObjectValue())],
    },
    {
      name: 'List',
      summary: 'An empty list.',
      example: ['print List().size', '0'],
      signatures: [signature([], 'List', () => ListValue.of([]))],
    },
    {
      name: 'Null',
      summary: 'The value `null`.',
      example: ['print Null()', 'null'],
      signatures: [signature([], 'Null', () => null)],
    },
    {
      name: 'Point',
      summary: 'A place, as in GeoJSON.',
      example: ['print Point([4.9, 52.37]).coordinates[1]', '52.370000'],
      signatures: [
        signature([listOf(number)('coordinates', 'The longitude and the latitude.')], 'Point', point),
        signature([number('longitude', 'Degrees east.'), number('latitude', 'Degrees north.')], 'Point', (x, y) =>
          point([x, y]),
        ),
      ],
    },
    {
      name: 'clone',
      summary: 'A copy of a value, as any assignment makes.',
      example: ['a = [1]\nclone(a).add(2)\nprint a.size', '1'],
      signatures: [signature([anything('data', 'The value to copy.')], 'same as data', (value) => value)],
    },
    {
      name: 'typeOf',
      summary: "The name of a value's type. Numbers, strings and booleans are all `Scalar`.",
      example: ['print typeOf(1h)', 'Duration'],
      signatures: [signature([ANY_VALUE], 'String', typeNameOf, { tests: 'kind' })],
    },
    {
      name: 'keys',
      summary: 'The names of the properties that a script gave to an object or a series, sorted.',
      example: ['print keys({b: 1, a: 2})', '[\na\nb\n]'],
      signatures: [
        signature(
          [holder('object', 'An object, or another value that takes properties of any name.')],
          'List<String>',
          (object) => ListValue.of(object.propertyNames()),
        ),
      ],
    },
    {
      name: 'properties',
      summary: "The names of all of a value's properties, built-in ones too.",
      example: ['print "year" in properties(Date())', 'true'],
      signatures: [signature([ANY_VALUE], 'List<String>', (value) => ListValue.of(propertyNames(value)))],
    },
    {
      name: 'methods',
      summary: "The names of a value's methods.",
      example: ['print "addAll" in methods([])', 'true'],
      signatures: [signature([ANY_VALUE], 'List<String>', (value) => ListValue.of(methodNames(value)))],
    },
    {
      name: 'variable',
      summary: 'The variable of a name, or the property of a name on a value.',
      example: ['price2 = 7\nprint variable("price" + 2)', '7'],
      impure: true,
      usesVariables: 'reads',
      signatures: [
        signature([text('name', 'The name of the variable.', 'variable name')], 'Any', (name, call) => {
          const value = call.variable(name);
          if (value !== undefined) return value;
          const hint = didYouMean(name, call.variableNames()) ?? 'variables() lists those that exist.';
          throw problem('unknownName', `There is no variable named ${quote(name)}`, hint).about(name);
        }),
        signature(
          [anything('value', 'The value that has the property.'), text('name', 'The name of the property.')],
          'Any',
          readProperty,
        ),
      ],
    },
    {
      name: 'variables',
      summary: 'The names of the variables that have a value, sorted.',
      example: ['a = 1\nprint variables()', '[\na\n]'],
      impure: true,
      usesVariables: 'reads',
      signatures: [signature([], 'List<String>', (call) => ListValue.of(call.variableNames()))],
    },
    {
      name: 'evaluate',
      summary: 'The value of an expression in a string, among the variables of the caller.',
      example: ['a = 4\nprint evaluate("a * 2")', '8'],
      impure: true,
      usesVariables: 'changes',
      signatures: [
        signature([text('expression', 'The text of an expression.', 'expression')], 'Any', (expression, call) =>
          call.about(0, () => call.evaluate(expression)),
        ),
      ],
    },
    {
      name: 'uid',
      summary: 'A random UUID.',
      example: ['print length(uid())', '36'],
      impure: true,
      signatures: [signature([], 'String', uid)],
    },
  ],
};
