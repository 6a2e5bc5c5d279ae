import type { Unit } from '@odsl/checker';
import { FUNCTIONS, MEMBERS, writtenParameters, type FunctionDeclaration, type Parameter } from '@odsl/runtime/library';
import type { ast } from '@odsl/syntax';
import type { SignatureHelp, SignatureInformation } from 'vscode-languageserver';
import { docComment, markdown, ownLabel, ownParameters, parameterLabels, signatureLabel } from './documentation.js';
import { nodesAt } from './positions.js';
import { analyseWith, cursorAt } from './unfinished.js';
import type { Workspace } from './workspace.js';

export function signatureAt(workspace: Workspace, unit: Unit, offset: number): SignatureHelp | undefined {
  const { text } = unit.source;
  const cursor = cursorAt(text, offset);
  const { tokens, open, string } = cursor;
  const call = open.findLast(
    ({ at }) =>
      tokens[at]?.type === '(' && /^\w/.test(tokens[at - 1]?.type ?? '') && tokens[at - 1]?.end === tokens[at].start,
  );
  const word = call && tokens[call.at - 1];
  if (!word || cursor.isInComment || tokens[call.at - 2]?.type === 'function') return undefined;
  const name = text.slice(word.start, word.end);
  const isEmpty =
    !string &&
    /^[(,[]$/.test(tokens.at(-1)?.type ?? '') &&
    /^\s*([,)\]]|$)/.test(text.slice(offset).split(/[\r\n]/, 1)[0] ?? '');
  const {
    notes,
    program,
    unit: patched,
  } = isEmpty || unit.problems.length > 0
    ? analyseWith(workspace, unit, cursor, offset, offset, isEmpty ? '_' : '')
    : workspace.analysed(unit);
  const nodes = nodesAt(patched.tree, word.end);
  const member =
    tokens[call.at - 2]?.type === '.'
      ? nodes.findLast((node): node is ast.Member => node.$type === 'Member' && node.name === name)
      : undefined;
  const kind = member && notes.types.get(member.receiver)?.kind;
  const [own] = member ? [] : (program.functions.get(name) ?? []);
  if (own) {
    const signature = signatureInformation(ownLabel(own.node), ownParameters(own.node), docComment(own.node, own.unit));
    return { signatures: [signature], activeSignature: 0, activeParameter: call.commas };
  }
  const declaration: FunctionDeclaration | undefined = member
    ? kind && MEMBERS[kind].methods.find((each) => each.name === name)
    : FUNCTIONS.get(name);
  if (!declaration) return undefined;
  const { signatures, summary } = declaration;
  const node = nodes.findLast(
    (each): each is ast.Call => each.$type === 'Call' && notes.calls.get(each)?.declaration === declaration,
  );
  const [fitting] = (node && notes.calls.get(node)?.signatures) ?? [];
  const firstLongEnough = signatures.findIndex((each) => parameterLabels(each).length > call.commas);
  return {
    signatures: signatures.map((each) =>
      signatureInformation(signatureLabel(name, each), parameterLabels(each), summary, writtenParameters(each)),
    ),
    activeSignature: fitting ? signatures.indexOf(fitting) : Math.max(0, firstLongEnough),
    activeParameter: call.commas,
  };
}

function signatureInformation(
  label: string,
  parameters: readonly string[],
  documentation: string | undefined,
  declared: readonly Parameter[] = [],
): SignatureInformation {
  let end = label.indexOf('(') - 1;
  return {
    label,
    documentation: markdown(documentation),
    parameters: parameters.map(({ length }, at) => ({
      label: [end + 2, (end += 2 + length)],
      ...(declared[at] && { documentation: markdown(declared[at].summary) }),
    })),
  };
}
