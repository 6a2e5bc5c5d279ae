import type { Series } from '@odsl/model';
import type { Json, Key, State } from '@odsl/store';

/** The smallest thing in an item that two runs can both change: a property's path, a time, or an event's identity. */
export type Part = string | number;

/** How much of what has happened to a stored item a run has taken into account. */
export interface Progress {
  /** The state up to which the changes have been looked at. Undefined if the item's making was rolled back. */
  readonly state: State | undefined;
  /** The parts that other runs have changed since the read, each with what it held before, as text. */
  readonly stale: ReadonlyMap<Part, string | undefined>;
  /** If another run has deleted the item or replaced it whole: how it stood before. */
  readonly replaced?: State | undefined;
  /** A BASIC series as it was read or last saved, since the store does not keep that. */
  readonly snapshot?: { readonly series: Series; readonly header: Json; readonly isWhole: boolean } | undefined;
}

/** What a run knew of a stored item when it read it. A save compares with this, so as not to undo others' changes. */
export interface Baseline {
  readonly environment: string;
  readonly key: Key;
  progress: Progress;
  /** For an object: the names of its data at the time. */
  members?: readonly string[];
}
