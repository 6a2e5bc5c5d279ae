import type { Author, Stamp } from './audit.js';
import { Database, WiderLockNeeded } from './database.js';
import { SnapshotLost, type Dialect, type Engine, type Lock, type Opener } from './engine.js';
import { freeOldTables, migrate } from './migration/migrate.js';
import { damaged, storeProblem } from './problems.js';
import { CURRENT, FORMAT_1, type Source } from './rows/layout.js';
import { FORMAT } from './schema.js';
import { Transaction } from './transaction.js';

/** Saved items, in environments. All access is inside a transaction. */
export interface Store {
  /** The work sees one snapshot of the store. Called inside another transaction, it joins that transaction. */
  read<Result>(environment: string, work: (view: Transaction) => Result): Result;
  /**
   * All of the work is on the disk when this returns, or none of it if this throws. Inside another write it is whole or
   * absent too, but reaches the disk only with that write.
   *
   * With `objects`, writers of other objects need not wait. If the work then reaches beyond those, it is rolled back and
   * run again under a lock on the environment, so it must have no other effects.
   */
  write<Result>(
    environment: string,
    author: Author,
    work: (change: Transaction) => Result,
    objects?: readonly string[],
  ): Result;
  close(): void;
}

/** The same store, for code that must not change it. */
export const readOnly = (store: Store): Store => ({
  read: (environment, work) => store.read(environment, work),
  write: (): never => {
    throw storeProblem('readOnly', 'The store cannot be changed from here', 'Save from a script.');
  },
  close: () => undefined,
});

/** Runs all the writes of `work` as one, which they must not outlive if one fails. All must be to one environment. */
export function atomically<Result>(
  store: Store,
  environment: string,
  author: Author,
  work: (store: Store) => Result,
  objects?: readonly string[],
): Result {
  const joined = (change: Transaction): Store => ({
    ...readOnly(store),
    write: <Part>(other: string, _: Author, part: (change: Transaction) => Part): Part => {
      if (other !== environment) throw new Error('A transaction cannot span environments');
      return part(change);
    },
  });
  return store.write(environment, author, (change) => work(joined(change)), objects);
}

/** Stands in for a store that has not been created yet, which reads as empty. */
const NO_ENGINE: Engine = {
  place: '',
  dialect: {} as Dialect,
  query: () => [],
  queryAll: () => [],
  execute: () => undefined,
  transaction: (_, work) => work(),
  savepoint: (work) => work(),
  readFormat: () => FORMAT,
  vacuum: () => undefined,
  close: () => undefined,
};

/** A database can hold only so many locks. A write to more objects locks their environment. */
const MOST_LOCKS = 32;
const MOST_ATTEMPTS = 50;

export class EngineStore implements Store {
  private readonly run = Math.random().toString(36).slice(2);
  private writes = 0;
  private opened = 0;
  private engine: Engine | undefined;
  /** Whether the open store is known to have the current format. An older one may be migrated at any moment. */
  private isCurrent = false;
  private active: { readonly database: Database; readonly recorded?: number } | undefined;

  constructor(private readonly open: Opener) {}

  read<Result>(environment: string, work: (view: Transaction) => Result): Result {
    return this.readAll((database) => work(new Transaction(database, environment)));
  }

  write<Result>(
    environment: string,
    author: Author,
    work: (change: Transaction) => Result,
    objects?: readonly string[],
  ): Result {
    const change = (database: Database, stamp: Stamp): Result => work(new Transaction(database, environment, stamp));
    if (this.active) {
      const { database, recorded } = this.active;
      if (recorded === undefined) throw new Error('A write cannot be part of a read');
      return database.savepoint(() => change(database, this.stamp(author, recorded)));
    }
    const owners = objects && new Set(objects);
    return this.writeAll(author, change, {
      environment,
      objects: owners && owners.size <= MOST_LOCKS ? owners : undefined,
    });
  }

  /** Like `read`, for work on the tables themselves. */
  readAll<Result>(work: (database: Database) => Result): Result {
    if (this.active) return work(this.active.database);
    for (let attempt = 1; ; attempt++) {
      let database = undefined as Database | undefined;
      try {
        const engine = this.engineFor(false) ?? NO_ENGINE;
        return engine.transaction('read', () => {
          const source = this.isCurrent ? CURRENT : sourceOf(engine);
          this.isCurrent = source === CURRENT && engine !== NO_ENGINE;
          this.active = { database: (database = new Database(engine, source, this.run)) };
          return work(database);
        });
      } catch (error) {
        if (!(error instanceof SnapshotLost)) throw error;
        if (attempt < MOST_ATTEMPTS && !database?.hasOutput) continue;
        const hint = 'Run it again. Only a user who may write to its folder can read while others write.';
        throw storeProblem('inaccessible', 'The store was changed while it was being read', hint);
      } finally {
        this.active = undefined;
      }
    }
  }

  /** Like `write`, for work on the tables themselves. By default it locks the whole store. */
  writeAll<Result>(author: Author, work: (database: Database, stamp: Stamp) => Result, lock: Lock = {}): Result {
    const engine = this.engineFor(true) as Engine;
    const database = new Database(engine, CURRENT, this.run, lock);
    let hasMigrated = false as boolean;
    let result: Result;
    try {
      result = engine.transaction(lock, () => {
        const stamp = this.stamp(author, author.now());
        if (sourceOf(engine) !== CURRENT) {
          if (engine.lockEnvironment && lock.environment !== undefined) throw new WiderLockNeeded({});
          migrate(engine, { ...stamp, reason: undefined });
          hasMigrated = true;
        }
        this.active = { database, recorded: stamp.recorded };
        return work(database, stamp);
      });
    } catch (error) {
      this.active = undefined;
      database.rollBack();
      if (error instanceof WiderLockNeeded) return this.writeAll(author, work, error.lock);
      throw error;
    }
    this.active = undefined;
    if (hasMigrated) freeOldTables(engine);
    return result;
  }

  /** For a command that would seem to succeed on a mistyped place, since a store that is not there reads as empty. */
  mustExist(): void {
    const isEmpty = ({ engine }: Database): boolean =>
      ['audit', 'items'].every((table) => engine.query(`SELECT 1 FROM ${table} LIMIT 1`, []).length === 0);
    if (this.readAll(isEmpty))
      throw storeProblem('unknownId', 'There is no store here, or it holds nothing', 'Name its place with --store.');
  }

  /** A text that changes when another process changes the store, or makes or replaces it. */
  signature(): string {
    const version = this.engineFor(true, false)?.dataVersion?.();
    return `${this.opened} ${version}`;
  }

  close(): void {
    this.engine?.close();
    [this.engine, this.isCurrent] = [undefined, false];
  }

  private engineFor(isForWrite: boolean, creates = isForWrite): Engine | undefined {
    if (this.engine?.isStale?.(isForWrite)) this.close();
    if (!this.engine && (this.engine = this.open(creates))) this.opened++;
    return this.engine;
  }

  private stamp({ user, reason }: Author, recorded: number): Stamp {
    return { user, reason, recorded, run: this.run, write: ++this.writes };
  }
}

function sourceOf(engine: Engine): Source {
  const format = engine.readFormat();
  if (format === 1 || format === FORMAT) return format === FORMAT ? CURRENT : FORMAT_1;
  if (typeof format !== 'number' || format < FORMAT) throw damaged('the number of its format', 'it is missing');
  const hint = `This version reads up to format ${FORMAT}. The store was left as it is. Upgrade odsl.`;
  throw storeProblem(
    'newerFormat',
    `The store ${engine.place} has format ${format}, from a newer version of odsl`,
    hint,
  );
}
