/** A number must be whole. */
export type SqlValue = string | number | bigint | Uint8Array | null;

/** All that the store needs of a database. The SQL that it is given is plain enough for SQLite and PostgreSQL alike. */
export interface Engine {
  /** Values reach SQL only as parameters. Integers come back as numbers, so one of 64 bits must be cast to text.
   * Blobs come back as `ArrayBuffer`s. */
  query<Row>(sql: string, parameters: readonly SqlValue[]): Row[];
  execute(sql: string, parameters: readonly SqlValue[]): void;
  /**
   * Runs work on one snapshot. A write waits for other writers, and is on the disk when this returns. If the work
   * throws, nothing is written.
   */
  transaction<Result>(mode: 'read' | 'write', work: () => Result): Result;
  close(): void;
}

export type Json = null | boolean | number | string | readonly Json[] | { readonly [key: string]: Json | undefined };
