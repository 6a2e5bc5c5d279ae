import { SECOND } from '@odsl/model';
import type { Context } from '../../declarations/context.js';
import { signature, type Members } from '../../declarations/declaration.js';
import { anything, date, holder, number, receiver, take, text } from '../../declarations/parameters.js';
import { setChecked } from '../../declared-types/objects.js';
import { problem } from '../../problems.js';
import { ListValue } from '../../values/list.js';
import { ObjectValue, type PropertyHolder } from '../../values/object.js';
import { unwrap } from '../../values/value.js';

const self = receiver(holder);

const NAME = text('name', 'The name of the property.');

export const OBJECT: Members<'Object'> = {
  kind: 'Object',
  summary: 'Properties of any name. One that was never set is null. `object["name"]` reaches a property by a string.',
  properties: [],
  methods: [
    {
      name: 'get',
      summary: 'The property of a name, or a fallback if it is null.',
      example: ['print {a: 1}.get("b", 0)', '0'],
      keyOf: ([object, name], result) =>
        object instanceof ObjectValue && result === (object.property(unwrap(name ?? null) as string) ?? null)
          ? name
          : undefined,
      signatures: [
        signature([self, NAME], 'Any', (object, name) => object.property(name) ?? null),
        signature(
          [self, NAME, anything('fallback', 'The result if the property is null.')],
          'Any',
          (object, name, fallback) => object.property(name) ?? fallback,
        ),
      ],
    },
    {
      name: 'set',
      summary: 'The same as `object[name] = value`.',
      example: ['print Object().set("a b", 1)["a b"]', '1'],
      changes: true,
      signatures: [
        signature([self, NAME, anything('value', 'The new value.')], 'Object', (object, name, value, call) => {
          if (!(object instanceof ObjectValue))
            throw problem('readOnly', 'It cannot be changed', 'Copy its properties to an object.');
          setChecked(object, name, value, call);
          return object;
        }),
      ],
    },
  ],
};

function predict(line: PropertyHolder, x: number, context: Context): number {
  const figure = (name: string): number => take(number, line.property(name) ?? null, context);
  return figure('intercept') + figure('slope') * x;
}

export const REGRESSION: Members<'Regression'> = {
  kind: 'Regression',
  summary:
    'The object that `simpleRegression` gives. Its properties are `N`, `R`, `RSquare`, `slope`, `slopeStdErr`, ' +
    '`slopeConfidenceInterval` (half the width, at 95%), `significance` (the two-sided p-value of the slope), ' +
    '`intercept`, `interceptStdErr`, `meanSquareError`, `XSumSquares`, `sumOfCrossProducts`, `regressionSumSquares`, ' +
    '`sumSquaredErrors` and `totalSumSquares`.',
  properties: [],
  methods: [
    ...OBJECT.methods,
    {
      name: 'predict',
      summary: 'The value of the line at a date, or at so many seconds since 1970.',
      example: [
        'print simpleRegression(TimeSeries("2024-01-01", "DAILY", [1, 2, 4])).predict("2024-01-04")',
        '5.333333',
      ],
      signatures: [
        signature([self, date('date', 'The date to predict for.')], 'Number', (line, { time }, call) =>
          predict(line, time / SECOND, call),
        ),
        signature([self, number('x', 'The value of x, which for a series is seconds since 1970.')], 'Number', predict),
      ],
    },
  ],
};

export const POINT: Members<'Point'> = {
  kind: 'Point',
  summary: 'A place.',
  properties: [
    {
      name: 'type',
      type: 'String',
      summary: 'Its GeoJSON type.',
      example: ['print Point(1, 2).type', 'Point'],
      get: () => 'Point',
    },
    {
      name: 'coordinates',
      type: 'List<Number>',
      summary: 'Its two coordinates, as they were given.',
      example: ['print Point(1, 2).coordinates', '[\n1\n2\n]'],
      get: ({ coordinates }) => ListValue.of([...coordinates]),
    },
  ],
  methods: [],
};
