import type { CompileCheck, Revision, Transaction } from '@odsl/store';
import type { Part, Progress } from '../../values/baseline.js';

/** A part that differs between two revisions, with what it held in the first, as text. */
export type Difference = readonly [Part, string | undefined];

/** What a save needs to know in order to leave other runs' changes alone. */
export interface Rebase {
  readonly view: Transaction;
  readonly head: Revision;
  readonly stale: Progress['stale'];
  readonly compileCheck: CompileCheck;
  readonly replaces: boolean;
  /** Whether the value was read from the item. If not, each part that it has was set on purpose. */
  readonly wasRead: boolean;
}

/** A part that both this run and another have changed. Its three values are as a message shows them. */
export interface Conflict {
  readonly part: Part;
  readonly name: string;
  readonly values?: readonly [read: string | undefined, theirs: string | undefined, ours: string | undefined];
}

/** How one kind of item divides into parts. `Given` is what a save has for it. */
export interface Contents<Given> {
  /** Returns undefined if the two have nothing in common, so that their parts must not be mixed. */
  differences(view: Transaction, from: Revision, to: Revision): Iterable<Difference> | undefined;
  /** Whether a save of `given` would change nothing in a revision. */
  isIn(view: Transaction, given: Given, revision: Revision, replaces: boolean): boolean;
  /** Puts the latest value in place of each stale part that this run has not changed. The others are conflicts. */
  rebase(given: Given, rebase: Rebase): { given: Given; conflicts: Conflict[] };
}
