import type { Json, SqlValue } from './engine.js';
import { childIdBounds, type Key, type Service, type State } from './items.js';
import { parseDocument, Table, type Connection } from './rows/table.js';
import { AUDIT } from './schema.js';

/** Who makes a change, when and why. */
export interface Author {
  readonly user: string;
  /** Called once the lock is held, so that a writer that had to wait is not recorded before the one it waited for. */
  readonly now: () => number;
  readonly reason?: string | undefined;
}

/** What all the records of one statement share. */
export interface Stamp {
  readonly user: string;
  readonly recorded: number;
  readonly reason?: string | undefined;
  /** A random name of the process's connection to the store, and the count of its writes. Absent in format 1. */
  readonly run?: string;
  readonly write?: number;
}

export interface AuditDetails {
  readonly action: 'create' | 'update' | 'append' | 'delete' | 'rename' | 'tag' | 'untag' | 'restore' | 'migrate';
  readonly version?: number | undefined;
  /** What changed, as a list of `{kind, path, lhs, rhs}`. */
  readonly changes?: readonly Json[] | undefined;
  /** How the item stood afterwards. Absent in the records from format 1. */
  readonly state?: State | undefined;
  /** Set if the item no longer has this id: it was deleted or renamed. */
  readonly isGone?: true | undefined;
  /** Set on the record of an item that only went along with another, such as the data of a deleted object. */
  readonly isImplied?: true | undefined;
}

export interface AuditRecord extends Key, AuditDetails, Stamp {
  readonly sequence: number;
}

/** The last of an item's records by a time. One that was made later counts as later, even if the clock was set back. */
export function lastRecordBy(records: readonly AuditRecord[], time: number): AuditRecord | undefined {
  const next = records.findIndex(({ recorded }) => recorded > time);
  return next < 0 ? records.at(-1) : records[next - 1];
}

/** Every change to the items of one environment, in order. Its records are never changed or removed. */
export class AuditLog {
  constructor(
    private readonly connection: Connection,
    private readonly environment: string,
  ) {}

  add({ service, id }: Key, { recorded, ...stamp }: Stamp, details: AuditDetails): void {
    const document = JSON.stringify({ ...details, ...stamp });
    this.table(id).insert({ environment: this.environment, id, service, recorded, document });
  }

  /** All the records, or those of `id` and of the ids below it. Oldest first. */
  read(id?: string): AuditRecord[] {
    if (id === undefined) return this.after(0);
    const [firstChild, pastChildren] = childIdBounds(id);
    return this.where('id >= ? AND id < ? AND (id = ? OR id > ?)', [id, pastChildren, id, firstChild], id).sort(
      (a, b) => a.sequence - b.sequence,
    );
  }

  after(sequence: number): AuditRecord[] {
    return this.where('sequence > ? ORDER BY sequence', [sequence]);
  }

  /** The records of one item, newest first. They are read as they are needed. */
  *backwards({ service, id }: Key): Generator<AuditRecord> {
    for (let [before, count] = [Number.MAX_SAFE_INTEGER, 2]; ; count *= 4) {
      const clauses = 'id = ? AND service = ? AND sequence < ? ORDER BY sequence DESC LIMIT ?';
      const records = this.where(clauses, [id, service, before, count], id);
      yield* records;
      if (records.length < count) return;
      before = records.at(-1)?.sequence ?? 0;
    }
  }

  /** The number of the last record, or of the last about a key. It is 0 if there is none. */
  lastSequence(key?: Key): number {
    const sql = `SELECT sequence FROM $table t WHERE environment = ? ${key ? 'AND id = ? AND service = ?' : ''}
      ORDER BY sequence DESC LIMIT 1`;
    return (
      this.table(key?.id).lookUp<[number]>(sql, [this.environment, ...(key ? [key.id, key.service] : [])])[0]?.[0] ?? 0
    );
  }

  where(clauses: string, values: readonly SqlValue[], subject?: string): AuditRecord[] {
    return this.table(subject)
      .select(`FROM $table t WHERE environment = ? AND ${clauses}`, [this.environment, ...values])
      .map(({ id, service, sequence, recorded, document }) => ({
        ...(parseDocument(document, id) as AuditDetails & Stamp),
        service: service as Service,
        id,
        sequence,
        recorded,
      }));
  }

  private table(id: string | undefined): Table<typeof AUDIT> {
    return new Table(this.connection, AUDIT, id ?? 'the audit records');
  }
}
