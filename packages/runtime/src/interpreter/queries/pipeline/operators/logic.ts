import { Duration, Moment } from '@odsl/model';
import { compare } from '../../../../operators/comparison.js';
import type { Value } from '../../../../values/value.js';
import { asArray, asDocument, partsOf } from '../arguments.js';
import { areSame, isAbsent, isArray, isTruthy, kindOf, order, toCommonUnit, type Datum } from '../data.js';
import { argumentsOf, positional, type Operator, type Operators } from '../environment.js';

const isTimeAndText = (value: Datum, text: Datum): boolean =>
  typeof text === 'string' && (value instanceof Moment || value instanceof Duration);

/** As in a script, a string that is compared with a date or a duration is parsed as that type. */
const needsParsing = (a: Datum, b: Datum): boolean => isTimeAndText(a, b) || isTimeAndText(b, a);

const equals = (a: Datum, b: Datum): boolean =>
  needsParsing(a, b) ? compare('==', a as Value, b as Value) : areSame(...toCommonUnit(a, b));

/** As in a filter, values of different kinds are neither less nor greater. */
const ordering = (operator: '<' | '<=' | '>' | '>='): Operator =>
  positional(2, 2, ([left, right]) => {
    const [a, b] = toCommonUnit(left, right);
    if (needsParsing(a, b)) return compare(operator, a as Value, b as Value);
    return kindOf(a) === kindOf(b) && compare(operator, order(a, b), 0);
  });

const cond: Operator = (spec, environment) => {
  const parts = isArray(spec) ? undefined : partsOf(spec, ['if', 'then', 'else']);
  const [condition, whenTrue, whenFalse] = parts ? [parts.if, parts.then, parts.else] : argumentsOf(spec, 3);
  return environment.evaluate(isTruthy(environment.evaluate(condition)) ? whenTrue : whenFalse);
};

const firstBranch: Operator = (spec, environment) => {
  const { branches, default: otherwise } = partsOf(spec, ['branches', 'default?']);
  const taken = asArray(branches)
    .map((branch) => partsOf(branch, ['case', 'then']))
    .find((branch) => isTruthy(environment.evaluate(branch.case)));
  return environment.evaluate(taken ? taken.then : otherwise);
};

const ifNull: Operator = (spec, environment) => {
  let value: Datum;
  for (const each of argumentsOf(spec, 2, Infinity)) if (!isAbsent((value = environment.evaluate(each)))) break;
  return value;
};

export const LOGIC_OPERATORS: Operators = {
  eq: positional(2, 2, ([a, b]) => equals(a, b)),
  ne: positional(2, 2, ([a, b]) => !equals(a, b)),
  lt: ordering('<'),
  lte: ordering('<='),
  gt: ordering('>'),
  gte: ordering('>='),
  cmp: positional(2, 2, ([a, b]) => Math.sign(order(a, b))),
  in: positional(2, 2, ([item, list]) => asArray(list).some((each) => equals(item, each))),
  and: (spec, environment) => argumentsOf(spec, 0, Infinity).every((each) => isTruthy(environment.evaluate(each))),
  or: (spec, environment) => argumentsOf(spec, 0, Infinity).some((each) => isTruthy(environment.evaluate(each))),
  not: positional(1, 1, ([datum]) => !isTruthy(datum)),
  cond,
  switch: firstBranch,
  ifNull,
  literal: (spec) => spec,
  let: (spec, environment) => {
    const parts = partsOf(spec, ['vars', 'in']);
    return environment.with(asDocument(environment.evaluate(parts.vars))).evaluate(parts.in);
  },
};
