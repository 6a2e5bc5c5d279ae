import { didYouMean, quote } from '@odsl/model';
import type { Transaction } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { problem, RUNTIME_LIMITS } from '../../problems.js';
import type { LensValue } from '../../values/schedule.js';
import type { Value } from '../../values/value.js';
import { keyOf } from '../items.js';
import { findNamed, lensOf } from './names.js';

/**
 * A lens's inputs with their sources: those that were added, and then its free names, which are their own sources.
 * `value` stands for the first of them, so it is an input only if it was added.
 */
export function inputsOf(lens: LensValue, { compileLens }: Pick<Context, 'compileLens'>): Map<string, Value> {
  const { names } = compileLens(lens.expression);
  const inputs = new Map(lens.bindings);
  for (const name of names) if (name !== 'value' && !inputs.has(name)) inputs.set(name, name);
  return inputs;
}

/** `temp[-1]` and `temp@-5s` are the input `temp`. Without a source, an input keeps the one that it has. */
export function addInput(lens: LensValue, given: string, source: Value | undefined, context: Context): LensValue {
  const name = given.replace(/(\[-\d+\]|@-\d\w+)$/, '');
  if (['', 'vt', 'et'].includes(name)) {
    throw problem(
      'badValue',
      `${quote(name)} cannot be the name of an input`,
      'vt and et are the bounds of a piece. Choose another name.',
    ).about(name);
  }
  const { names } = context.compileLens(lens.expression);
  const isUsed = names.includes(name) || names.includes('value') || (source ?? name) === name;
  const hint = isUsed ? undefined : didYouMean(name, names);
  if (hint) throw problem('unknownName', `The lens ${lens.name} has no input named ${name}`, hint);
  const bound = source ?? lens.bindings.get(name) ?? name;
  return lens.bind([[name, typeof bound === 'string' ? keyOf('data', bound).id : bound]]);
}

/** Goes down one more lens, unless that closes a cycle or makes the chain too long. */
export function withCycleCheck<Result>(trail: string[], name: string, work: () => Result): Result {
  if (trail.includes(name)) {
    const path = [...trail.slice(trail.indexOf(name)), name].join(' -> ');
    throw problem('cycle', `These lenses would form a cycle: ${path}`, 'Base one of them on something else.');
  }
  if (trail.length === RUNTIME_LIMITS.lensChain) {
    throw problem(
      'cycle',
      `${trail[0]} is built on a chain of more than ${RUNTIME_LIMITS.lensChain} lenses`,
      'Combine some of them.',
    );
  }
  trail.push(name);
  try {
    return work();
  } finally {
    trail.pop();
  }
}

/** Throws if a stored lens depends on itself. */
export function refuseCycle(view: Transaction, start: string, context: Context): void {
  const [trail, cleared]: [string[], Set<string>] = [[], new Set()];
  const visit = (name: string): void => {
    const item = cleared.has(name) ? undefined : findNamed(view, name);
    if (item?.kind !== 'Lens') return;
    withCycleCheck(trail, name, () => {
      for (const source of inputsOf(lensOf(item), context).values()) visit(source as string);
    });
    cleared.add(name);
  };
  visit(start);
}
