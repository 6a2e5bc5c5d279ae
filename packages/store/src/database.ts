import { ItemId } from '@odsl/model';
import type { Engine, Lock } from './engine.js';
import type { Service, State } from './items.js';
import type { Source } from './rows/layout.js';
import type { Connection } from './rows/table.js';

/** Thrown when a write reaches beyond what it has locked. It is then run again under this lock. */
export class WiderLockNeeded extends Error {
  constructor(readonly lock: Lock) {
    super();
  }
}

/** The services whose items can be written under a lock on their own object. */
const LOCKED_BY_OBJECT: readonly Service[] = ['object', 'data', 'curve', 'document'];

/** One transaction of the database, which every view of it shares. */
export class Database implements Connection {
  /** What has been looked up. Whatever changes an item must drop its entry. */
  readonly cache = new Map<string, unknown>();
  /** Set once a read has shown some of its results, after which it cannot be run again. */
  hasOutput = false;
  /** How each item that this write has changed stood before it, by `nameOf`. Undefined if it did not exist. */
  readonly statesBefore = new Map<string, State | undefined>();
  /** For each schedule, by `nameOf`: who is told its size after an append to it is undone. */
  readonly appendWatchers = new Map<string, ((size: number) => void)[]>();
  private readonly rollbacks: (() => void)[] = [];
  private readonly lockedLater = new Set<string>();

  /** `run` names the process's use of the store in the audit records. Without a `lock` it only reads. */
  constructor(
    readonly engine: Engine,
    readonly source: Source,
    readonly run: string,
    readonly lock?: Lock,
  ) {}

  /**
   * Makes sure that no other writer can change an item, or without `id` any item of the service, while this one uses
   * it. A write sees each commit of the others at once, so it needs the lock to read too.
   */
  claim(environment: string, use: 'read' | 'write', service: Service, id?: string): void {
    const { engine, lock } = this;
    if (use === 'write' && !lock) throw new Error('A read tried to write');
    if (!engine.lockEnvironment || lock?.environment === undefined) return;
    if (lock.objects) {
      const isCovered = LOCKED_BY_OBJECT.includes(service)
        ? id !== undefined && lock.objects.has(service === 'document' ? id : ItemId.parse(id).owner)
        : use === 'read';
      if (!isCovered || environment !== lock.environment) throw new WiderLockNeeded({ environment: lock.environment });
    } else if (environment !== lock.environment && !this.lockedLater.has(environment)) {
      engine.lockEnvironment(environment);
      this.lockedLater.add(environment);
    }
  }

  onRollback(undo: () => void): void {
    if (this.lock) this.rollbacks.push(undo);
  }

  /** Calls what was given to `onRollback`, latest first, but for the first `kept`. */
  rollBack(kept = 0): void {
    this.cache.clear();
    this.lockedLater.clear();
    for (const undo of this.rollbacks.splice(kept).reverse()) undo();
  }

  savepoint<Result>(work: () => Result): Result {
    const kept = this.rollbacks.length;
    try {
      return this.engine.savepoint(work);
    } catch (error) {
      this.rollBack(kept);
      throw error;
    }
  }
}
