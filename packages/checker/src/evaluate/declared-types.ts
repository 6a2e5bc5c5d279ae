import { declaredMembers, type Member } from '@odsl/runtime/library';
import { convertForMember, findType, newType, problemsOf, ROOT_TYPE } from '@odsl/runtime/semantics';
import { TypeValue } from '@odsl/runtime/values';
import { spanOf, type ast, type AstNode } from '@odsl/syntax';
import { IGNORES_ERRORS_KEY, type Flow } from '../flow/flow.js';
import { touchesFaultyLine } from '../flow/program.js';
import { cannotTell } from '../flow/sandbox.js';
import { peek } from '../flow/variables.js';
import {
  isExact,
  objectOf,
  ofKind,
  typeOfMember,
  typeOfValue,
  UNKNOWN,
  withProperties,
  type Type,
} from '../types/type.js';
import { inBlock } from './blocks.js';
import { typeOf } from './expressions.js';
import { truthOf } from './logic.js';
import { block } from './statements.js';
import { checkTypeName } from './stored-ids.js';

// `type`, `object as` and `transform`.

/** The declared type that a name or an expression refers to: null for the root type, and undefined if unknown. */
export function declarationOf(flow: Flow, node: ast.Expression | undefined): TypeValue | null | undefined {
  const given = node?.$type === 'Name' ? peek(flow, node.name) : typeOf(flow, node);
  if (node?.$type === 'Name' && given) flow.notes?.type(node, given);
  if (given?.value instanceof TypeValue) return given.mayBeUnset ? undefined : given.value;
  const name = node?.$type === 'Name' ? node.name : given?.value;
  if (name === ROOT_TYPE || name === 'Object') return null;
  if (node && typeof name === 'string' && (node.$type !== 'Name' || !given)) checkTypeName(flow, node, name);
  if (typeof name !== 'string' || flow.storeChange !== 'none' || (given && !given.kind) || given?.kind === 'Type')
    return undefined;
  return flow.sandbox.attempt(() => findType(name, flow.sandbox.call)).result;
}

/**
 * Checks code that runs later, such as a method's body. The script's variables may hold anything by then, and the code
 * changes nothing at this point.
 */
function checkDeferred(
  flow: Flow,
  node: AstNode,
  statements: readonly AstNode[],
  known: (name: string) => Type | undefined,
  work: () => void,
): void {
  const { storeChange } = flow;
  flow.storeChange = flow.program.changesStore ? 'any' : storeChange;
  flow.storeGeneration++;
  flow.branch(() => inBlock(flow, { node, statements, fallback: (name) => known(name) ?? UNKNOWN }, work));
  flow.storeChange = storeChange;
}

export function typeDefinition(flow: Flow, node: ast.TypeDefinition): Type {
  const { source } = flow.frame.unit;
  const base = node.base ? declarationOf(flow, node.base) : null;
  if (touchesFaultyLine(flow.frame.unit, spanOf(node))) return ofKind('Type');
  const type = newType({ node, source, variables: new Map() }, base ?? undefined);
  for (const [place, error] of problemsOf(type)) flow.reportAt(place, error);
  const members = declaredMembers(type);
  for (const member of members.values()) {
    if (member.owner !== type || member.role !== 'method') continue;
    const { parameters, statements } = member.method;
    const known = (name: string): Type | undefined => {
      const other = parameters.some((each) => each.name === name) ? undefined : members.get(name);
      return name === 'this' ? ofKind('Object') : other && typeOfMember(other);
    };
    checkDeferred(flow, member.method, statements, known, () => {
      block(flow, statements);
    });
  }
  return base === undefined ? ofKind('Type') : typeOfValue(type);
}

/** The type that a member holds after an assignment. A value that is certain to be refused is reported at `node`. */
export function typeAfterAssignment(
  flow: Flow,
  member: Member | undefined,
  given: Type,
  node: AstNode | undefined,
): Type {
  if (!member) return given;
  const { sandbox } = flow;
  const patternOf = (pattern: ast.Expression): string =>
    pattern.$type === 'StringLiteral' && isExact(given) ? pattern.value : cannotTell();
  // A string may convert to a date or a duration, and the items of a list may be anything.
  const isUncertain = !isExact(given) && (!given.kind || ['String', 'List', 'Object'].includes(given.kind));
  const outcomes = (isUncertain && member.role === 'property' ? [] : sandbox.standInsFor(given)).map((standIn) =>
    sandbox.attempt(() => convertForMember(member, standIn, patternOf), [given]),
  );
  const [{ result, error } = {}] = outcomes;
  if (node && error && outcomes.every((each) => each.error)) flow.reportAt(node, error);
  if (isExact(given) && result !== undefined) return typeOfValue(result);
  return !error && (given.specimen ?? given.kind === 'Object') ? given : typeOfMember(member);
}

/**
 * The type of a property after an assignment, if the object's declared type is unknown. That type may convert the
 * value, such as a string to a date or a duration.
 */
export const typeInUnknownMember = (given: Type): Type =>
  given.kind === 'String' || given.kind === 'List' || given.kind === 'TimeValue' ? UNKNOWN : given;

export function typedObject(flow: Flow, node: ast.TypedObject): Type {
  const declaration = declarationOf(flow, node.type);
  const members = declaration ? declaredMembers(declaration) : new Map<string, Member>();
  const { statements } = node;
  const properties = inBlock(
    flow,
    {
      node,
      statements,
      fallback: (name, outer) => {
        const member = members.get(name);
        if (member && (member.role !== 'property' || !outer)) return typeOfMember(member);
        return outer?.mayBeUnset || (!outer && declaration === undefined) ? UNKNOWN : outer;
      },
      admit: (name, type, value) =>
        declaration === undefined
          ? typeInUnknownMember(type)
          : typeAfterAssignment(flow, members.get(name), type, value),
    },
    () => {
      block(flow, statements);
    },
  );
  const blank = declaration ? objectOf(declaration) : ofKind('Object');
  if (!properties) return blank;
  // A declared property that is set to null takes its default instead.
  const held = [...properties].filter(([name, { kind }]) => kind !== 'Null' || !members.has(name));
  return withProperties(blank, new Map([...(blank.properties ?? []), ...held]), declaration !== undefined);
}

export function transformer(flow: Flow, node: ast.Transform): Type {
  const { members } = node;
  checkDeferred(
    flow,
    node,
    members,
    () => undefined,
    () => {
      if (members.some((member) => member.$type === 'OnError'))
        flow.state.set(flow.frame.prefix + IGNORES_ERRORS_KEY, typeOfValue(true));
      for (const member of members) {
        if (member.$type !== 'TransformOption') block(flow, member.$type === 'OnError' ? [] : [member]);
        else if (member.option === 'unique') typeOf(flow, member.key?.value);
        else if (member.option === 'ignore') for (const condition of member.values) truthOf(flow, condition);
      }
    },
  );
  return ofKind('Transformer');
}
