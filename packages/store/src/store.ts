import type { Engine, Opener } from './engine.js';
import { storeProblem } from './problems.js';
import { Transaction } from './transaction.js';

/** A store that has not been made yet reads as empty. */
const NOTHING: Engine = {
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
  /** Sees one state of the store throughout. Inside another transaction it is part of that one. */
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

/** Makes all the writes of some work, which must be to one environment, parts of one transaction. */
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
    return this.within((this.engine ??= this.open(false)) ?? NOTHING, 'read', environment, (engine) =>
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
