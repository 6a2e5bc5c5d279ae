import {
  FUNCTIONS,
  methodsNamed,
  propertiesNamed,
  writtenParameters,
  type FunctionDeclaration,
  type Signature,
  type StringContent,
} from '@odsl/runtime/library';
import type { ast, SyntaxNode } from '@odsl/syntax';

// What the declarations say of a call, going by its text alone. A method's name may be on several kinds.

export function declarationsFor({ callee }: ast.Call): FunctionDeclaration[] {
  if (callee.$type === 'Member') return methodsNamed(callee.name);
  const declaration = callee.$type === 'Name' ? FUNCTIONS.get(callee.name) : undefined;
  return declaration ? [declaration] : [];
}

/** The signatures with as many parameters as the call has arguments. If there are none, those that it could grow into. */
export function signaturesFor(call: ast.Call): Signature[] {
  const all = declarationsFor(call).flatMap(({ signatures }) => signatures);
  const spare = (signature: Signature): number => writtenParameters(signature).length - call.arguments.length;
  const fitting = all.filter((each) => spare(each) === 0);
  return fitting.length > 0 ? fitting : all.filter((each) => spare(each) > 0);
}

/** What a string stands for, if it is an argument of a built-in, an item of such an argument, or a property's value. */
export function contentOfString(node: ast.StringLiteral): StringContent | undefined {
  const around = node.$container as SyntaxNode;
  if (around.$type === 'Assignment' && around.target.$type === 'Member' && around.value === node)
    return propertiesNamed(around.target.name).find(({ holds }) => holds)?.holds;
  const argument = around.$type === 'ListLiteral' ? around : node;
  const call = argument.$container as SyntaxNode;
  if (call.$type !== 'Call') return undefined;
  const at = call.arguments.indexOf(argument);
  const parameters = signaturesFor(call).map((signature) => writtenParameters(signature)[at]);
  return parameters.find((each) => each?.holds && (argument === node || each.type.convertsItems))?.holds;
}
