/** A number must be whole. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** All that the store needs of a database. The SQL that it is given is plain enough for SQLite and PostgreSQL alike. */
export interface Engine {
  /** Values reach SQL only as parameters. Integers come back as numbers, so one of 64 bits must be cast to text.
   * Blobs come back as `ArrayBuffer`s. */
  query<Row>(sql: string, parameters: readonly SqlValue[]): Row[];
  execute(sql: string, parameters: readonly SqlValue[]): void;
  /**
   * Runs work on one snapshot. A write waits for the other writers of its environment, or with none for all, and is on
   * the disk when this returns. If the work throws, nothing is written.
   */
  transaction<Result>(mode: 'read' | 'write', work: () => Result, environment?: string): Result;
  /** Lets a serial column go on counting after rows were given their numbers, if it does not by itself. */
  resumeCounting?(table: string, column: string): void;
  close(): void;
}

/** Gives nothing if there is no store yet and it is not asked to create one. */
export type Opener = (creates: boolean) => Engine | undefined;

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };
