import { quote, type ProblemKind } from '@odsl/model';
import {
  MEMBERS,
  OPTIONS,
  propertiesNamed,
  READER_OPTIONS,
  SERVICES,
  type Members,
  type Service,
  type Signature,
} from '@odsl/runtime/library';
import { calendar, isLag, listFormOf, parseOptions } from '@odsl/runtime/semantics';
import { spanOf, spanOfWord, traitsOf, walk, type ast, type AstNode, type Span, type SyntaxNode } from '@odsl/syntax';
import { candidates } from '../evaluate/overloads.js';
import { evaluated } from '../evaluate/traps.js';
import type { Flow } from '../flow/flow.js';
import { listOfReports, type Report, type Reports, type Rule } from '../flow/rule.js';
import { declarationsFor } from '../names/built-in-calls.js';
import { writtenName } from '../names/embedded.js';
import type { Type } from '../types/type.js';
const KIND: ProblemKind = {
  code: 8120,
  title: "Warning, with `--portable`: the vendor's manual does not define this, so their platform may not run it.",
};

const HINT = "The reference marks all that is odsl's own. `// odsl-ignore 8120` accepts it on one line.";

const report = (span: Span, what: string): Report => ({
  span,
  message: `The vendor's manual does not define ${what}`,
  hint: HINT,
});

const wordSpan = (node: AstNode, word: string): Span => ({
  start: spanOf(node).start,
  end: spanOf(node).start + word.length,
});

/** The declarations that a member may refer to, by what is known of its owner. */
function membersFor(node: ast.Member, owner: Type): { readonly isExtension?: true }[] {
  const isCalled = node.$containerProperty === 'callee';
  const kinds = owner.kind ? [MEMBERS[owner.kind]] : Object.values<Members>(MEMBERS);
  return kinds.flatMap(({ methods, properties, isExtension }) =>
    [...(isCalled ? methods : properties)]
      .filter(({ name }) => name === node.name)
      .map((each) => (isExtension && !owner.kind ? { ...each, isExtension } : each)),
  );
}

/** In a stage a call is one of MongoDB's operators, and a condition has forms of its own, such as `tags = all(…)`. */
function isQueryForm(node: ast.Call): boolean {
  for (let outer: AstNode | undefined = node; outer; outer = outer.$container)
    if (outer.$containerProperty === 'stages' || (outer.$containerProperty === 'conditions' && listFormOf(node)))
      return true;
  return false;
}

function inCall(node: ast.Call, flow: Flow): Reports {
  const { callee } = node;
  if (callee.$type === 'Name' && flow.program.functions.has(callee.name)) return undefined;
  if (isQueryForm(node)) return undefined;
  const declarations = declarationsFor(node);
  if (callee.$type === 'Name' && declarations[0]?.isExtension)
    return report(spanOf(callee), `the function ${callee.name}`);
  const operands = callee.$type === 'Member' ? [callee.receiver, ...node.arguments] : node.arguments;
  const fitting = declarations.flatMap((declaration) =>
    declaration.isExtension ? [] : candidates(flow, declaration, evaluated(flow, operands)),
  );
  if (fitting.length > 0 && fitting.every(({ isExtension }) => isExtension))
    return report(spanOf(node), `this form of ${declarations[0]?.name}`);
  return operands.flatMap((operand, at) => {
    const { value } = flow.lastTypeOf(operand);
    const isOwn = (signature: Signature): boolean =>
      typeof value === 'string' && signature.parameters[at]?.type.isExtension?.(value) === true;
    return fitting.some(isOwn) ? report(spanOf(operand), quote(value as string)) : [];
  });
}

function inActiveVariable(node: ast.ActiveVariable, flow: Flow): Reports {
  const service = SERVICES.get(node.service);
  if (service?.isExtension) return report(spanOfWord(node, flow.text), `the service ${service.name}`);
  return (service?.options ? node.options : []).flatMap((option) => {
    const { value } = flow.lastTypeOf(option);
    const options =
      typeof value === 'string'
        ? flow.sandbox.attempt(() => parseOptions(value, service as Service)).result
        : undefined;
    return (options ?? []).flatMap(([name]) =>
      READER_OPTIONS[name]?.isExtension ? report(spanOf(option), `the option ${name}`) : [],
    );
  });
}

function inNode(node: SyntaxNode, flow: Flow): Reports {
  const traits = traitsOf(node);
  if (traits?.isExtension) {
    const word = /^\w+/.exec(flow.textOf(node))?.[0] ?? '';
    return report(wordSpan(node, word), `the statement ${word}`);
  }
  switch (node.$type) {
    case 'Call':
      return inCall(node, flow);
    case 'Member': {
      const owner = flow.lastTypeOf(node.receiver);
      const members = membersFor(node, owner);
      // A value of unknown kind may be an object, which can have a property of any name.
      const isOwn =
        members.length > 0 &&
        members.every(({ isExtension }) => isExtension) &&
        (owner.kind ?? node.$containerProperty === 'callee');
      return isOwn && !flow.program.methods.has(node.name)
        ? report(spanOfWord(node, flow.text), `the member ${node.name}`)
        : undefined;
    }
    case 'Assignment': {
      const { value } = flow.lastTypeOf(node.value);
      const properties = node.target.$type === 'Member' ? propertiesNamed(node.target.name) : [];
      const isOwn = typeof value === 'string' && properties.some(({ takes }) => takes?.isExtension?.(value));
      return isOwn ? report(spanOf(node.value), quote(value)) : undefined;
    }
    case 'ActiveVariable':
      return inActiveVariable(node, flow);
    case 'Offset':
      return report(spanOf(node), 'the operator @');
    case 'Index':
      return isLag(node) && (flow.lastTypeOf(node.receiver).kind ?? 'TimeSeries') === 'TimeSeries'
        ? report(spanOf(node), 'a lag, as in ts[-1]')
        : undefined;
    case 'Binary':
      return flow.comparisonsOfSeries.has(node)
        ? report(spanOf(node), 'the comparison of a series at each point')
        : undefined;
    case 'Name':
      return node.name.startsWith('#') && calendar.isExtension?.(node.name)
        ? report(spanOf(node), `the calendar ${node.name}`)
        : undefined;
    case 'Setting': {
      const word =
        node.value?.$type === 'Name' || node.value?.$type === 'StringLiteral' ? writtenName(node.value) : undefined;
      return word && OPTIONS.get(node.option)?.isExtension?.(word)
        ? report(spanOf(node), `the setting ${word}`)
        : undefined;
    }
    default:
      return undefined;
  }
}

/** It reads the types that the check has left, so it also covers the branches that are never taken. */
export const NOT_PORTABLE: Rule = {
  kind: KIND,
  severity: 'warning',
  atEnd({ program, flow }) {
    const reports: Report[] = [];
    walk(program.main.tree, (node) => {
      reports.push(...listOfReports(inNode(node, flow)));
      return true;
    });
    return reports;
  },
};
