import { SnapshotLost, type Dialect, type Engine, type Lock, type SqlValue } from '../engine.js';
import { damaged } from '../problems.js';
import { defineStore } from '../schema.js';
import { Connection, SCHEMA } from './connection.js';
import { APPLICATION_ID, explain, isBusy, notAStore, readOnlyStore } from './errors.js';
import type { StoreFile } from './file.js';

export const IN_MEMORY = ':memory:';

/** How long SQLite waits for a lock before it returns. The user is told after two such waits. */
const BUSY_MILLISECONDS = 1000;

const DIALECT: Dialect = {
  types: { text: 'TEXT', integer: 'INTEGER', nanos: 'INTEGER', blob: 'BLOB', serial: 'INTEGER PRIMARY KEY' },
  prefix: `${SCHEMA}.`,
  compact: 'WITHOUT ROWID',
};

export class SqliteEngine implements Engine {
  readonly dialect = DIALECT;
  readonly place: string;
  private hasWritten = false;
  /** The error that made SQLite end the current transaction. It is thrown again if the work carries on regardless. */
  private abortedBy: { error: unknown } | undefined;

  private constructor(
    private readonly connection: Connection,
    private readonly file: StoreFile | undefined,
    private readonly onWait: ((place: string) => void) | undefined,
  ) {
    this.place = file?.path ?? IN_MEMORY;
  }

  /**
   * Opens a file, or without one a store in memory. Returns undefined if it holds no store yet and `creates` is false.
   * Nothing is written to a file until it is known to be empty, or a store.
   */
  static open(
    file: StoreFile | undefined,
    creates: boolean,
    onWait?: (place: string) => void,
  ): SqliteEngine | undefined {
    if (creates && file?.isReadOnly) throw readOnlyStore(file.path);
    let engine: SqliteEngine | undefined;
    try {
      const connection = whileBusy(() => Connection.open(file?.location ?? IN_MEMORY, BUSY_MILLISECONDS));
      file?.noteOpened();
      engine = new SqliteEngine(connection, file, onWait);
      if (engine.prepare(creates)) return engine;
      engine.close();
      return undefined;
    } catch (error) {
      engine?.close();
      // The last writer may have taken its log away, or been writing to the file, just as it was opened.
      if (file?.isReadOnly && (file.isUnlocked ? file.hasChanged() : !file.hasLog())) throw new SnapshotLost();
      throw explain(error, file?.path ?? IN_MEMORY);
    }
  }

  query(sql: string, parameters: readonly SqlValue[]): SqlValue[][] {
    return this.attempt(() => this.connection.all(sql, parameters));
  }

  queryAll(queries: readonly string[], parameters: readonly SqlValue[]): SqlValue[][][] {
    return this.attempt(() => queries.map((sql) => this.connection.all(sql, parameters)));
  }

  execute(sql: string, parameters?: readonly SqlValue[]): void {
    this.attempt(() => {
      if (parameters) this.connection.all(sql, parameters);
      else this.connection.exec(sql);
    });
  }

  transaction<Result>(access: 'read' | Lock, work: () => Result): Result {
    const { connection } = this;
    if (access !== 'read' && this.file?.isReadOnly) throw readOnlyStore(this.place);
    this.abortedBy = undefined;
    try {
      if (access === 'read') this.execute('BEGIN', []);
      else this.beginWrite();
      const result = work();
      this.attempt(() => whileBusy(() => connection.all('COMMIT')));
      return result;
    } catch (error) {
      if (connection.isInTransaction) connection.exec('ROLLBACK');
      throw error;
    } finally {
      this.abortedBy = undefined;
    }
  }

  savepoint<Result>(work: () => Result): Result {
    this.execute('SAVEPOINT part', []);
    try {
      const result = work();
      this.execute('RELEASE part', []);
      return result;
    } catch (error) {
      if (!this.abortedBy) this.execute('ROLLBACK TO part; RELEASE part');
      throw error;
    }
  }

  readFormat(): SqlValue {
    return this.value('SELECT max(version) FROM store_format');
  }

  isStale(isForWrite: boolean): boolean {
    return this.file?.isStale(isForWrite) ?? false;
  }

  dataVersion(): number {
    return this.value(`PRAGMA ${SCHEMA}.data_version`) as number;
  }

  checkIntegrity(): string[] {
    const lines = this.query(`PRAGMA ${SCHEMA}.integrity_check(1)`, []).flat();
    return lines.flatMap((line) => (line === 'ok' ? [] : (String(line).split('\n').at(-1) ?? [])));
  }

  vacuum(): void {
    this.attempt(() => {
      whileBusy(() => {
        this.connection.exec(`VACUUM ${SCHEMA}; PRAGMA ${SCHEMA}.wal_checkpoint(TRUNCATE)`);
      });
    });
  }

  /** SQLite moves the log into the file only when the last connection closes, and an editor keeps one open. */
  close(): void {
    try {
      if (this.hasWritten) this.connection.exec(`PRAGMA ${SCHEMA}.wal_checkpoint(PASSIVE)`);
    } catch {
      // The changes are safe in the log, from which the next process will read them.
    }
    this.connection.close();
  }

  private attempt<Result>(action: () => Result): Result {
    if (this.abortedBy) throw this.abortedBy.error;
    const { connection, file } = this;
    const wasInTransaction = connection.isInTransaction;
    let result: Result;
    try {
      result = action();
    } catch (thrown) {
      const error = file?.isUnlocked && file.hasChanged() ? new SnapshotLost() : explain(thrown, this.place);
      if (wasInTransaction !== connection.isInTransaction) this.abortedBy = { error };
      throw error;
    }
    if (file?.isUnlocked && file.hasChanged()) throw new SnapshotLost();
    return result;
  }

  /** The user is told of a wait only if one writer holds the lock throughout, not while several are taking turns. */
  private beginWrite(): void {
    let [version, hasTold] = [NaN, false];
    const onBusy = (): void => {
      const [before, now] = [version, (version = this.dataVersion())];
      if (before === now && !hasTold) this.onWait?.(this.place);
      hasTold ||= before === now;
    };
    this.attempt(() => whileBusy(() => this.connection.all('BEGIN IMMEDIATE'), onBusy));
    this.hasWritten = true;
  }

  private value(sql: string): SqlValue {
    return this.query(sql, [])[0]?.[0] ?? null;
  }

  private prepare(creates: boolean): boolean {
    const { connection } = this;
    // FULL syncs the log at every commit. On macOS only fullfsync reaches the disk itself.
    connection.exec(`PRAGMA fullfsync = ON; PRAGMA ${SCHEMA}.synchronous = FULL`);
    if (this.transaction('read', () => this.holdsStore())) return true;
    if (!creates) return false;
    whileBusy(() => connection.all(`PRAGMA ${SCHEMA}.journal_mode = WAL`));
    this.transaction({}, () => {
      if (!this.holdsStore())
        this.execute(`PRAGMA ${SCHEMA}.application_id = ${APPLICATION_ID}; ${defineStore(DIALECT)}`);
    });
    return true;
  }

  private holdsStore(): boolean {
    const tables = this.attempt(() => whileBusy(() => this.connection.all(`SELECT name FROM ${SCHEMA}.sqlite_schema`)));
    const isMarked = this.value(`PRAGMA ${SCHEMA}.application_id`) === APPLICATION_ID;
    const hasFormat = tables.some(([name]) => name === 'store_format');
    if (isMarked !== hasFormat) throw damaged(this.place, 'its list of tables does not fit its header');
    if (!isMarked && tables.length > 0) throw notAStore(this.place);
    return isMarked;
  }
}

/** Retries for as long as other processes hold the lock. A lock is released when its process dies, so the wait ends. */
function whileBusy<Result>(action: () => Result, onBusy?: () => void): Result {
  for (;;) {
    try {
      return action();
    } catch (error) {
      if (!isBusy(error)) throw error;
      onBusy?.();
      // Some locks are refused at once, without SQLite's busy timeout, so pause before retrying.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
