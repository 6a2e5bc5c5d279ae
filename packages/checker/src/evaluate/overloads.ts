import type { MethodDeclaration, Parameter, Signature } from '@odsl/runtime/library';
import { explainMismatch, type ArgumentMismatch } from '@odsl/runtime/semantics';
import type { ast } from '@odsl/syntax';
import type { Flow } from '../flow/flow.js';
import { isExact } from '../types/type.js';
import { checkContent, convert, mayAccept } from './arguments.js';
import type { Operand } from './series.js';

/** The signatures that a call may match, in the order in which the runtime tries them. */
export function candidates(flow: Flow, { signatures }: MethodDeclaration, operands: readonly Operand[]): Signature[] {
  const found: Signature[] = [];
  for (const signature of signatures) {
    const { parameters } = signature;
    if (
      parameters.length !== operands.length ||
      !parameters.every(({ type }, at) => mayAccept(flow, type, (operands[at] as Operand).type))
    )
      continue;
    found.push(signature);
    // An observation or a contract may hold a value of any kind.
    const isSure = operands.every(
      ({ type }) => isExact(type) || (type.kind && type.kind !== 'TimeValue' && type.kind !== 'Contract'),
    );
    if (isSure) break;
  }
  return found;
}

export function reportMismatch(
  flow: Flow,
  node: ast.Call,
  declaration: MethodDeclaration,
  operands: readonly Operand[],
): void {
  const { sandbox } = flow;
  const firstMismatch = ({ parameters }: Signature): number =>
    parameters.length === operands.length
      ? parameters.findIndex(({ type }, at) => !mayAccept(flow, type, (operands[at] as Operand).type))
      : -1;
  const [best] = declaration.signatures.toSorted((a, b) => firstMismatch(b) - firstMismatch(a));
  const values = operands.map(({ type }, at) => {
    const standIns = sandbox.standInsFor(type);
    return standIns.find((standIn) => best?.parameters[at]?.type.accepts(standIn)) ?? standIns[0] ?? null;
  });
  const explain = (): ArgumentMismatch => explainMismatch(declaration, values, operands.length - node.arguments.length);
  const { argument } = explain();
  const operand = operands[argument ?? -1];
  if (operand && !operand.type.kind) return;
  flow.reportAt(operand?.node ?? node, sandbox.describing(operand ? [operand.type] : [], explain).error);
}

/**
 * Collects completions for the argument at the cursor. The call may be unfinished, so signatures with more parameters
 * count too.
 */
export function offerChoices(flow: Flow, { signatures }: MethodDeclaration, operands: readonly Operand[]): void {
  const place = operands.findLastIndex(({ node }) => flow.holdsCursor(node));
  const operand = operands[place];
  if (!operand) return;
  for (const { parameters } of signatures) {
    const wanted = parameters[place]?.type;
    if (!wanted || parameters.length < operands.length || !mayAccept(flow, wanted, operand.type)) continue;
    const fits = (each: Operand, at: number): boolean => {
      const { type } = parameters[at] as Parameter;
      return mayAccept(flow, type, each.type) && !convert(flow, type, each).error;
    };
    if (!operands.slice(0, place).every(fits)) continue;
    checkContent(flow, parameters[place], operands, place);
    flow.notes?.offer(convert(flow, wanted, operand).error);
    flow.notes?.offerWords(wanted.suggestions?.() ?? []);
  }
}
