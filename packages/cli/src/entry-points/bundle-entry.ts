import type { ExitStatus, Outcome } from '../exit.js';
import { guarded } from '../output/guard.js';

export type BundleEntry<Args extends unknown[]> = ((...args: Args) => Promise<ExitStatus>) & {
  readonly isGuarded: true;
};

/**
 * Makes a function that another bundle may call. It reports its own exceptions, since the caller's bundle has other
 * copies of the error classes, and would take them all for internal errors.
 */
export const bundleEntry = <Args extends unknown[]>(work: (...args: Args) => Outcome): BundleEntry<Args> =>
  Object.assign((...args: Args) => guarded(() => work(...args)), { isGuarded: true } as const);
