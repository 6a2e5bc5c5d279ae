import type { SqlValue } from '../engine.js';
import { connect } from './driver.js';

type Driver = ReturnType<typeof connect>;

/** The name under which a store's file is attached. */
export const SCHEMA = 'store';

const idle: Connection[] = [];

/**
 * A connection to one database. The driver's `close` leaves the file open until all its statements have been collected,
 * which never happens while a script runs. So the file is attached to an empty database, and detached to close it.
 */
export class Connection {
  private readonly driver = connect();
  private readonly statements = new Map<string, ReturnType<Driver['prepare']>>();

  /** `location` is a path, a `file:` URI or `:memory:`. */
  static open(location: string, busyMilliseconds: number): Connection {
    const connection = idle.pop() ?? new Connection();
    try {
      connection.exec(`PRAGMA busy_timeout = ${busyMilliseconds}; PRAGMA cell_size_check = ON`);
      // Unlike `all`, `run` gives the code of an error, and here the words are the same for a damaged file as for a missing one.
      connection.driver.prepare(`ATTACH ? AS ${SCHEMA}`).run(location);
      return connection;
    } catch (error) {
      idle.push(connection);
      throw error;
    }
  }

  get isInTransaction(): boolean {
    return this.driver.isTransaction;
  }

  all(sql: string, parameters: readonly SqlValue[] = []): SqlValue[][] {
    let statement = this.statements.get(sql);
    if (!statement) {
      // SQLite plans a query again each time that a bare parameter of its LIMIT is bound, which triples a small read's cost.
      statement = this.driver.prepare(sql.replaceAll('LIMIT ?', 'LIMIT +?'));
      statement.setReturnArrays(true);
      this.statements.set(sql, statement);
    }
    return statement.all(...parameters) as SqlValue[][];
  }

  /** Runs one or more statements that take no parameters. */
  exec(sql: string): void {
    this.driver.exec(sql);
  }

  close(): void {
    this.exec(`DETACH ${SCHEMA}`);
    idle.push(this);
  }
}
