import { didYouMean, type Hint } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { findProperty, MEMBERS } from '@odsl/runtime/library';
import { foreignProperty } from '@odsl/runtime/semantics';
import type { Kind } from '@odsl/runtime/values';
import { spanOfWord } from '@odsl/syntax';
import type { Rule } from '../flow/rule.js';

/** These properties are filled in when an object is read from the store. */
const FROM_THE_STORE = ['id', '_id', 'version'];

/** Reading a property that was never set returns null, so a typo in its name raises no error at run time. */
export const UNSET_PROPERTY: Rule = {
  kind: RUNTIME_PROBLEMS.unknownMember,
  severity: 'warning',
  makesUnknown: true,
  after: {
    Member(node, flow) {
      const { name } = node;
      const owner = flow.lastTypeOf(node.receiver);
      const { kind } = owner;
      if (!kind || name === '' || findProperty(kind, name) || owner.properties?.has(name)) return undefined;
      const hasValue = (flow.lastTypeOf(node).kind ?? 'Null') !== 'Null';
      const isTested = node.$containerProperty === 'condition';
      if (hasValue || isTested || flow.program.properties.has(name) || FROM_THE_STORE.includes(name)) return undefined;
      const hint =
        foreignProperty(node, flow.sandbox.standInsFor(owner)[0] ?? null)?.hint ??
        hintFor(name, kind, owner.isClosed ? [...(owner.properties?.keys() ?? [])] : []);
      const message = `This ${kind} is never given a property named ${name}, so it is null`;
      return hint === undefined ? undefined : { span: spanOfWord(node, flow.text), message, hint };
    },
  },
};

/** Returns a hint only if the name looks like a typo, or is a method without its brackets. */
function hintFor(name: string, kind: Kind, custom: readonly string[]): Hint | undefined {
  const { properties, methods } = MEMBERS[kind];
  if (kind !== 'Object' && methods.some((method) => method.name === name))
    return `It is a method: write ${name}() with brackets.`;
  return name.length > 3 ? didYouMean(name, [...properties.map((each) => each.name), ...custom]) : undefined;
}
