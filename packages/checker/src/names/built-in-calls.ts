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

// Looks up the built-ins that a call may refer to, from its syntax alone. Several kinds may have a method of one name.

export function declarationsFor({ callee }: ast.Call): FunctionDeclaration[] {
  if (callee.$type === 'Member') return methodsNamed(callee.name);
  const declaration = callee.$type === 'Name' ? FUNCTIONS.get(callee.name) : undefined;
  return declaration ? [declaration] : [];
}

/** The signatures with as many parameters as the call has arguments. If there are none, those with more parameters. */
export function signaturesFor(call: ast.Call): Signature[] {
  const all = ([] as Signature[]).concat(...declarationsFor(call).map(({ signatures }) => signatures));
  const missingArguments = (signature: Signature): number =>
    writtenParameters(signature).length - call.arguments.length;
  const fitting = all.filter((each) => missingArguments(each) === 0);
  return fitting.length > 0 ? fitting : all.filter((each) => missingArguments(each) > 0);
}

const holdsContent = new WeakMap<FunctionDeclaration, boolean>();

function hasStringContent(declaration: FunctionDeclaration): boolean {
  let has = holdsContent.get(declaration);
  if (has === undefined)
    holdsContent.set(
      declaration,
      (has = declaration.signatures.some(({ parameters }) => parameters.some(({ holds }) => holds))),
    );
  return has;
}

/**
 * What a string contains, such as a formula or a stored name, if it is an argument of a built-in, an item of such an
 * argument, or a property's value.
 */
export function contentOfString(node: ast.StringLiteral): StringContent | undefined {
  const parent = node.$container as SyntaxNode;
  if (parent.$type === 'Assignment' && parent.target.$type === 'Member' && parent.value === node)
    return propertiesNamed(parent.target.name).find(({ holds }) => holds)?.holds;
  const argument = parent.$type === 'ListLiteral' ? parent : node;
  const call = argument.$container as SyntaxNode;
  if (call.$type !== 'Call' || !declarationsFor(call).some(hasStringContent)) return undefined;
  const at = call.arguments.indexOf(argument);
  const parameters = signaturesFor(call).map((signature) => writtenParameters(signature)[at]);
  return parameters.find((each) => each?.holds && (argument === node || each.type.convertsItems))?.holds;
}
