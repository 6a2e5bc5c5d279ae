import { isBasicSeries, nameOf, stateOf, type Key, type Revision, type Transaction } from '@odsl/store';
import type { Baseline } from '../values/baseline.js';

const NOTHING_STALE = new Map<never, never>();

/** The run's latest read of each stored item. A save of a value that was not itself read is compared with that. */
export class Reads {
  private readonly latest = new Map<string, Baseline>();
  private isPaused = false;

  note(view: Transaction, revision: Revision): Baseline {
    const { environment } = view;
    const key = { service: revision.service, id: revision.id };
    const baseline: Baseline = { environment, key, progress: { state: stateOf(revision.item), stale: NOTHING_STALE } };
    // What was read may have this run's own changes, which count as unsaved once they are rolled back.
    const state = view.committedState(revision);
    view.onRollback(() => (baseline.progress = { ...baseline.progress, state }));
    // The baseline of a BASIC series holds its observations, which must not outlive the value.
    if (!this.isPaused && !isBasicSeries(revision)) this.latest.set(nameOf(environment, key), baseline);
    return baseline;
  }

  latestOf(environment: string, key: Key): Baseline | undefined {
    return this.latest.get(nameOf(environment, key));
  }

  /** Runs work whose reads the script does not see, such as those that a save makes. */
  unnoted<Result>(work: () => Result): Result {
    const { isPaused } = this;
    this.isPaused = true;
    try {
      return work();
    } finally {
      this.isPaused = isPaused;
    }
  }
}
