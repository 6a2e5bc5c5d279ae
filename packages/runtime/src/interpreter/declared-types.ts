import { didYouMean, OdslError } from '@odsl/model';
import { spanOf, type ast, type Source } from '@odsl/syntax';
import { wrongCount } from '../declarations/overloads.js';
import { newObject, withDefaults } from '../declared-types/objects.js';
import { TYPE_WORDS, type Member } from '../declared-types/schema.js';
import { Failure } from '../failure.js';
import { FUNCTIONS } from '../library/functions.js';
import { declaredMembers } from '../library/lookup.js';
import { mayBeDeclared, mayChange } from '../library/members.js';
import { compileRegex } from '../operators/regex.js';
import { findType, typeNamed } from '../persistence/types.js';
import { problem, RUNTIME_LIMITS } from '../problems.js';
import { hold, release } from '../values/container.js';
import type { ObjectValue, PropertyHolder } from '../values/object.js';
import { ROOT_TYPE, TypeValue } from '../values/structures.js';
import { describe, type Value } from '../values/value.js';
import { sealedSession } from './embedded.js';
import { compileExpression } from './expressions.js';
import { compileOnRecord, namesIn } from './filters.js';
import type { Evaluate, Execute, Frame } from './frame.js';
import { assignedIn, compileOuter, ObjectBlock, type OuterVariable } from './object-blocks.js';
import type { Place } from './places.js';
import { Scope } from './scope.js';
import type { Session } from './session.js';
import { compileBlock } from './statements.js';
import { compilePeek } from './variables.js';

/**
 * Sets the `id` of a type or a transformer from the variable that it is assigned to, and its `description` from the
 * comment that opens its body.
 */
export function withIdAndDescription<Made extends PropertyHolder>(
  made: Made,
  node: ast.TypeDefinition | ast.Transform,
  { text }: Source,
): Made {
  const parent = node.$container;
  if (parent.$type === 'Assignment' && parent.target.$type === 'Name') made.setProperty('id', parent.target.name);
  const comment = /^[^\r\n]*\s*\/\/+[ \t]*([^\r\n]*)/.exec(text.slice(spanOf(node).start, spanOf(node).end))?.[1];
  if (comment) made.setProperty('description', comment.trim());
  return made;
}

export const newType = (definition: TypeValue['definition'], base?: TypeValue): TypeValue =>
  withIdAndDescription(new TypeValue(definition, base), definition.node, definition.source);

/** Compiles an expression that gives a type, or a type's name, bare or as a string. */
export function compileTypeName(node: ast.Expression, scope: Scope): (frame: Frame) => TypeValue | undefined {
  const evaluate = node.$type === 'Name' ? (): Value => node.name : compileExpression(node, scope);
  return (frame) =>
    scope.site(node).attempt(() => {
      const given = evaluate(frame);
      if (typeof given === 'string') return typeNamed(given, compilePeek(given, scope)(frame), scope.session);
      if (given instanceof TypeValue) return given;
      throw problem('wrongType', `Expected a type, but found ${describe(given)}`, 'Name one that `type` made.');
    });
}

/** The problems that can be seen in a type's definition, each with the node that it is about. */
export function* problemsOf(type: TypeValue): Generator<[ast.TypeMember | ast.Expression, OdslError]> {
  const seen = new Set<string>();
  for (const node of type.definition.node.members) {
    if (node.$type !== 'TypeProperty') continue;
    const member = declaredMembers(type).get(node.name) as Member;
    if (seen.size === seen.add(node.name).size)
      yield [node, problem('badValue', `${node.name} is declared twice`, 'Remove one of the two.')];
    if (member.role !== 'property' && node.rules.length > 0)
      yield [
        node,
        problem(
          'badValue',
          `${node.name} is worked out, so it takes no rules`,
          'For a property, give a type with brackets, as in String().',
        ),
      ];
    const setsProperties =
      member.role === 'method' &&
      [...assignedIn(member.method.statements)].some((name) => declaredMembers(type).get(name)?.role === 'property');
    if (setsProperties && !mayBeDeclared(node.name) && !mayChange(node.name))
      yield [
        node,
        problem(
          'badValue',
          `A method that sets properties cannot be named ${node.name}`,
          'The built-in methods of that name change nothing. Choose another.',
        ),
      ];
    if (member.role !== 'property' || member.pattern?.$type !== 'StringLiteral') continue;
    try {
      compileRegex(member.pattern.value);
    } catch (error) {
      if (!(error instanceof OdslError)) throw error;
      yield [member.pattern, error];
    }
  }
}

/** The type names that a type's own properties use and that are not built in, and so must be declared types. */
export const typesNamedBy = (type: TypeValue): [ast.TypeProperty, string][] =>
  [...declaredMembers(type).values()].flatMap((member) =>
    (member.role === 'property' && member.owner === type ? [member.word, member.qualifier ?? 'object'] : [])
      .filter(
        (word) => !TYPE_WORDS.has(word.toLowerCase()) && word !== type.id && word !== ROOT_TYPE && !FUNCTIONS.has(word),
      )
      .map((word): [ast.TypeProperty, string] => [member.node, word]),
  );

export function unknownType(word: string): OdslError {
  const words = [...TYPE_WORDS.keys()].map((each) => each.replace(/^.|(?<=time)s/g, (letter) => letter.toUpperCase()));
  return problem(
    'unknownName',
    `There is no type named ${word}`,
    didYouMean(word, words) ?? "Declare it first. A type's formulas can call only built-in functions.",
  );
}

export function compileType(node: ast.TypeDefinition, scope: Scope): Evaluate {
  const baseOf = node.base && compileTypeName(node.base, scope);
  const { source, session } = scope;
  return (frame) => {
    const variables = new Map<string, Value>();
    const type = newType({ node, source, variables }, baseOf?.(frame));
    for (const [place, error] of problemsOf(type)) throw scope.site(place).locate(error);
    for (const [place, word] of typesNamedBy(type)) {
      if (!(compilePeek(word, scope)(frame) instanceof TypeValue) && !findType(word, session))
        throw scope.site(place).locate(unknownType(word));
    }
    for (const { name } of node.members.flatMap((member) =>
      member.$type === 'TypeProperty' && member.method ? [] : namesIn(member),
    )) {
      const value = declaredMembers(type).has(name) ? undefined : compilePeek(name, scope)(frame);
      if (value !== undefined && !(value instanceof TypeValue)) variables.set(name, hold(value));
    }
    return type;
  };
}

export function compileTypedObject(node: ast.TypedObject, scope: Scope): Evaluate {
  const typeOf = compileTypeName(node.type, scope);
  const assigned = assignedIn(node.statements);
  const block = new ObjectBlock(scope.session, scope.source, node.statements, 'object', [], (name) =>
    assigned.has(name),
  );
  const [body, outer] = [compileBlock(node.statements, block.scope), compileOuter(node, scope)];
  return (frame) => {
    const object = newObject(typeOf(frame));
    body(block.enter(() => object, [], outer(frame)));
    return scope.site(node.type).attempt(() => withDefaults(object, scope.session));
  };
}

/** The stack of formulas being evaluated, each with its object, for detecting cycles. */
const formulaStack: [ObjectValue, ast.Expression][] = [];

export function evaluateOn(
  { definition: { source, variables } }: TypeValue,
  node: ast.Expression,
  object: ObjectValue,
  outer: Session,
): Value {
  if (
    formulaStack.some(([each, formula]) => each === object && formula === node) ||
    formulaStack.length > RUNTIME_LIMITS.lensChain
  )
    throw new Failure(problem('cycle', 'This formula depends on itself', 'Work it out from other properties.'), {
      source,
      span: spanOf(node),
    });
  const scope = new Scope(sealedSession(outer), source, []);
  formulaStack.push([object, node]);
  try {
    const isCondition = node.$containerProperty === 'conditions';
    return compileOnRecord(
      node,
      scope,
      (name) => variables.get(name),
      isCondition ? 'condition' : 'formula',
    )(object, scope.session.globals);
  } finally {
    formulaStack.pop();
  }
}

type Method = Member & { role: 'method' };

const methodCache = new WeakMap<Session, WeakMap<TypeValue, Map<string, { block: ObjectBlock; body: Execute }>>>();

function compileMethod(
  type: TypeValue,
  { method, node, owner }: Method,
  session: Session,
): { block: ObjectBlock; body: Execute } {
  const ofSession =
    methodCache.get(session) ?? new WeakMap<TypeValue, Map<string, { block: ObjectBlock; body: Execute }>>();
  const ofType = ofSession.get(type) ?? new Map<string, { block: ObjectBlock; body: Execute }>();
  methodCache.set(session, ofSession.set(type, ofType));
  let compiled = ofType.get(node.name);
  if (!compiled) {
    const own = [...method.parameters.map(({ name }) => name), node.name];
    const block = new ObjectBlock(
      session,
      owner.definition.source,
      method.statements,
      node.name,
      own,
      (name) => declaredMembers(type).get(name)?.role === 'property',
    );
    ofType.set(node.name, (compiled = { block, body: compileBlock(method.statements, block.scope) }));
  }
  return compiled;
}

export const methodCountError = ({ node, method: { parameters } }: Method, given: number): OdslError =>
  wrongCount(
    node.name,
    [parameters.length],
    given,
    `Call it as ${node.name}(${parameters.map(({ name }) => name).join(', ')}).`,
  );

/**
 * Calls a declared method, which sees its object as `this` and the object's properties as variables. Assigning to a
 * declared property changes the object.
 */
export function callMethod(member: Method, receiver: Place, args: readonly Value[], session: Session): Value {
  const { method, node } = member;
  if (method.parameters.some(({ byref }) => byref))
    throw problem('badValue', `The method ${node.name} has a byref parameter`, 'Return the value instead.');
  if (args.length !== method.parameters.length) throw methodCountError(member, args.length);
  if (session.callDepth >= RUNTIME_LIMITS.nestedCalls)
    throw problem('tooManyCalls', 'Calls nest too deeply', `Check that ${node.name} stops calling itself.`);
  const { block, body } = compileMethod((receiver.get() as ObjectValue).type as TypeValue, member, session);
  const globals = compileOuter(node, new Scope(session, block.scope.source, []))(session.globals);
  const outer = (name: string): OuterVariable =>
    name === 'this' ? { peek: () => receiver.get(), place: () => receiver } : globals(name);
  const frame = block.enter(() => receiver.own() as ObjectValue, [...args, null], outer);
  session.callDepth++;
  try {
    body(frame);
  } finally {
    session.callDepth--;
  }
  frame.slots.forEach(release);
  return frame.returned === undefined ? (frame.slots[block.scope.locals.get(node.name) ?? -1] ?? null) : frame.returned;
}
