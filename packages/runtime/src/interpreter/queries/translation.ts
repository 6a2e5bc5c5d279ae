import { didYouMean, type OdslError } from '@odsl/model';
import { walk, type ast } from '@odsl/syntax';
import { constantNamed, FUNCTIONS } from '../../library/functions.js';
import { problem } from '../../problems.js';
import { compileExpression } from '../expressions.js';
import type { Frame } from '../frame.js';
import type { Scope } from '../scope.js';
import { compilePeek } from '../variables.js';
import type { Documents } from './documents.js';
import { pathOf } from './find.js';
import { documentOf, type Datum, type Document } from './pipeline/data.js';
import { OPERATORS } from './pipeline/operators/index.js';

const SYMBOLS: Partial<Record<ast.Binary['operator'], string>> = {
  '+': '$add',
  '-': '$subtract',
  '*': '$multiply',
  '/': '$divide',
  '^': '$pow',
  and: '$and',
  or: '$or',
  in: '$in',
  '=': '$eq',
  '==': '$eq',
  '!=': '$ne',
  '<': '$lt',
  '<=': '$lte',
  '>': '$gt',
  '>=': '$gte',
};
const SYNONYMS: ReadonlyMap<string, string> = new Map(
  Object.entries({ mean: 'avg', stdev: 'stdDevSamp', upper: 'toUpper', lower: 'toLower' }),
);
/** Operators whose arguments are passed as a list, even if there is only one. */
const VARIADIC = [
  'concat',
  'concatArrays',
  'add',
  'multiply',
  'and',
  'or',
  'not',
  'round',
  'trunc',
  'size',
  'reverseArray',
  'arrayToObject',
  'isNumber',
  'type',
];

/** Operators in whose arguments `=` is always a comparison, and never names an argument. */
const TAKE_CONDITIONS = ['and', 'or', 'not', 'min', 'max', 'toInt', 'toLong', 'toDouble', 'toBool', 'toString'];

const isOperator = (name: string): boolean => name === 'doc' || (OPERATORS.has(name) && name !== 'rand');

function noSuchOperator(name: string, isFunction: boolean): OdslError {
  const hint =
    (isFunction ? undefined : didYouMean(name, OPERATORS.keys())) ??
    "On fields, a stage runs MongoDB's operators. Call it on the results afterwards.";
  return problem('badStage', `A pipeline has no operator named ${name}`, hint);
}

/** The problem with a call in a stage, if its name is that of no operator and no built-in. */
export const unknownOperator = (name: string): OdslError | undefined =>
  isOperator(SYNONYMS.get(name) ?? name) || FUNCTIONS.has(name) ? undefined : noSuchOperator(name, false);

const operation = (name: string, spec: Datum): Document => new Map([[name, spec]]);

/** The `name = …` that an argument starts with. It may be nested: the grammar reads `if=x > 3` as `(if = x) > 3`. */
function labelOf(node: ast.Expression): ast.Binary | undefined {
  if (node.$type === 'Conditional') return labelOf(node.condition);
  if (node.$type !== 'Binary') return undefined;
  return node.operator === '=' && node.left.$type === 'Name' ? node : labelOf(node.left);
}

/**
 * Translates a stage's expressions to MongoDB's form. A string that starts with `$` is a field, and so is a name that
 * is not a variable.
 */
export class Translation {
  /** The `name = value` nodes that are named arguments rather than comparisons. Each translates to its value. */
  private readonly labels = new Set<ast.Expression>();

  constructor(
    private readonly scope: Scope,
    private readonly frame: Frame,
    private readonly documents: Documents,
  ) {}

  /** The value of an expression of the script, as data. */
  constant(node: ast.Expression): Datum {
    return this.documents.of(compileExpression(node, this.scope)(this.frame));
  }

  /** A whole stage, or a part of one, that is given in MongoDB's own form. */
  stage(node: ast.Expression): Datum {
    return this.documents.ofStage(compileExpression(node, this.scope)(this.frame));
  }

  /** The name of a field or a collection. A bare word is the name itself, unless a variable of that name exists. */
  word(node: ast.Expression): Datum {
    const variable = node.$type === 'Name' ? compilePeek(node.name, this.scope)(this.frame) : undefined;
    return variable === undefined ? (pathOf(node) ?? this.constant(node)) : this.constant(node);
  }

  /** Translates a list of fields, with `bare` for a field that has no value and `translateValue` for the others. */
  fields(
    fields: readonly ast.Field[],
    bare: (field: ast.Field) => Datum,
    translateValue = (value: ast.Expression): Datum => this.expression(value),
  ): Document {
    return new Map(
      fields.map(({ name, value }, at) =>
        // `project !x` leaves a field out.
        name.$type === 'Not' && !value
          ? [this.nameOf(name.operand), 0]
          : [this.nameOf(name), value ? translateValue(value) : bare(fields[at] as ast.Field)],
      ),
    );
  }

  expression(node: ast.Expression): Datum {
    switch (node.$type) {
      case 'StringLiteral':
        return node.value;
      case 'Parenthesized':
        return this.expression(node.inner);
      case 'ListLiteral':
        return node.items.map((item) => this.expression(item));
      case 'ObjectLiteral':
        return new Map(node.entries.map(({ key, value }) => [key, this.expression(value)]));
      case 'Binary':
        if (this.labels.has(node)) return this.expression(node.right);
        break;
      case 'Call':
        if (node.callee.$type === 'Name') return this.call(node, node.callee.name);
        break;
      default:
    }
    if (!this.readsFields(node) && !this.labels.has(labelOf(node) ?? node)) {
      const value = this.constant(node);
      // A variable's text stays text, even if it starts with `$`.
      return typeof value === 'number' || typeof value === 'boolean' || value === null
        ? value
        : operation('$literal', value);
    }
    const [path, operator] = [pathOf(node), node.$type === 'Binary' ? SYMBOLS[node.operator] : undefined];
    if (path !== undefined) return `$${path}`;
    if (node.$type === 'Binary' && operator)
      return operation(operator, [this.expression(node.left), this.expression(node.right)]);
    if (node.$type === 'Signed')
      return operation('$multiply', [node.operator === '-' ? -1 : 1, this.expression(node.operand)]);
    if (node.$type === 'Not') return operation('$not', [this.expression(node.operand)]);
    if (node.$type === 'Conditional')
      return operation(
        '$cond',
        [node.condition, node.whenTrue, node.whenFalse].map((part) => this.expression(part)),
      );
    throw this.scope
      .site(node)
      .locate(
        problem(
          'badStage',
          'A stage cannot work this out from fields',
          'Use MongoDB\'s operators as functions, such as concat("$a", "$b").',
        ),
      );
  }

  private call(node: ast.Call, given: string): Datum {
    const name = SYNONYMS.get(given) ?? given;
    const isUserFunction = this.scope.session.functions.get(given)?.current !== undefined;
    if (isUserFunction || !isOperator(name)) {
      if (!this.readsFields(node)) return operation('$literal', this.constant(node));
      throw this.scope.site(node.callee).locate(noSuchOperator(given, isUserFunction || FUNCTIONS.has(given)));
    }
    const labels = node.arguments.flatMap((each) => labelOf(each) ?? []);
    const isLabelled = labels.length === node.arguments.length;
    if (name === 'doc' && !isLabelled)
      throw this.scope
        .site(node)
        .locate(problem('badStage', 'Each part of a doc needs a name', 'Write doc(name="$field").'));
    // In `sum(hub = "TTF" ? lots : 0)` the `=` is a comparison. The arguments count as named only if at least one is
    // exactly `name=value`.
    const isPlainlyNamed = labels.some((label) => node.arguments.includes(label));
    const isObject = name === 'doc' || (isLabelled && isPlainlyNamed && !TAKE_CONDITIONS.includes(name));
    for (const label of isObject ? labels : []) this.labels.add(label);
    const parts = isObject
      ? new Map(node.arguments.map((each) => [this.nameOf((labelOf(each) as ast.Binary).left), this.expression(each)]))
      : undefined;
    const args = parts ? [parts] : node.arguments.map((each) => this.expression(each));
    if (name === 'doc') return parts;
    if (name === 'count' && args.length === 0) return operation('$sum', 1);
    if (name === 'count') return operation('$sum', operation('$cond', [operation('$eq', [args[0], null]), 0, 1]));
    const spec = args.length === 1 && !VARIADIC.includes(name) ? args[0] : args;
    return operation(`$${name}`, name === 'median' && !parts ? documentOf({ input: spec, method: 'exact' }) : spec);
  }

  private nameOf(node: ast.Expression): string {
    const path = pathOf(node);
    if (path !== undefined) return path;
    throw this.scope.site(node).locate(problem('badStage', 'This is not the name of a field', 'Write name=value.'));
  }

  private readsFields(node: ast.Expression): boolean {
    let found = false;
    walk(node, (inner) => {
      if (inner.$type === 'StringLiteral') found ||= inner.value.startsWith('$');
      if (inner.$type === 'Call' && inner.callee.$type === 'Name')
        found ||= inner.callee.name === 'count' && inner.arguments.length === 0;
      if (inner.$type === 'Name' && inner.$containerProperty !== 'callee')
        found ||=
          constantNamed(inner.name) === undefined && compilePeek(inner.name, this.scope)(this.frame) === undefined;
      return inner.$type !== 'ActiveVariable';
    });
    return found;
  }
}
