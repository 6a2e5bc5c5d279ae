import type { Engine, Opener } from './engine.js';
import { storeProblem } from './problems.js';
import { Transaction } from './transaction.js';

/** Stands in for a store that has not been created yet, which reads as empty. */
const EMPTY_ENGINE: Engine = {
  query: () => [],
  execute: () => {
    throw new Error('A read tried to write');
  },
  transaction: (_, work) => work(),
  close: () => undefined,
};

/** Who makes a change, when and why. */
export interface Author {
  readonly user: string;
  readonly time: number;
  readonly reason?: string | undefined;
}

/** Saved items, in environments. All access is inside a transaction. */
export interface Store {
  /** The work sees one snapshot of the store. Called inside another transaction, it joins that transaction. */
  read<Result>(environment: string, work: (view: Transaction) => Result): Result;
  /** All of the work is on the disk when this returns, or none of it if this throws. */
  write<Result>(environment: string, author: Author, work: (change: Transaction) => Result): Result;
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

/** Runs all the writes of `work` in one transaction. They must all be to the same environment. */
export const atomically = <Result>(
  store: Store,
  environment: string,
  author: Author,
  work: (store: Store) => Result,
): Result =>
  store.write(environment, author, (change) =>
    work({
      ...readOnly(store),
      write: (other, _, part) => {
        if (other !== environment) throw new Error('A transaction cannot span environments');
        return part(change);
      },
    }),
  );

export class EngineStore implements Store {
  private engine: Engine | undefined;
  private active: Engine | undefined;

  constructor(private readonly open: Opener) {}

  read<Result>(environment: string, work: (view: Transaction) => Result): Result {
    if (this.active) return work(new Transaction(this.active, environment));
    return this.within((this.engine ??= this.open(false)) ?? EMPTY_ENGINE, 'read', environment, (engine) =>
      work(new Transaction(engine, environment)),
    );
  }

  write<Result>(environment: string, author: Author, work: (change: Transaction) => Result): Result {
    if (this.active) throw new Error('A write cannot be part of another transaction');
    return this.within((this.engine ??= this.open(true)) as Engine, 'write', environment, (engine) =>
      work(new Transaction(engine, environment, author)),
    );
  }

  close(): void {
    this.engine?.close();
    this.engine = undefined;
  }

  private within<Result>(
    engine: Engine,
    mode: 'read' | 'write',
    environment: string,
    work: (engine: Engine) => Result,
  ): Result {
    this.active = engine;
    try {
      return engine.transaction(mode, () => work(engine), environment);
    } finally {
      this.active = undefined;
    }
  }
}
