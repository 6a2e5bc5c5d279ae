import { didYouMean, differsInDigits, listed, type Hint } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { findProperty, MEMBERS } from '@odsl/runtime/library';
import { foreignProperty, rootOf } from '@odsl/runtime/semantics';
import { PropertyHolder, type Kind } from '@odsl/runtime/values';
import { spanOf, spanOfWord, walk, type ast, type AstNode, type SyntaxNode } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Report, Rule } from '../flow/rule.js';
import { isTested } from '../flow/variables.js';
import { propertyOf, spellColumn } from '../types/properties.js';
import type { Type } from '../types/type.js';

/** These properties are filled in when an object is read from the store. */
const FROM_THE_STORE = ['id', '_id', '_type', 'version'];
const MOST_LISTED = 12;

/** Reading a property that was never set gives null, so a wrong name raises no error of its own at run time. */
export const UNSET_PROPERTY: Rule = {
  kind: RUNTIME_PROBLEMS.unknownMember,
  severity: 'warning',
  after: {
    Member: (node, flow) =>
      findProperty(flow.lastTypeOf(node.receiver).kind ?? 'Null', node.name)
        ? undefined
        : inspect(flow, node, node.name),
    Index(node, flow) {
      const [{ kind, isGuess }, { value }] = [flow.lastTypeOf(node.receiver), flow.lastTypeOf(node.index)];
      return isGuess && kind !== 'List' && typeof value === 'string' ? inspect(flow, node, value) : undefined;
    },
  },
};

function inspect(flow: Flow, node: ast.Member | ast.Index, name: string): Report | undefined {
  const owner = flow.lastTypeOf(node.receiver);
  const { kind } = owner;
  if (!kind || name === '' || propertyOf(owner, name) || FROM_THE_STORE.includes(name)) return undefined;
  const hasValue = (flow.lastTypeOf(node).kind ?? 'Null') !== 'Null';
  if (
    hasValue ||
    isInTarget(node) ||
    flow.program.properties.has(name) ||
    isTested(flow, node) ||
    flow.program.testedWords.has(name)
  )
    return undefined;
  const [standIn = null] = flow.sandbox.standInsFor(owner);
  if (!(standIn instanceof PropertyHolder)) return undefined;
  // An object whose properties are not all known may have more of a numbered kind, such as `leg1` and `leg2`.
  const areAll = owner.isClosed === true || owner.isComplete === true;
  const custom = [...(owner.properties?.keys() ?? [])].filter((each) => areAll || !differsInDigits(each, name));
  const names = kind === 'Row' && node.$type === 'Member' ? custom.map(spellColumn) : custom;
  const slip =
    (node.$type === 'Member' ? foreignProperty(node, standIn)?.hint : undefined) ?? hintForSlip(name, kind, names);
  if (
    !slip &&
    (!isUsed(flow, node) || !hasNoOther(flow, owner, name) || (!owner.isComplete && isAskedAbout(flow, node.receiver)))
  )
    return undefined;
  const own = names.length > 0 && !owner.specimen ? names : MEMBERS[kind].properties.map((each) => each.name);
  return {
    span: node.$type === 'Member' ? spanOfWord(node, flow.text) : spanOf(node.index),
    message:
      kind === 'Row'
        ? `The table has no column named ${name}, so this is null`
        : `This ${kind} is never given a property named ${name}, so it is null`,
    hint:
      slip ??
      (own.length > 0 && own.length <= MOST_LISTED
        ? `It has ${listed(own, 'and')}.`
        : 'properties(x) lists those that it has.'),
    makesUnknown: slip !== undefined,
  };
}

/** Whether a condition around here looks at the same variable, as `if deal._type == "Swap"` does. */
function isAskedAbout({ guard: innermost }: Flow, receiver: ast.Expression): boolean {
  let isAsked = false;
  for (let guard = innermost; guard; guard = guard.outer)
    if (guard.node) walk(guard.node, (node) => !(isAsked ||= node.$type === 'Name' && node.name === rootOf(receiver)));
  return isAsked;
}

/** Assigning to `a.b.c` creates `a.b`. */
const isInTarget = ({ $container: parent }: AstNode): boolean =>
  parent?.$type === 'Member' && (parent.$containerProperty === 'target' || isInTarget(parent));

/** Whether the checker has seen all the properties that a value is likely to have, and this is not one. */
function hasNoOther(
  { program, hasUnseenProperties }: Flow,
  { kind, isClosed, isComplete }: Type,
  name: string,
): boolean {
  if (isComplete) return true;
  // An object may well lack a property that others like it have.
  if (kind === 'Object') return isClosed === true && !program.keys.has(name);
  return (
    (kind === 'TimeSeries' || kind === 'Curve' || kind === 'Contract') && !hasUnseenProperties && !program.isIncomplete
  );
}

/** Whether a value is calculated with or shown. One that is only handed on may be meant to be null. */
function isUsed({ program }: Flow, node: ast.Expression): boolean {
  const parent = node.$container as SyntaxNode;
  if (parent.$type === 'Assignment') return parent.value === node && parent.target.$type === 'Name';
  if (parent.$type === 'Call' && parent.callee.$type === 'Name') return !program.functions.has(parent.callee.name);
  return parent.$type !== 'ObjectEntry' && parent.$type !== 'ListLiteral';
}

/** Returns a hint only if the name looks like a typo, or is a method without its brackets. */
function hintForSlip(name: string, kind: Kind, custom: readonly string[]): Hint | undefined {
  const { properties, methods } = MEMBERS[kind];
  if (kind !== 'Object' && kind !== 'Row' && methods.some((method) => method.name === name))
    return `It is a method: write ${name}() with brackets.`;
  return didYouMean(name, [
    ...(name.length > 3 && kind !== 'Row' ? properties.map((each) => each.name) : []),
    ...(name.length > 2 ? custom : []),
  ]);
}
