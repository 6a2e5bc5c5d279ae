import { Duration, parseDate, type Moment } from '@odsl/model';
import type { ast } from '@odsl/syntax';
import type { Lookup } from '../declarations/context.js';
import { compileRegex } from '../operators/regex.js';
import { problem } from '../problems.js';
import { ListValue } from '../values/list.js';
import type { ObjectValue } from '../values/object.js';
import { Reference } from '../values/reference.js';
import type { TypeValue } from '../values/structures.js';
import { describe, kindOf, unwrap, withArticle, type Kind, type Value } from '../values/value.js';

// The members of a declared type, as far as its text shows them without being evaluated.

const SCALARS: readonly Kind[] = ['String', 'Number', 'Boolean'];

/** The kinds of value that each built-in type name accepts, as in `name as String()`. */
export const TYPE_WORDS: ReadonlyMap<string, readonly Kind[]> = new Map<string, readonly Kind[]>([
  ...['string', 'name', 'description'].map((word) => [word, ['String']] as const),
  ...['scalar', 'dimension'].map((word) => [word, SCALARS] as const),
  ...(['Number', 'Boolean', 'Duration', 'List', 'Matrix'] as const).map(
    (kind) => [kind.toLowerCase(), [kind]] as const,
  ),
  ['date', ['Date', 'CurveDate']],
  ['object', ['Object', 'Row']],
  ['geometry', ['Geometry', 'Point']],
  ['timeseries', ['TimeSeries', 'SmartTimeSeries', 'EventTimeSeries']],
  ['curve', ['Curve', 'SmartCurve', 'EventCurve', 'List']],
]);

export interface DeclaredProperty {
  readonly role: 'property';
  /** A key of `TYPE_WORDS` (ignoring case), or the id of a declared type. */
  readonly word: string;
  /** The type of a list's items or a dimension's values, named in the same way as `word`. */
  readonly qualifier: string | undefined;
  readonly isRequired: boolean;
  readonly pattern: ast.Expression | undefined;
  readonly fallback: ast.Expression | undefined;
  /** The `on error` clause: `ignore` skips a default that fails, and an expression is the message for any problem. */
  readonly onError: 'ignore' | ast.Expression | undefined;
}

/** `owner` is the type that declares the member, which may be a base type. */
export type Member = { readonly owner: TypeValue; readonly node: ast.TypeProperty } & (
  | DeclaredProperty
  | { readonly role: 'formula'; readonly formula: ast.Expression }
  | { readonly role: 'method'; readonly method: ast.Method }
);

const wordOf = (node: ast.Expression | undefined): string | undefined =>
  node?.$type === 'Name'
    ? node.name
    : node?.$type === 'Call' && node.arguments.length === 0
      ? wordOf(node.callee)
      : undefined;

/** `stamp as TimeStamp()` is a formula, since it calls a built-in, and `address as Address()` is not. */
function memberOf(node: ast.TypeProperty, owner: TypeValue, lookup: Lookup): Member {
  const { method, rules } = node;
  if (method) return { role: 'method', owner, node, method };
  const whole = node.definition as ast.Expression;
  const [head, inline] = whole.$type === 'Binary' && whole.operator === 'matches' ? [whole.left, whole.right] : [whole];
  const [word = '', args] = head.$type === 'Call' ? [wordOf(head.callee), head.arguments] : [undefined, []];
  const isWord = (name: string | undefined): boolean => TYPE_WORDS.has(name?.toLowerCase() ?? '');
  const qualifier = args.length === 1 ? wordOf(args[0]) : undefined;
  const isQualified = qualifier !== undefined && /^(list|dimension)$/i.test(word);
  if (!(args.length === 0 ? isWord(word) || (word !== '' && !lookup.isBuiltInFunction(word)) : isQualified))
    return { role: 'formula', owner, node, formula: whole.$type === 'Smart' ? whole.formula : whole };
  const rule = (kind: ast.PropertyRule['kind']): ast.PropertyRule | undefined =>
    rules.find((each) => each.kind === kind);
  // `default "a" matches "…"` parses as one expression.
  const given = rule('default')?.value;
  const [fallback, trailing] =
    given?.$type === 'Binary' && given.operator === 'matches' ? [given.left, given.right] : [given];
  return {
    role: 'property',
    owner,
    node,
    word,
    qualifier,
    isRequired: rule('not') !== undefined,
    pattern: inline ?? trailing ?? rule('matches')?.value,
    fallback,
    onError: rule('on')?.action === 'ignore' ? 'ignore' : rule('on')?.value,
  };
}

const schemas = new WeakMap<TypeValue, ReadonlyMap<string, Member>>();

/** A type's members, with those that it inherits. */
export function membersOf(type: TypeValue, lookup: Lookup): ReadonlyMap<string, Member> {
  let members = schemas.get(type);
  if (!members) {
    const own = type.definition.node.members.flatMap((node) =>
      node.$type === 'TypeProperty' ? [[node.name, memberOf(node, type, lookup)] as const] : [],
    );
    schemas.set(type, (members = new Map([...(type.base ? membersOf(type.base, lookup) : []), ...own])));
  }
  return members;
}

export const memberNamed = (object: ObjectValue, name: string, lookup: Lookup): Member | undefined =>
  object.type && membersOf(object.type, lookup).get(name);

function convertTo(word: string, given: Value): Value | undefined {
  const [value, kinds] = [unwrap(given), TYPE_WORDS.get(word.toLowerCase())];
  if (typeof value === 'string' && kinds?.includes('Date')) return parseDate(value);
  if (typeof value === 'string' && kinds?.includes('Duration')) return Duration.parse(value);
  if (kinds) return kinds.includes(kindOf(value)) || value instanceof Reference ? value : undefined;
  const type = ['Object', 'Row'].includes(kindOf(value))
    ? ((value as ObjectValue).type?.lineage.map(({ id }) => id) ?? [word])
    : [];
  return value instanceof Reference || word === '#Object' || type.includes(word) ? value : undefined;
}

/** Checks and converts a value for a member: a string may become a date. `patternOf` evaluates the member's pattern. */
export function convertForMember(member: Member, given: Value, patternOf: (node: ast.Expression) => Value): Value {
  const subject = `${member.node.name} of ${member.owner.id ?? 'this type'}`;
  if (member.role !== 'property')
    throw problem(
      'readOnly',
      `The ${subject} is ${withArticle(member.role)}, so it cannot be set`,
      'Set what it is worked out from.',
    );
  if (given === null || Number.isNaN(given)) return given;
  const { word, qualifier, pattern } = member;
  const convertOrThrow = (name: string, value: Value): Value => {
    const result = convertTo(name, value);
    if (result !== undefined) return result;
    throw problem(
      'wrongType',
      `The ${subject} takes ${withArticle(name)}, not ${describe(value)}`,
      'Convert it, as with Number(x) or String(x), or change the type.',
    ).about(value);
  };
  const whole = convertOrThrow(/^dimension$/i.test(word) ? (qualifier ?? word) : word, given);
  const value =
    whole instanceof ListValue && qualifier !== undefined
      ? ListValue.of(whole.map((item) => convertOrThrow(qualifier, item)))
      : whole;
  const regex = pattern && patternOf(pattern);
  if (typeof regex !== 'string' || compileRegex(regex).matches((value as Moment | number | string).toString()))
    return value;
  throw problem(
    'constraint',
    `The ${subject} must match ${regex}, and ${describe(value)} does not`,
    'The pattern must cover the whole text.',
  ).about(value);
}
