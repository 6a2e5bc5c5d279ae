import { asArray, asDocument, asText, expected, partsOf } from '../arguments.js';
import { documentOf, isAbsent, isArray, isDocument, type Datum } from '../data.js';
import { named, operatorIn, unary, type Operator, type Operators } from '../environment.js';

function entryOf(pair: Datum): [string, Datum] {
  if (isArray(pair)) return pair.length === 2 ? [asText(pair[0]), pair[1]] : expected('pairs', pair);
  const { k, v } = partsOf(pair, ['k', 'v']);
  return [asText(k), v];
}

const getField: Operator = (spec, environment) => {
  const isNamed = isDocument(spec) && operatorIn(spec) === undefined;
  const { field, input = '$$CURRENT' } = isNamed ? partsOf(spec, ['field', 'input?']) : { field: spec };
  const owner = environment.evaluate(input);
  return isAbsent(owner) ? null : asDocument(owner).get(asText(environment.evaluate(field)));
};

function withField(input: Datum, field: Datum, value: Datum): Datum {
  if (isAbsent(input)) return null;
  const copy = new Map(asDocument(input)).set(asText(field), value);
  if (value === undefined) copy.delete(asText(field));
  return copy;
}

export const OBJECT_OPERATORS: Operators = {
  getField,
  setField: named(['input', 'field', 'value'], ({ input, field, value }) => withField(input, field, value)),
  unsetField: named(['input', 'field'], ({ input, field }) => withField(input, field, undefined)),
  objectToArray: unary((object) => Array.from(asDocument(object), ([k, v]) => documentOf({ k, v }))),
  arrayToObject: unary((pairs) => new Map(asArray(pairs).map(entryOf))),
};
