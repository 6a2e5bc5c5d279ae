import type { ExitStatus, Outcome } from '../exit.js';
import { guarded } from '../output/guard.js';

export type BundleEntry<Args extends unknown[]> = ((...args: Args) => Promise<ExitStatus>) & {
  readonly isGuarded: true;
};

/**
 * Wraps a function so that another bundle may call it. The wrapper reports exceptions itself, since the caller's bundle
 * has its own copies of the error classes, and would report every exception as a bug.
 */
export const bundleEntry = <Args extends unknown[]>(work: (...args: Args) => Outcome): BundleEntry<Args> =>
  Object.assign((...args: Args) => guarded(() => work(...args)), { isGuarded: true } as const);
