import type { Engine, SqlValue } from '../engine.js';
import { checkFormat, schemaFor } from '../schema.js';
import { connect, type Connection } from './driver.js';
import { explain, isBusy, notAStore } from './errors.js';

/** "ODSL" in ASCII, which marks the file as a store. */
const APPLICATION_ID = 0x4f44534c;

const TYPES = { text: 'TEXT', integer: 'INTEGER', blob: 'BLOB', serial: 'INTEGER PRIMARY KEY' };

type Statement = ReturnType<Connection['prepare']>;

export class SqliteEngine implements Engine {
  private readonly statements = new Map<string, Statement>();

  private constructor(
    private readonly connection: Connection,
    private readonly path: string,
  ) {}

  /**
   * Returns undefined if the file holds no store yet and `creates` is false. Nothing is written to a file until it is
   * known to be empty, or a store of this format. `path` is for messages.
   */
  static open(location: string, path: string, creates: boolean): SqliteEngine | undefined {
    let engine: SqliteEngine | undefined;
    try {
      engine = new SqliteEngine(connect(location), path);
      if (engine.prepare(creates)) return engine;
      engine.close();
      return undefined;
    } catch (error) {
      engine?.close();
      throw explain(error, path);
    }
  }

  query<Row>(sql: string, parameters: readonly SqlValue[]): Row[] {
    // libsql aborts the process if a blob is the only argument, so parameters are always passed as one array.
    return this.statement(sql).all(parameters) as Row[];
  }

  execute(sql: string, parameters: readonly SqlValue[]): void {
    this.statement(sql).run(parameters);
  }

  transaction<Result>(mode: 'read' | 'write', work: () => Result): Result {
    try {
      retryWhileBusy(() => this.connection.exec(mode === 'write' ? 'BEGIN IMMEDIATE' : 'BEGIN'));
      const result = work();
      retryWhileBusy(() => this.connection.exec('COMMIT'));
      return result;
    } catch (error) {
      if (this.connection.inTransaction) this.connection.exec('ROLLBACK');
      // A prepared statement that failed keeps its error, and would report it again.
      this.statements.clear();
      throw explain(error, this.path);
    }
  }

  close(): void {
    this.statements.clear();
    this.connection.close();
  }

  private statement(sql: string): Statement {
    let statement = this.statements.get(sql);
    if (!statement) this.statements.set(sql, (statement = this.connection.prepare(sql)));
    return statement;
  }

  private prepare(creates: boolean): boolean {
    // FULL syncs the log at every commit. On macOS only fullfsync reaches the disk itself.
    retryWhileBusy(() =>
      this.connection.exec('PRAGMA busy_timeout = 60000; PRAGMA synchronous = FULL; PRAGMA fullfsync = ON'),
    );
    if (this.transaction('read', () => this.holdsStore())) return true;
    if (!creates) return false;
    retryWhileBusy(() => this.connection.exec('PRAGMA journal_mode = WAL'));
    this.transaction('write', () => {
      if (!this.holdsStore()) this.connection.exec(`PRAGMA application_id = ${APPLICATION_ID}; ${schemaFor(TYPES)}`);
    });
    return true;
  }

  private holdsStore(): boolean {
    const number = (sql: string): number | undefined => this.query<{ value: number }>(sql, [])[0]?.value;
    if (number('SELECT count(*) AS value FROM sqlite_schema') === 0) return false;
    if (number('SELECT application_id AS value FROM pragma_application_id') !== APPLICATION_ID)
      throw notAStore(this.path);
    checkFormat(number('SELECT max(version) AS value FROM store_format') ?? 0, this.path);
    return true;
  }
}

/** Retries for as long as other processes hold the lock. A lock is released when its process dies, so the wait ends. */
function retryWhileBusy(action: () => unknown): void {
  for (;;) {
    try {
      action();
      return;
    } catch (error) {
      if (!isBusy(error)) throw error;
      // Some locks are refused at once, without SQLite's busy timeout, so pause before retrying.
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 2);
    }
  }
}
