import { didYouMean, listed, type ProblemKind } from '@odsl/model';
import { walk, type ast, type SyntaxNode } from '@odsl/syntax';
import { constantNamed } from '../../library/functions.js';
import { declaredMembers } from '../../library/lookup.js';
import { fieldOf, findProperty, propertyNames } from '../../library/members.js';
import { replacing, type TrapReport } from '../../traps/trap.js';
import { ObjectValue, PropertyHolder } from '../../values/object.js';
import { kindOf, type Value } from '../../values/value.js';
import { roleOf } from '../filters.js';
import type { Frame } from '../frame.js';
import type { Scope } from '../scope.js';
import { warn } from '../trap-site.js';
import { compilePeek } from '../variables.js';

// The trap in which a query names a field that no record has. It then finds nothing, or adds up nothing.

export const UNKNOWN_FIELD: ProblemKind = {
  code: 8111,
  title: 'Warning: a query names a field that none of its records has.',
  example: 'print find [{lots: 7}] where lot > 5',
};

/** A name in a query. If it `mayBeVariable`, it means a field only when the script has no variable of that name. */
export interface FieldUse {
  readonly name: string;
  readonly node: ast.Name | ast.StringLiteral;
  readonly mayBeVariable: boolean;
}

/** Whether a condition only asks if a field is there: `deleted = null`, `not deleted`, `deleted != true`. */
function isPresenceTest(node: ast.Expression): boolean {
  const parent = node.$container as SyntaxNode;
  if (parent.$type === 'Member' || parent.$type === 'Parenthesized') return isPresenceTest(parent);
  const isNull = (side: ast.Expression): boolean => side.$type === 'WordLiteral' && side.word === 'null';
  if (parent.$type !== 'Binary') return parent.$type === 'Not';
  return (
    isNull(parent.left) || isNull(parent.right) || (parent.operator === '!=' && parent.right.$type === 'WordLiteral')
  );
}

/** The names in an expression, without those of functions or inside another query or an active variable. */
function usesIn(tree: ast.Expression, useOf: (node: ast.Name | ast.StringLiteral) => FieldUse | undefined): FieldUse[] {
  const uses: (FieldUse | undefined)[] = [];
  walk(tree, (node) => {
    if (
      (node.$type === 'Name' && node.$containerProperty !== 'callee' && constantNamed(node.name) === undefined) ||
      node.$type === 'StringLiteral'
    )
      uses.push(useOf(node));
    return !['ActiveVariable', 'Find', 'Aggregate', 'Filter'].includes(node.$type);
  });
  return uses.filter((use) => use !== undefined);
}

function fieldsInCondition(condition: ast.Expression): FieldUse[] {
  const uses = usesIn(condition, (node) =>
    node.$type === 'Name' ? { name: node.name, node, mayBeVariable: roleOf(node) !== 'field' } : undefined,
  );
  const optional = new Set(uses.filter(({ node }) => isPresenceTest(node)).map(({ name }) => name));
  return uses.filter(({ name }) => !optional.has(name));
}

/** The field at the start of a path that is written as `a.b` or `"a.b"`. */
function fieldsInPath(path: ast.Expression): FieldUse[] {
  if (path.$type === 'Member') return fieldsInPath(path.receiver);
  if (path.$type === 'Name') return [{ name: path.name, node: path, mayBeVariable: false }];
  return path.$type === 'StringLiteral'
    ? [{ name: path.value.replace(/\..*/s, ''), node: path, mayBeVariable: false }]
    : [];
}

/** Operators that are there to deal with an absent field. */
const TAKE_ABSENT = ['ifNull', 'type', 'isNumber', 'isArray'];

const fieldsInValue = (value: ast.Expression): FieldUse[] =>
  usesIn(value, (node) => {
    const parent = node.$container as SyntaxNode;
    if (parent.$type === 'Call' && parent.callee.$type === 'Name' && TAKE_ABSENT.includes(parent.callee.name))
      return undefined;
    if (node.$type === 'StringLiteral') {
      const name = /^\$([^$.]+)/.exec(node.value)?.[1];
      return name === undefined ? undefined : { name, node, mayBeVariable: false };
    }
    // In `doc(name = …)` the name is that of an argument.
    const mayBeLabel = parent.$type === 'Binary' && parent.operator === '=' && parent.left === node;
    return mayBeLabel || isPresenceTest(node) ? undefined : { name: node.name, node, mayBeVariable: true };
  });

export const fieldsInFind = ({ conditions, projection, field, mode }: ast.Find): FieldUse[] => [
  ...conditions.flatMap(fieldsInCondition),
  ...projection.flatMap(({ name }) => fieldsInPath(name)),
  ...(field && mode !== 'profile' ? fieldsInPath(field) : []),
];

/** The fields that a stage reads from its input. A stage in MongoDB's own form is not looked into. */
export function fieldsInStage(stage: ast.Stage): FieldUse[] {
  if (stage.$type === 'BucketStage')
    return [stage.key, ...stage.fields.flatMap(({ value }) => value ?? [])].flatMap(fieldsInValue);
  if (stage.$type === 'FieldStage' && stage.name !== 'geoNear')
    return stage.fields.flatMap(({ name, value }) => (value ? fieldsInValue(value) : fieldsInPath(name)));
  if (stage.$type !== 'ValueStage' || (stage.value as ast.Expression | undefined)?.$type === 'ObjectLiteral') return [];
  if (stage.name === 'match') return fieldsInCondition(stage.value);
  return ['unwind', 'sortByCount', 'replaceRoot', 'replaceWith'].includes(stage.name) ? fieldsInValue(stage.value) : [];
}

/** `fields` are the names that the records do have. */
export function unknownField({ name, node }: FieldUse, fields: readonly string[]): TrapReport {
  const parent = node.$container as SyntaxNode;
  const isComparedWith =
    node.$type === 'Name' &&
    parent.$type === 'Binary' &&
    parent.right === node &&
    ['=', '==', '!='].includes(parent.operator);
  const near = didYouMean(name, fields);
  const known =
    fields.length > 0 && fields.length <= 12 ? `They have ${listed(fields, 'and')}.` : 'Check its spelling.';
  return {
    node,
    message: `No record has a field named ${name}`,
    hint: near ?? (isComparedWith ? `If it is a text, put it in quotes: "${name}".` : known),
    ...(!near && isComparedWith && { fixes: [replacing(node, `Change to "${name}"`, `"${name}"`)] }),
  };
}

const MOST_LISTED_RECORDS = 20;

/** Looks for some fields in the records of one run of a query. It costs nothing once all have been seen. */
export class FieldSearch {
  private unseen: readonly FieldUse[];
  private readonly firstRecords: Value[] = [];

  constructor(
    uses: readonly FieldUse[],
    private readonly scope: Scope,
    frame: Frame,
  ) {
    const isField = ({ name, mayBeVariable }: FieldUse): boolean =>
      name !== '_id' && (!mayBeVariable || compilePeek(name, scope)(frame) === undefined);
    this.unseen = scope.session.warnings.areOn ? uses.filter(isField) : [];
  }

  get isDone(): boolean {
    return this.unseen.length === 0;
  }

  see(record: Value): void {
    if (this.isDone) return;
    if (this.firstRecords.length < MOST_LISTED_RECORDS) this.firstRecords.push(record);
    const lacks = ({ name }: FieldUse): boolean =>
      !(record instanceof PropertyHolder && record.property(name) !== undefined) &&
      !(record instanceof ObjectValue && record.type && declaredMembers(record.type).has(name)) &&
      !findProperty(kindOf(record), name) &&
      fieldOf(record, name, this.scope.session) === null;
    if (!this.unseen.every(lacks)) this.unseen = this.unseen.filter(lacks);
  }

  /** Call this only if all the records have been seen. */
  finish(): void {
    if (this.firstRecords.length === 0) return;
    const fields = [...new Set(this.firstRecords.flatMap(propertyNames))];
    for (const use of this.unseen) warn(this.scope, UNKNOWN_FIELD, unknownField(use, fields), use.node);
  }
}
