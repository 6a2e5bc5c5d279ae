import { Duration, Moment, parseDate } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import { notYet } from '../problems.js';
import { ListValue } from '../values/list.js';
import { plain, type Value } from '../values/value.js';
import { badOperands, isNumber } from './arithmetic.js';
import { areEqual } from './equality.js';
import { compileRegex } from './regex.js';

export type ComparisonOperator = Exclude<ast.Binary['operator'], '+' | '-' | '*' | '/' | '^' | 'and' | 'or'>;

export function compare(operator: ComparisonOperator, left: Value, right: Value): boolean {
  switch (operator) {
    case '=':
    case '==':
      return areEqual(left, right);
    case '!=':
      return !areEqual(left, right);
    case '<':
      return order(operator, left, right) < 0;
    case '<=':
      return order(operator, left, right) <= 0;
    case '>':
      return order(operator, left, right) > 0;
    case '>=':
      return order(operator, left, right) >= 0;
    case 'in':
      if (!(right instanceof ListValue)) throw badOperands(operator, left, right);
      for (const item of right) if (areEqual(left, item)) return true;
      return false;
    case 'like':
    case 'matches':
      return matches(operator, plain(left), plain(right));
    case 'within':
    case 'intersects':
      throw notYet(`The geospatial operator \`${operator}\``);
  }
}

/** Negative, zero or positive; or NaN, which is none of those, if a number is missing. */
function order(operator: string, leftValue: Value, rightValue: Value): number {
  const [left, right] = [readAs(plain(leftValue), rightValue), readAs(plain(rightValue), leftValue)];
  if ((isNumber(left) && isNumber(right)) || (typeof left === 'string' && typeof right === 'string')) {
    return left < right ? -1 : left > right ? 1 : left <= right ? 0 : NaN;
  }
  if (left instanceof Moment && right instanceof Moment) return left.time - right.time;
  if (left instanceof Duration && right instanceof Duration) return left.compare(right);
  throw badOperands(operator, left, right);
}

/** A string beside a date or a duration is read as one. */
function readAs(value: Value, other: Value): Value {
  if (typeof value !== 'string') return value;
  return other instanceof Moment ? parseDate(value) : other instanceof Duration ? Duration.parse(value) : value;
}

/** `matches` must cover the whole text. `like` may match any part, in any case. */
function matches(operator: 'like' | 'matches', text: Value, pattern: Value): boolean {
  if (typeof pattern !== 'string' || (typeof text !== 'string' && text !== null))
    throw badOperands(operator, text, pattern);
  const regex = compileRegex(pattern, operator === 'like');
  return text !== null && (operator === 'like' ? regex.matcher(text).find() : regex.matches(text));
}
