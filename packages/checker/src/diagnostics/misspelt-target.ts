import { didYouMean, differsInDigits } from '@odsl/model';
import { RUNTIME_PROBLEMS } from '@odsl/runtime';
import { declaredMembers, findProperty, MEMBERS } from '@odsl/runtime/library';
import type { Kind, TypeValue } from '@odsl/runtime/values';
import { spanOf, spanOfWord, type ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import type { Report, Rule } from '../flow/rule.js';
import { UNKNOWN } from '../types/type.js';

/** Any property of a smart series or curve may be an input of its expression. */
const isInput = (kind: Kind): boolean => kind === 'SmartTimeSeries' || kind === 'SmartCurve';

/** An assignment creates any property that it names, so a typo there changes nothing that the script goes on to use. */
export const MISSPELT_TARGET: Rule = {
  kind: RUNTIME_PROBLEMS.unknownMember,
  severity: 'warning',
  after: {
    TypedObject(node, flow) {
      const { declaration } = flow.lastTypeOf(node);
      const targets = node.statements.flatMap((each) =>
        each.$type === 'Assignment' && each.target.$type === 'Name' ? each.target : [],
      );
      return declaration && targets.flatMap((target) => reportUndeclared(flow, target, declaration) ?? []);
    },
    Assignment({ target }, flow) {
      if (target.$type !== 'Member') return undefined;
      const { declaration } = flow.lastTypeOf(target.receiver);
      if (declaration) return reportUndeclared(flow, target, declaration);
      const { receiver } = target;
      const { kind, properties } = flow.lastTypeOf(receiver);
      // `series.curency = …` sets a custom property in place of a built-in one.
      if (
        kind &&
        kind !== 'Null' &&
        kind !== 'Object' &&
        kind !== 'Row' &&
        !findProperty(kind, target.name) &&
        !properties?.has(target.name) &&
        !isInput(kind) &&
        !flow.program.readProperties.has(target.name)
      )
        return reportNear(
          flow,
          target,
          MEMBERS[kind].properties.flatMap((each) => ('set' in each ? each.name : [])),
        );
      // `hub.SETTEL.currency = …` creates an object beside the series `SETTLE`.
      const holder = receiver.$type === 'Member' ? flow.lastTypeOf(receiver.receiver) : UNKNOWN;
      if (receiver.$type !== 'Member' || !holder.isClosed || holder.properties?.has(receiver.name)) return undefined;
      return reportNear(
        flow,
        receiver,
        [...(holder.properties ?? [])].flatMap(([name, type]) => (type.kind === 'Object' ? [] : name)),
      );
    },
  },
};

function reportUndeclared(flow: Flow, node: ast.Member | ast.Name, declaration: TypeValue): Report | undefined {
  const members = declaredMembers(declaration);
  return members.has(node.name) || flow.program.readProperties.has(node.name)
    ? undefined
    : reportNear(flow, node, [...members.keys()]);
}

function reportNear(flow: Flow, node: ast.Member | ast.Name, names: readonly string[]): Report | undefined {
  const { name } = node;
  const hint =
    name.length > 3
      ? didYouMean(
          name,
          names.filter((each) => !differsInDigits(each, name)),
        )
      : undefined;
  return (
    hint && {
      span: node.$type === 'Name' ? spanOf(node) : spanOfWord(node, flow.text),
      message: `This sets a new property named ${name}`,
      hint,
    }
  );
}
