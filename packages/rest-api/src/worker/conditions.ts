import { parseJson } from '@odsl/formats';
import { Moment, OdslError, parseBound, parseDate, quote } from '@odsl/model';
import type { Query } from '@odsl/runtime/data';
import { numberOf } from '@odsl/runtime/values';
import { parseExpression, spanOf, type ast } from '@odsl/syntax';
import { restProblem } from '../problems.js';

// A request's filters and searches, as MongoDB queries.

const PARAMETER = /^_(limit|skip|sort|distinct|project|range|profile)$/;
const OPERATORS: Readonly<Partial<Record<string, string>>> = {
  '!=': 'ne',
  '<': 'lt',
  '<=': 'lte',
  '>': 'gt',
  '>=': 'gte',
};
const SEARCHED_FIELDS = ['_id', 'name', 'description', 'classification'];

export function conditionsOf(parameters: URLSearchParams): Query[] {
  return [...new Set(parameters.keys())].flatMap<Query>((name): Query[] | Query => {
    const [first = '', ...others] = parameters.getAll(name);
    if (name === '_search') return search(first);
    if (name === '_filter')
      return first.trimStart().startsWith('{') ? (parseJson(first, name) as Query) : filter(first);
    if (PARAMETER.test(name)) return [];
    // A field may equal any of the values that it is given, and must meet all its other conditions.
    const [choices = [], limits = []] = [false, true].map((isLimit) =>
      [first, ...others]
        .filter((text) => /^(ne|gte?|lte?|range|regex)\(/.test(text) === isLimit)
        .map((text) => fieldCondition(name, text)),
    );
    return choices.length > 0 ? [{ $or: choices }, ...limits] : limits;
  });
}

/** A URL has no types, so this returns every value that a text could mean: `5` is the number 5 or the string "5". */
function possibleValues(given: string): unknown[] {
  const text = given.trim();
  if (/^(["']).*\1$/s.test(text)) return [text.slice(1, -1)];
  if (/^(true|false|null)$/.test(text)) return [JSON.parse(text), text];
  try {
    if (/^-?(0|[1-9]\d*)(\.\d+)?(e[+-]?\d+)?$/.test(text)) return [numberOf(text), text];
    return /^\d{4}-\d\d-\d\d/.test(text) ? [parseDate(text), text] : [text];
  } catch (error) {
    if (error instanceof OdslError) return [text];
    throw error;
  }
}

/**
 * The inclusive upper bound for `lte` and `gt`. A date covers its whole period, as it does in a range, and a string
 * covers all the strings that start with it.
 */
const upperBoundOf = (text: string, meaning: unknown): unknown =>
  meaning instanceof Moment ? new Moment(parseBound(text).end - 1) : `${text}\uffff`;

function fieldCondition(field: string, text: string): Query {
  if (field.startsWith('$'))
    throw restProblem('badRequest', `${quote(field)} cannot be a field`, 'Put a MongoDB query in _filter.');
  const [, form, inner = text] = /^(ne|in|gte?|lte?|range|regex|within)\((.*)\)$/s.exec(text) ?? [];
  const comparison = (operator: string, bound: string): Query => ({
    // As text, 10 would come before 9.
    $or: possibleValues(bound).flatMap((value, at, [first]) =>
      at > 0 && (typeof first === 'number' || typeof first === 'bigint')
        ? []
        : {
            [field]: {
              [`$${operator}`]:
                first instanceof Moment && /^(lte|gt)$/.test(operator) ? upperBoundOf(bound.trim(), value) : value,
            },
          },
    ),
  });
  const parts = inner.split(',');
  switch (form) {
    case undefined:
    case 'ne':
      return { [field]: { [form ? '$nin' : '$in']: possibleValues(inner) } };
    case 'in':
      return { [field]: { $in: parts.flatMap(possibleValues) } };
    case 'regex':
      return { [field]: { $regex: inner } };
    case 'range':
      if (parts.length === 2) return { $and: parts.map((bound, at) => comparison(at === 0 ? 'gte' : 'lte', bound)) };
      throw restProblem('badRequest', `The range of ${field} needs two bounds`, 'Write range(0,10).');
    case 'within':
      throw restProblem('badRequest', 'within(…) is not supported in a URL', 'Use `find` in a script.');
    default:
      return comparison(form, inner);
  }
}

/** Converts `_filter`. The right side of a comparison is read like the value of a query parameter, such as `gt(4)`. */
function filter(text: string): Query {
  const { tree, problems } = parseExpression(text);
  const textOf = (node: ast.Expression): string => text.slice(spanOf(node).start, spanOf(node).end).trim();
  const syntaxError = (reason: string): OdslError =>
    restProblem('badRequest', `_filter: ${reason}`, 'Write (currency=EUR or currency=GBP) and size=gt(4).');
  const convert = (node: ast.Expression): Query => {
    if (node.$type === 'Parenthesized') return convert(node.inner);
    if (node.$type === 'Not') return { $nor: [convert(node.operand)] };
    if (node.$type !== 'Binary' || !/^(and|or|[=!<>]+)$/.test(node.operator))
      throw syntaxError(`${quote(textOf(node))} is not a comparison`);
    const { operator, left, right } = node;
    if (operator === 'and' || operator === 'or') return { [`$${operator}`]: [convert(left), convert(right)] };
    return fieldCondition(
      textOf(left),
      OPERATORS[operator] ? `${OPERATORS[operator]}(${textOf(right)})` : textOf(right),
    );
  };
  if (problems[0]) throw syntaxError(problems[0].message);
  return convert(tree);
}

/** Converts `_search`. Every word must match; `|` separates alternatives, `-` excludes, and brackets group. */
function search(text: string): Query {
  const tokens = text.match(/[()|]|-|[^\s()|]+/g) ?? [];
  const syntaxError = (): OdslError =>
    restProblem('badRequest', '_search has a bracket, | or - out of place', 'Write (gas|power) -germany.');
  const term = (depth: number): Query => {
    const token = tokens.shift() ?? ')';
    if (token === ')' || token === '|' || depth > 50) throw syntaxError();
    if (token === '-') return { $nor: [term(depth + 1)] };
    if (token === '(') return all(depth + 1, ')');
    const [, field, signs, word = token] = /^([^=$]+)(==?)(.*)$/.exec(token) ?? [];
    const literal = word.replace(/[^\w\s]/g, (character) => (character < '\x7f' ? `\\${character}` : character));
    const isIn = { $regex: signs === '==' ? `^${literal}$` : literal, $options: 'i' };
    return {
      $or: (field === undefined ? SEARCHED_FIELDS : [field]).flatMap((name) => [
        { [name]: isIn },
        { [name]: { $in: possibleValues(word) } },
      ]),
    };
  };
  const all = (depth: number, closer?: string): Query => {
    const parts: Query[] = [];
    while (tokens[0] !== closer) {
      const choices = [term(depth)];
      while (tokens[0] === '|' && tokens.shift()) choices.push(term(depth));
      parts.push({ $or: choices });
    }
    tokens.shift();
    return parts.length > 0 ? { $and: parts } : {};
  };
  return all(0);
}
