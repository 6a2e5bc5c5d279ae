/** A number must be whole. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** What a write locks: the whole store, one environment, or only some objects of that environment. */
export interface Lock {
  readonly environment?: string | undefined;
  readonly objects?: ReadonlySet<string> | undefined;
}

/** A `serial` is an auto-incrementing integer, and `nanos` an integer that needs all of its 64 bits. */
export type ColumnType = 'text' | 'integer' | 'nanos' | 'blob' | 'serial';

/** How one database words the statements that define tables. */
export interface Dialect {
  readonly types: Readonly<Record<ColumnType, string>>;
  /** Goes before the name of a new table or index. */
  readonly prefix: string;
  /** Follows the definition of a table whose rows are so small that they are best kept in its key's index. */
  readonly compact: string;
  /** The statement that makes other transactions wait until the tables have been replaced, if one is needed. */
  readonly excludeReaders?: string;
  /** The statement that gives a table the owner and the grants of another, if the database has those. */
  copyRights?(from: string, to: string): string;
  /** The statement that moves a serial column's counter past rows with explicit numbers, if one is needed. */
  resumeCounting?(table: string, column: string): string;
}

/** All that the store needs of a database. The SQL that it is given is plain enough for SQLite and PostgreSQL alike. */
export interface Engine {
  /** Where the store is, for messages. */
  readonly place: string;
  readonly dialect: Dialect;
  /**
   * Returns each row as a list of its columns. Values reach SQL only as parameters. Integers come back as numbers, so a
   * 64-bit integer must be cast to text. A blob comes back as the whole of a buffer, which the caller then owns.
   */
  query(sql: string, parameters: readonly SqlValue[]): SqlValue[][];
  /** Runs several queries that take the same parameters, in one round trip. */
  queryAll(queries: readonly string[], parameters: readonly SqlValue[]): SqlValue[][][];
  /** Without `parameters`, `sql` may hold several statements. */
  execute(sql: string, parameters?: readonly SqlValue[]): void;
  /**
   * Runs work on one snapshot. A write waits for its lock, and is on the disk when this returns. If the work throws,
   * nothing is written.
   */
  transaction<Result>(access: 'read' | Lock, work: () => Result): Result;
  /** Inside a write: if the work throws, only its own changes are undone. */
  savepoint<Result>(work: () => Result): Result;
  /** The number of the store's format. It must be the first thing that a transaction asks. */
  readFormat(): SqlValue;
  /** Adds an environment to what the current write has locked. Absent if every write locks the whole store. */
  lockEnvironment?(environment: string): void;
  /** Whether the store must be opened again, because its file has been replaced or has changed unseen. */
  isStale?(isForWrite: boolean): boolean;
  /** A number that changes whenever another connection commits, if the database can tell cheaply. */
  dataVersion?(): number;
  /** The faults that the database finds in its own structure. */
  checkIntegrity?(): string[];
  /** Gives back the space of deleted rows. It runs outside any transaction. */
  vacuum(tables: readonly string[]): void;
  close(): void;
}

/** Opens a store's database. Returns undefined if there is no store yet and `creates` is false. */
export type Opener = (creates: boolean) => Engine | undefined;

/** Thrown by an engine that can read only while nothing writes, when something has. The read can be run again. */
export class SnapshotLost extends Error {}

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };
