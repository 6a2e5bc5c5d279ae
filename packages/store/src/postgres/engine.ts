import { clampNanos, hasCode } from '@odsl/model';
import type { Engine, Lock, SqlValue } from '../engine.js';
import { STORE_PROBLEMS, storeProblem } from '../problems.js';
import { defineStore } from '../schema.js';
import type { Address } from './address.js';
import { DIALECT } from './dialect.js';
import { lacksRights } from './errors.js';
import { lockStatement } from './locks.js';

/** Without `parameters`, `sql` may hold several statements, and gives no rows. */
export interface Statement {
  readonly sql: string;
  readonly parameters?: readonly (string | Uint8Array | null)[];
}

/** Some statements of one transaction, which are sent without waiting for each other. */
export interface Batch {
  readonly address: Address;
  /** Distinguishes the connections to the same address. */
  readonly slot: number;
  readonly statements: readonly Statement[];
  /** Whether the first statement starts the transaction. */
  readonly begins: boolean;
  /** How the transaction ends after the statements, if it does. */
  readonly ends?: 'COMMIT' | 'ROLLBACK' | undefined;
  /** How many of the last statements give rows that are wanted. */
  readonly answers: number;
}

/** Runs a batch through `client.ts` on another thread, and waits for its answers. */
export type PostgresLink = (batch: Batch) => SqlValue[][][];

/** The limit on statements queued for sending. */
const MOST_PENDING = 512;

/**
 * Every query is written as an index look-up. For a table that was once small, the planner might keep using a scan. The
 * settings last for one transaction, since behind a pooler the next may be another client's.
 */
const SETTINGS = ['enable_seqscan', 'enable_hashjoin', 'enable_mergejoin', 'jit']
  .map((name) => `SET LOCAL ${name} = off`)
  .concat('SET LOCAL bytea_output = hex')
  .join('; ');

const WAIT_FOR_DISK =
  "SELECT set_config('synchronous_commit', 'on', true) WHERE current_setting('synchronous_commit') = 'off'";

const slotsInUse = new Set<number>();

function parameterOf(value: SqlValue): string | Uint8Array | null {
  if (typeof value === 'number' && !Number.isSafeInteger(value))
    return String(clampNanos(BigInt(Math.max(-1e19, Math.min(1e19, value)))));
  // Bytes are copied: a view would take its whole buffer to the other thread, and may change before it is sent.
  return value instanceof Uint8Array ? new Uint8Array(value) : value === null ? null : String(value);
}

export class PostgresEngine implements Engine {
  readonly dialect = DIALECT;
  readonly place: string;
  private readonly slot: number;
  private pending: Statement[] = [];
  private hasBegun = false;
  private isWriting = false;
  /** The error that ended the current transaction. It is thrown again if the work carries on regardless. */
  private abortedBy: { error: unknown } | undefined;

  private constructor(
    private readonly address: Address,
    private readonly link: PostgresLink,
    private readonly onWait: ((place: string) => void) | undefined,
  ) {
    let slot = 0;
    while (slotsInUse.has(slot)) slot++;
    slotsInUse.add((this.slot = slot));
    this.place = address.place;
  }

  /** Returns undefined if the schema holds no store yet and `creates` is false. */
  static open(
    address: Address,
    link: PostgresLink,
    creates: boolean,
    onWait?: (place: string) => void,
  ): PostgresEngine | undefined {
    const engine = new PostgresEngine(address, link, onWait);
    let isOpen = false;
    try {
      isOpen =
        engine.transaction('read', () => engine.holdsStore()) ||
        (creates && engine.transaction({}, () => engine.create()));
      return isOpen ? engine : undefined;
    } finally {
      if (!isOpen) engine.close();
    }
  }

  query(sql: string, parameters: readonly SqlValue[]): SqlValue[][] {
    return this.queryAll([sql], parameters)[0] ?? [];
  }

  queryAll(queries: readonly string[], values: readonly SqlValue[]): SqlValue[][][] {
    const parameters = values.map(parameterOf);
    for (const sql of queries) this.pending.push({ sql, parameters });
    return this.send(queries.length);
  }

  execute(sql: string, values?: readonly SqlValue[]): void {
    if (this.pending.push(values ? { sql, parameters: values.map(parameterOf) } : { sql }) >= MOST_PENDING)
      this.send(0);
  }

  /** A writer holds locks on all that it reads, so that cannot change, and it never has to retry for a conflict. */
  transaction<Result>(access: 'read' | Lock, work: () => Result): Result {
    this.isWriting = access !== 'read';
    try {
      if (access === 'read') this.begin('REPEATABLE READ READ ONLY');
      else this.beginWrite(access);
      const result = work();
      this.send(0, this.isWriting ? 'COMMIT' : 'ROLLBACK');
      return result;
    } catch (error) {
      this.abandon();
      throw error;
    }
  }

  savepoint<Result>(work: () => Result): Result {
    this.execute('SAVEPOINT part');
    try {
      const result = work();
      // The statements are sent now, so that an error in one of them is reported at the place that caused it.
      this.execute('RELEASE part');
      this.send(0);
      return result;
    } catch (error) {
      if (!this.abortedBy) this.execute('ROLLBACK TO part; RELEASE part');
      throw error;
    }
  }

  /** A reader locks the table first. If its snapshot came before a migration's commit, it would see empty tables. */
  readFormat(): SqlValue {
    if (!this.isWriting) this.execute('LOCK TABLE store_format IN ACCESS SHARE MODE');
    return this.query('SELECT max(version) FROM store_format', [])[0]?.[0] ?? null;
  }

  lockEnvironment(environment: string): void {
    this.execute(lockStatement(this.address.schema, { environment }));
  }

  /** A plain VACUUM lets the space be used again, and holds up no one. */
  vacuum(tables: readonly string[]): void {
    const names = tables.map((name) => `"${this.address.schema}".${name}`);
    [this.pending, this.hasBegun, this.abortedBy] = [[{ sql: `VACUUM ${names.join(', ')}` }], false, undefined];
    this.send(0);
  }

  /** The connection stays open for the next engine. */
  close(): void {
    slotsInUse.delete(this.slot);
  }

  private begin(level: string): void {
    const sql = `BEGIN ISOLATION LEVEL ${level}; SET LOCAL search_path = "${this.address.schema}"; ${SETTINGS}`;
    [this.pending, this.hasBegun, this.abortedBy] = [[{ sql }], false, undefined];
  }

  /** The first try gives up after two seconds, so that the user can be told of the wait. */
  private beginWrite(lock: Lock): void {
    const locks = lockStatement(this.address.schema, lock);
    const take = (timeout: string): void => {
      this.begin('READ COMMITTED');
      this.execute(
        `SET LOCAL lock_timeout = '${timeout}'; ${locks}; SET LOCAL lock_timeout TO DEFAULT; ${WAIT_FOR_DISK}`,
      );
      this.send(0);
    };
    try {
      take('2s');
    } catch (error) {
      if (!hasCode(error, STORE_PROBLEMS.locked)) throw error;
      this.onWait?.(this.place);
      take('0');
    }
  }

  private send(answers: number, ends?: Batch['ends']): SqlValue[][][] {
    if (this.abortedBy) throw this.abortedBy.error;
    const { address, slot, pending: statements } = this;
    const batch = { address, slot, statements, begins: !this.hasBegun, ends, answers };
    [this.pending, this.hasBegun] = [[], true];
    try {
      return this.link(batch);
    } catch (error) {
      this.abortedBy = { error };
      throw error;
    }
  }

  /** After a database error no ROLLBACK is needed: the client has dropped the connection, which rolls back. */
  private abandon(): void {
    this.pending = [];
    try {
      if (this.hasBegun && !this.abortedBy) this.send(0, 'ROLLBACK');
    } catch {
      // An error here drops the connection too, and the user must see the original error.
    }
  }

  private holdsStore(): boolean {
    const { schema, place } = this.address;
    const [tables = [], [[mayUse] = []] = []] = this.queryAll(
      [
        'SELECT tablename FROM pg_catalog.pg_tables WHERE schemaname = ?',
        "SELECT CAST(has_schema_privilege(oid, 'USAGE') AS INTEGER) FROM pg_catalog.pg_namespace WHERE nspname = ?",
      ],
      [schema],
    );
    // PostgreSQL passes over a schema that the role may not use, and would report its tables as missing.
    if (mayUse === 0) throw lacksRights(place, `no USAGE of the schema ${schema}`);
    if (tables.length === 0 || tables.some(([name]) => name === 'store_format')) return tables.length > 0;
    throw storeProblem(
      'notAStore',
      `The schema ${schema} of ${place} has tables, but is not an odsl store`,
      'It was left as it is. Name another with ?schema=NAME.',
    );
  }

  private create(): true {
    const { schema } = this.address;
    if (this.holdsStore()) return true;
    // A user who may not make schemas may have been given an empty one.
    if (this.query('SELECT 1 FROM pg_catalog.pg_namespace WHERE nspname = ?', [schema]).length === 0)
      this.execute(`CREATE SCHEMA "${schema}"`);
    this.execute(defineStore(DIALECT));
    return true;
  }
}
