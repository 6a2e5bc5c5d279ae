/** A number must be whole. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** All that the store needs of a database. The SQL that it is given is plain enough for SQLite and PostgreSQL alike. */
export interface Engine {
  /**
   * Values reach SQL only as parameters. Integers come back as numbers, so a 64-bit integer must be cast to text. Blobs
   * come back as `ArrayBuffer`s.
   */
  query<Row>(sql: string, parameters: readonly SqlValue[]): Row[];
  execute(sql: string, parameters: readonly SqlValue[]): void;
  /**
   * Runs work on one snapshot. A write waits for the other writers of its environment, or for all writers if no
   * environment is given, and is on the disk when this returns. If the work throws, nothing is written.
   */
  transaction<Result>(mode: 'read' | 'write', work: () => Result, environment?: string): Result;
  /** Advances a serial column's counter past rows inserted with explicit numbers, if the database needs that. */
  resumeCounting?(table: string, column: string): void;
  close(): void;
}

/** Opens a store's database. Returns undefined if there is no store yet and `creates` is false. */
export type Opener = (creates: boolean) => Engine | undefined;

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };
