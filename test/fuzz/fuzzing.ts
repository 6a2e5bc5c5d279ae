import { runInNewContext } from 'node:vm';
import fc from 'fast-check';
import { expect } from 'vitest';

export const RUNS = fc.readConfigureGlobal().numRuns!;

/** Texts like the seeds, with pieces cut out, and pieces of any seed or some odd ones put in. */
export function mutated(seeds: string[], pieces: RegExp, odd: string[] = [], spaced = '') {
  const split = seeds.map((seed): string[] => seed.match(pieces) ?? []);
  const piece = fc.oneof(
    ...[[...new Set(split.flat())], odd].filter((all) => all.length > 0).map((all) => fc.constantFrom(...all)),
  );
  const edit = fc.tuple(fc.nat(), fc.nat(2), fc.array(piece, { maxLength: 2 }));
  return fc.tuple(fc.constantFrom(...split), fc.array(edit, { minLength: 1, maxLength: 3 })).map(([seed, edits]) => {
    const all = [...seed];
    for (const [at, cut, added] of edits)
      all.splice(at % (all.length + 1), cut, ...added.map((each) => spaced + each + spaced));
    return all.join('');
  });
}

let latest = '';

/** Notes the input that is about to be tried. */
export const trying = (input: string) => (latest = input);

/** A test that names its latest input if it fails or hangs. Vitest's own time-out cannot stop code that never yields. */
export const watched =
  <Args extends unknown[]>(work: (...args: Args) => void) =>
  (...args: Args) => {
    try {
      runInNewContext('work()', { work: () => work(...args) }, { timeout: Number(process.env.PATIENCE ?? 100_000) });
    } catch (cause) {
      throw new Error(`It failed on:\n${latest}\n${String(cause)}`, { cause });
    }
  };

const LEAKED = /undefined(?! entity)|\[object |Invalid Date|NaN[-:]NaN/;

/** An error has a next step, and nothing of the engine's own shows through. */
export function expectClear({ message, hint }: { message: string; hint?: string | undefined }, input: string) {
  if (!hint || (LEAKED.test(message + hint) && !LEAKED.test(input))) expect.fail(`${message}\n${hint}`);
}

export function expectSound(output: string, input: string) {
  if (LEAKED.test(output) && !LEAKED.test(input))
    expect.fail(output.slice(Math.max(0, output.search(LEAKED) - 200)).slice(0, 400));
}
