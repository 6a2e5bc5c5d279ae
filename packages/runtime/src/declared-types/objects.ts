import { isMissing, listed, OdslError } from '@odsl/model';
import { spanOf, type ast } from '@odsl/syntax';
import type { Context } from '../declarations/context.js';
import { Failure } from '../failure.js';
import { isTrue } from '../operators/truth.js';
import { toText } from '../printing/text.js';
import { notYet, problem } from '../problems.js';
import { ObjectValue } from '../values/object.js';
import { SeriesValue } from '../values/series.js';
import type { TypeValue } from '../values/structures.js';
import type { Value } from '../values/value.js';
import { convertForMember, memberNamed, membersOf, type Member } from './schema.js';

// Creates objects of a declared type, sets their properties and defaults, and validates them for a save.

export function newObject(type: TypeValue | undefined): ObjectValue {
  const object = Object.assign(new ObjectValue(), { type });
  if (type?.id !== undefined) object.setProperty('_type', type.id);
  return object;
}

const isScriptProblem = (error: unknown): error is OdslError | Failure =>
  error instanceof OdslError || error instanceof Failure;

/** Gives a property's problem the message from its `on error` clause, if any. The original message becomes the hint. */
function withCustomMessage(error: unknown, member: Member, object: ObjectValue, context: Context): unknown {
  const onError = member.role === 'property' ? member.onError : undefined;
  if (typeof onError !== 'object' || !isScriptProblem(error)) return error;
  const message = toText(context.evaluateOn(member.owner, onError, object), context.settings.rounding);
  return new OdslError(error, message, `${error.message}. ${error.hint ?? ''}`.trim());
}

/** Sets a property, checking and converting the value as the object's type declares. */
export function setChecked(object: ObjectValue, name: string, value: Value, context: Context): void {
  const member = memberNamed(object, name, context.lookup);
  try {
    object.setProperty(
      name,
      member ? convertForMember(member, value, (node) => context.evaluateOn(member.owner, node, object)) : value,
    );
  } catch (error) {
    throw member ? withCustomMessage(error, member, object, context) : error;
  }
  if (object.defaulted.includes(name)) object.defaulted = object.defaulted.filter((each) => each !== name);
}

/** The value of a formula, if the object's type has one of that name. */
export function formulaValue(object: ObjectValue, name: string, context: Context): Value | undefined {
  const member = memberNamed(object, name, context.lookup);
  return member?.role === 'formula' ? context.evaluateOn(member.owner, member.formula, object) : undefined;
}

export function withDefaults(object: ObjectValue, context: Context): ObjectValue {
  for (const [name, member] of object.type ? membersOf(object.type, context.lookup) : []) {
    if (member.role !== 'property' || !member.fallback || (object.property(name) ?? null) !== null) continue;
    let value: Value | undefined;
    try {
      value = context.evaluateOn(member.owner, member.fallback, object);
      setChecked(object, name, value, context);
      object.defaulted = [...object.defaulted, name];
    } catch (error) {
      if (member.onError !== 'ignore' || !isScriptProblem(error))
        throw value === undefined ? withCustomMessage(error, member, object, context) : error;
    }
  }
  return object;
}

/** A `unique` constraint, as it applies to the object that is being saved. */
export interface UniqueConstraint {
  readonly owner: TypeValue;
  /** A text that is the same only for the same constraint of the same type. */
  readonly signature: string;
  readonly keyOf: (object: ObjectValue) => Value[];
  readonly key: readonly Value[];
  /** Whether a key depends only on its object's own properties, and so changes only when the object is saved. */
  readonly isStable: boolean;
}

/** Returns the id of another saved object of the constraint's type that has the same key, if there is one. */
export type FindDuplicate = (constraint: UniqueConstraint) => string | undefined;

/** Validates an object against its type's rules before a save. It may set the object's defaults and its `_status`. */
export function validateForSave(object: ObjectValue, id: string, findDuplicate: FindDuplicate, context: Context): void {
  const type = object.type as TypeValue;
  const refuse = (reason: string, hint: string): Error =>
    problem('constraint', `${id} cannot be saved as ${type.id ?? 'its type'}: ${reason}`, `Nothing was saved. ${hint}`);
  for (const name of object.propertyNames())
    if (memberNamed(object, name, context.lookup)?.role === 'property')
      setChecked(object, name, object.property(name) ?? null, context);
  withDefaults(object, context);
  for (const [name, member] of membersOf(type, context.lookup)) {
    const value = object.property(name) ?? null;
    if (member.role === 'property' && member.isRequired && (value === null || Number.isNaN(value)))
      throw withCustomMessage(
        refuse(`its ${name} is null`, `Set it, or give ${name} a default.`),
        member,
        object,
        context,
      );
  }
  const failed: string[] = [];
  for (const owner of type.lineage) {
    for (const node of owner.definition.node.members) {
      if (node.$type !== 'Constraint') continue;
      const reason =
        node.kind === 'unique'
          ? uniqueViolation(node, owner, object, findDuplicate, context)
          : checkViolation(node, owner, object, context);
      if (reason !== undefined && !node.mark) throw refuse(`it fails the constraint ${node.name}`, reason);
      if (reason !== undefined) failed.push(node.name);
    }
  }
  if (failed.length === 0 && object.property('_message') === undefined) return;
  object.setProperty('_status', failed.length > 0 ? 'Failed' : 'Valid');
  object.setProperty('_message', failed.length > 0 ? `It fails ${listed(failed, 'and')}.` : '');
}

const textOf = (node: ast.Expression, { definition }: TypeValue): string =>
  definition.source.text.slice(spanOf(node).start, spanOf(node).end);

function checkViolation(
  { conditions, check, profile }: ast.Constraint,
  owner: TypeValue,
  object: ObjectValue,
  context: Context,
): string | undefined {
  if (!check) {
    const broken = conditions.find((condition) => !isTrue(context.evaluateOn(owner, condition, object)));
    return broken && `It needs ${textOf(broken, owner)}.`;
  }
  if (!/^missing\s*\(\s*\)$/.test(textOf(check, owner)))
    throw notYet(`The check ${textOf(check, owner)}`, 'The one that runs is missing().');
  const nameWithGap = (profile ? [profile.name] : object.propertyNames()).find((name) => {
    const value = object.property(name);
    return (
      value instanceof SeriesValue &&
      value
        .scalars()
        .map((each) => isMissing(each as number))
        .includes(true)
    );
  });
  return nameWithGap === undefined ? undefined : `${nameWithGap} has a missing value.`;
}

function uniqueViolation(
  { conditions }: ast.Constraint,
  owner: TypeValue,
  object: ObjectValue,
  findDuplicate: FindDuplicate,
  context: Context,
): string | undefined {
  const keyOf = (each: ObjectValue): Value[] => conditions.map((field) => context.evaluateOn(owner, field, each));
  const key = keyOf(object);
  if (key.every((part) => part === null)) return undefined;
  const fields = conditions.map((field) => textOf(field, owner));
  const isStable = conditions.every(
    (field) => field.$type === 'Name' && memberNamed(object, field.name, context.lookup)?.role !== 'formula',
  );
  const other = findDuplicate({ owner, signature: JSON.stringify([owner.id, fields]), keyOf, key, isStable });
  return other === undefined ? undefined : `${other} has the same ${listed(fields, 'and')}.`;
}
