import { signature, type Members, type MethodDeclaration } from '../../declarations/declaration.js';
import { anything, receiver } from '../../declarations/parameters.js';
import { lacksValue, unwrap } from '../../values/value.js';

/** The methods of every value that a series can hold, and of an observation. */
export const SCALAR_METHODS: readonly MethodDeclaration[] = [
  {
    name: 'isMissing',
    summary: 'Whether it is the missing value or null.',
    example: ['print (1 / 0).isMissing()', 'true'],
    signatures: [signature([receiver(anything)], 'Boolean', (value) => lacksValue(value), { tests: 'presence' })],
  },
  {
    name: 'isZero',
    summary: 'Whether it is the number 0.',
    example: ['print (2 - 2).isZero()', 'true'],
    signatures: [signature([receiver(anything)], 'Boolean', (value) => unwrap(value) === 0)],
  },
];

export const NUMBER: Members<'Number'> = {
  kind: 'Number',
  summary: 'A 64-bit float, or an exact whole number past 2^53. Strings, booleans and null have the same methods.',
  properties: [
    {
      name: 'value',
      type: 'Number',
      summary: 'The number itself, so that `ts[date].value` is missing for a date that the series does not hold.',
      example: ['print TimeSeries("DAILY")["2024-01-01"].value', 'NaN'],
      get: (value) => value,
    },
  ],
  methods: SCALAR_METHODS,
};

export const STRING: Members<'String'> = { kind: 'String', summary: 'Text.', properties: [], methods: SCALAR_METHODS };

export const BOOLEAN: Members<'Boolean'> = {
  kind: 'Boolean',
  summary: 'True or false.',
  properties: [],
  methods: SCALAR_METHODS,
};

export const NULL: Members<'Null'> = { kind: 'Null', summary: 'No value.', properties: [], methods: SCALAR_METHODS };
