import { listed, type OdslError } from '@odsl/model';
import { problem } from '../problems.js';
import { describe, withArticle, type Value } from '../values/value.js';
import type { FunctionDeclaration, Signature } from './declaration.js';

/** A call that fits no signature. `argument` is the index of the wrong argument, if a single one is to blame. */
export interface ArgumentMismatch {
  readonly error: OdslError;
  readonly argument?: number;
}

/** The number of leading arguments that a signature accepts. */
function countAccepted({ parameters }: Signature, args: readonly Value[]): number {
  let at = 0;
  while (at < args.length && parameters[at]?.type.accepts(args[at] as Value)) at++;
  return at;
}

/** The first signature that accepts all the arguments. */
export function chooseSignature(declaration: FunctionDeclaration, args: readonly Value[]): Signature | undefined {
  for (const each of declaration.signatures) {
    if (each.parameters.length === args.length && countAccepted(each, args) === args.length) return each;
  }
  return undefined;
}

/** `hidden` is 1 for a method, whose receiver the user does not count as an argument. */
export function explainMismatch(
  declaration: FunctionDeclaration,
  args: readonly Value[],
  hidden: number,
): ArgumentMismatch {
  const { name, signatures } = declaration;
  const forms = signatures.map(
    ({ parameters }) =>
      `${name}(${parameters
        .slice(hidden)
        .map((each) => each.name)
        .join(', ')})`,
  );
  const hint = `Call it as ${listed([...new Set(forms)])}.`;
  const sameLength = signatures.filter(({ parameters }) => parameters.length === args.length);
  if (sameLength.length === 0) {
    const counts = signatures.map(({ parameters }) => parameters.length - hidden);
    return { error: wrongCount(name, counts, args.length - hidden, hint) };
  }
  const argument = Math.max(...sameLength.map((each) => countAccepted(each, args)));
  const wanted = sameLength.flatMap((each) =>
    countAccepted(each, args) === argument ? (each.parameters[argument] ?? []) : [],
  );
  const labels = [...new Set(wanted.map(({ type }) => (type.words ? 'String' : type.label)))];
  const needs = `${name} needs ${listed(labels.map(withArticle))} for ${wanted[0]?.name}`;
  return {
    error: problem('wrongType', `${needs}, but was given ${describe(args[argument] as Value)}`, hint).about(
      args[argument] as Value,
      'argument',
    ),
    argument,
  };
}

export function wrongCount(name: string, counts: readonly number[], given: number, hint: string): OdslError {
  const numbers = [...new Set(counts)].sort((a, b) => a - b).map(String);
  const takes = `${listed(numbers)} argument${numbers.join() === '1' ? '' : 's'}`;
  return problem('argumentCount', `${name} takes ${takes}, but was given ${given}`, hint);
}
