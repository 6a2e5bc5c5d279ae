import { hasCode, type OdslError } from '@odsl/model';
import { Catalogue } from '../catalogue.js';
import type { Database } from '../database.js';
import { keyOfItem, type Item } from '../items.js';
import { damaged, STORE_PROBLEMS } from '../problems.js';
import { RevisionTable, TagTable } from '../revisions.js';
import { Layout } from '../rows/layout.js';
import { LOST_ROW, Table } from '../rows/table.js';
import { StoredSchedule } from '../schedules/schedule.js';
import { ALIVE, AUDIT, checksumTableOf, ITEMS, TABLES, type TableSchema } from '../schema.js';
import { StoredSeries } from '../series/stored.js';
import type { EngineStore } from '../store.js';

export interface Damage {
  /** Absent if the damage is not in any one environment. */
  readonly environment?: string;
  readonly problem: OdslError;
}

export interface Verification {
  readonly items: number;
  /** False for a store of format 1, of which only the structure can be checked. */
  readonly hasChecksums: boolean;
  readonly damage: readonly Damage[];
}

/** Reads every row of a store on one snapshot, including what was removed, and lists what is damaged. */
export function verifyStore(store: EngineStore): Verification {
  store.mustExist();
  return store.readAll((database) => new Verifier(database).run());
}

class Verifier {
  private readonly damage = new Map<string, Damage>();
  private items = 0;

  constructor(private readonly database: Database) {}

  run(): Verification {
    const { engine, source } = this.database;
    for (const schema of TABLES) this.verifyTable(schema);
    this.attempt(undefined, () => {
      const [fault] = engine.checkIntegrity?.() ?? [];
      if (fault !== undefined) throw damaged('its file', fault);
    });
    return { items: this.items, hasChecksums: source.isChecked, damage: [...this.damage.values()] };
  }

  /** Reads a table straight through. Only if that fails is it read id by id, to find which are damaged. */
  private verifyTable(schema: TableSchema): void {
    const counted = this.items;
    const whole = damageIn(() => {
      this.readRows(schema, `the table ${schema.name}`, '1 = 1', []);
    });
    if (!whole) return;
    this.items = counted;
    for (const [environment, id] of this.idsIn(schema)) {
      this.attempt(environment, () => {
        this.readRows(schema, this.nameOf(schema, environment, id), 'environment = ? AND id = ?', [environment, id]);
      });
    }
    if (this.damage.size === 0) this.damage.set('', { problem: whole });
  }

  private readRows(schema: TableSchema, subject: string, condition: string, values: readonly string[]): void {
    for (const rows of new Table(this.database, schema, subject).pages(condition, values, true)) {
      for (const item of schema === ITEMS ? (rows as Item[]) : []) {
        if (item.died !== ALIVE) continue;
        this.items++;
        this.attempt(item.environment, () => {
          this.verifyItem(item);
        });
      }
    }
  }

  /** Checks that an item's rows fit together, which also finds what was lost before it had checksums. */
  private verifyItem(item: Item): void {
    const { database } = this;
    const head = new Catalogue(database, item.environment).find(keyOfItem(item));
    const revisions = new RevisionTable(database, item);
    const tags = new TagTable(database, item).living();
    if (!head || tags.length !== item.tags || tags.some(({ revision }) => !revisions.last('revision = ?', revision)))
      throw damaged(item.name, LOST_ROW);
    if (head.kind === 'TimeSeries') new StoredSeries(database, head).read();
    if (head.kind === 'Schedule') new StoredSchedule(database, item).verifySize();
  }

  private idsIn(schema: TableSchema): [environment: string, id: string][] {
    const { engine, source } = this.database;
    const tables = [Layout.of(schema).tableIn(source), ...(source.isChecked ? [checksumTableOf(schema)] : [])];
    const ids = new Map<string, [string, string]>();
    for (const table of tables) {
      damageIn(() => {
        for (const row of engine.query(`SELECT DISTINCT environment, id FROM ${table} t`, []))
          ids.set(row.join('\n'), [String(row[0]), String(row[1])]);
      });
    }
    return [...ids.values()];
  }

  /** The id that users know for a storage id. */
  private nameOf(schema: TableSchema, environment: string, storage: string): string {
    const { engine, source } = this.database;
    if (schema === AUDIT) return `the audit records of ${storage}`;
    let name = storage;
    for (const table of source.isChecked ? [ITEMS.name, checksumTableOf(ITEMS)] : []) {
      damageIn(() => {
        const sql = `SELECT name, died FROM ${table} WHERE environment = ? AND id = ?`;
        const [row] = engine.query(sql, [environment, storage]);
        if (row) name = row[1] === ALIVE ? String(row[0]) : `the deleted ${String(row[0])}`;
      });
    }
    return name;
  }

  /** Each subject is listed once. */
  private attempt(environment: string | undefined, check: () => void): void {
    const problem = damageIn(check);
    const name = `${environment}\n${problem?.subjects?.[0]?.value as string}`;
    if (problem && !this.damage.has(name))
      this.damage.set(name, { problem, ...(environment !== undefined && { environment }) });
  }
}

function damageIn(check: () => void): OdslError | undefined {
  try {
    check();
    return undefined;
  } catch (error) {
    if (hasCode(error, STORE_PROBLEMS.damaged)) return error as OdslError;
    throw error;
  }
}
