import { didYouMean } from '@odsl/model';
import { walk, type ast } from '@odsl/syntax';
import { compileExpression } from '../interpreter/expressions.js';
import type { Frame } from '../interpreter/frame.js';
import type { Scope } from '../interpreter/scope.js';
import { compilePeek } from '../interpreter/variables.js';
import { CONSTANTS, FUNCTIONS } from '../library/functions.js';
import { problem } from '../problems.js';
import type { Documents } from './documents.js';
import { pathOf } from './find.js';
import { operatorNames, type Document } from './mingo.js';

const OPERATORS: Partial<Record<ast.Binary['operator'], string>> = {
  ...{
    '+': '$add',
    '-': '$subtract',
    '*': '$multiply',
    '/': '$divide',
    '^': '$pow',
    and: '$and',
    or: '$or',
    in: '$in',
  },
  ...{ '=': '$eq', '==': '$eq', '!=': '$ne', '<': '$lt', '<=': '$lte', '>': '$gt', '>=': '$gte' },
};
const SYNONYMS: Partial<Record<string, string>> = {
  mean: 'avg',
  stdev: 'stdDevSamp',
  upper: 'toUpper',
  lower: 'toLower',
};
/** These take a list even of one argument. */
const VARIADIC = ['concat', 'concatArrays', 'add', 'multiply', 'and', 'or', 'not', 'round', 'trunc'];

/** Puts a stage's expressions in MongoDB's terms. A string that starts with `$` is a field, and so is a name that is no variable. */
export class Translation {
  constructor(
    private readonly scope: Scope,
    private readonly frame: Frame,
    private readonly documents: Documents,
  ) {}

  /** The value of an expression of the script, as data. */
  constant(node: ast.Expression): unknown {
    return this.documents.of(compileExpression(node, this.scope)(this.frame));
  }

  /** The name of a field or a collection: a bare word, unless it is a variable that holds one. */
  word(node: ast.Expression): unknown {
    const variable = node.$type === 'Name' ? compilePeek(node.name, this.scope)(this.frame) : undefined;
    return variable === undefined ? (pathOf(node) ?? this.constant(node)) : this.constant(node);
  }

  fields(fields: readonly ast.Field[], bare: (field: ast.Field) => unknown): Document {
    return Object.fromEntries(
      fields.map(({ name, value }, at) =>
        // `project !x` leaves a field out.
        name.$type === 'Not' && !value
          ? [this.nameOf(name.operand), 0]
          : [this.nameOf(name), value ? this.expression(value) : bare(fields[at] as ast.Field)],
      ),
    );
  }

  expression(node: ast.Expression): unknown {
    switch (node.$type) {
      case 'StringLiteral':
        return node.value;
      case 'Parenthesized':
        return this.expression(node.inner);
      case 'ListLiteral':
        return node.items.map((item) => this.expression(item));
      case 'ObjectLiteral':
        return Object.fromEntries(node.entries.map(({ key, value }) => [key, this.expression(value)]));
      case 'Call':
        if (node.callee.$type === 'Name') return this.call(node, node.callee.name);
        break;
      default:
    }
    if (!this.readsFields(node)) {
      const value = this.constant(node);
      // A variable's text stays text, even if it starts with `$`.
      return typeof value === 'number' || typeof value === 'boolean' || value === null ? value : { $literal: value };
    }
    const [path, operator] = [pathOf(node), node.$type === 'Binary' ? OPERATORS[node.operator] : undefined];
    if (path !== undefined) return `$${path}`;
    if (node.$type === 'Binary' && operator)
      return { [operator]: [this.expression(node.left), this.expression(node.right)] };
    if (node.$type === 'Signed') return { $multiply: [node.operator === '-' ? -1 : 1, this.expression(node.operand)] };
    if (node.$type === 'Not') return { $not: [this.expression(node.operand)] };
    if (node.$type === 'Conditional')
      return { $cond: [node.condition, node.whenTrue, node.whenFalse].map((part) => this.expression(part)) };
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

  private call(node: ast.Call, given: string): unknown {
    const name = SYNONYMS[given] ?? given;
    const isOwn = this.scope.session.functions.get(given)?.current !== undefined;
    const isOperator =
      name === 'doc' || (operatorNames().includes(name) && !['function', 'accumulator', 'rand'].includes(name));
    if (isOwn || !isOperator) {
      if (!this.readsFields(node)) return { $literal: this.constant(node) };
      const hint =
        (isOwn || FUNCTIONS.has(given) ? undefined : didYouMean(given, operatorNames())) ??
        "On fields, a stage runs MongoDB's operators. Call it on the results afterwards.";
      throw this.scope.site(node.callee).locate(problem('badStage', `A pipeline has no operator named ${given}`, hint));
    }
    const isNamed = (each: ast.Expression): each is ast.Binary =>
      each.$type === 'Binary' && each.operator === '=' && each.left.$type === 'Name';
    const named = node.arguments.filter(isNamed);
    const isObject =
      name === 'doc' ||
      (named.length > 0 && named.length === node.arguments.length && !['and', 'or', 'not'].includes(name));
    if (name === 'doc' && named.length < node.arguments.length)
      throw this.scope
        .site(node)
        .locate(problem('badStage', 'Each part of a doc needs a name', 'Write doc(name="$field").'));
    const parts = isObject
      ? Object.fromEntries(named.map(({ left, right }) => [this.nameOf(left), this.expression(right)]))
      : undefined;
    const args = parts ? [parts] : node.arguments.map((each) => this.expression(each));
    if (name === 'doc') return parts;
    if (name === 'count' && args.length === 0) return { $sum: 1 };
    if (name === 'count') return { $sum: { $cond: [{ $eq: [{ $ifNull: [args[0], null] }, null] }, 0, 1] } };
    if (name === 'median' && !parts) return { $median: { input: args[0], method: 'exact' } };
    return { [`$${name}`]: args.length === 1 && !VARIADIC.includes(name) ? args[0] : args };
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
        found ||= !CONSTANTS.has(inner.name) && compilePeek(inner.name, this.scope)(this.frame) === undefined;
      return inner.$type !== 'ActiveVariable';
    });
    return found;
  }
}
