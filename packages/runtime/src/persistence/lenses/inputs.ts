import { didYouMean, quote } from '@odsl/model';
import type { Transaction } from '@odsl/store';
import type { Context } from '../../declarations/context.js';
import { problem, RUNTIME_LIMITS } from '../../problems.js';
import type { LensValue } from '../../values/schedule.js';
import type { Value } from '../../values/value.js';
import { keyOf } from '../items.js';
import { findNamed, lensOf } from './names.js';

/**
 * Maps a lens's inputs to their sources. The inputs that were added come first. Then come the other names in the
 * expression, each with the stored item of that name as its source. `value` is an alias for the first input, so it is
 * listed only if it was added.
 */
export function inputsOf(lens: LensValue, { compileLens }: Pick<Context, 'compileLens'>): Map<string, Value> {
  const { names } = compileLens(lens.expression);
  const inputs = new Map(lens.bindings);
  for (const name of names) if (name !== 'value' && !inputs.has(name)) inputs.set(name, name);
  return inputs;
}

/**
 * Adds an input. `temp[-1]` and `temp@-5s` both mean `temp`. If no source is given, the input keeps its current one.
 */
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

/** Runs `work` with a lens pushed on to `trail`. Throws if that closes a cycle or makes the chain too long. */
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
