import { AuditLog } from '../audit.js';
import type { Database } from '../database.js';
import type { Item } from '../items.js';
import { RevisionTable } from '../revisions.js';
import { Table } from '../rows/table.js';
import { ALIVE, APPENDS, BLOCKS, EVENTS, ITEMS, REVISIONS, TAGS, TAUS, type TableSchema } from '../schema.js';
import { BlockTable } from '../series/block-table.js';

export interface Purged {
  /** Items that had been deleted. */
  items: number;
  /** Deleted versions and replaced contents of the other items. */
  revisions: number;
}

const CONTENTS: Partial<Record<string, readonly TableSchema[]>> = { data: [BLOCKS, EVENTS], tau: [TAUS, APPENDS] };

/** Drops for good what was removed from an environment before a time, and adds it to `counts`. */
export function purgeEnvironment(database: Database, environment: string, before: number, counts: Purged): void {
  // An item's steps are in order even if the clock was set back, so all from its first recent step on is kept.
  const firstRecent = new Map<string, number>();
  for (const { service, state } of new AuditLog(database, environment).where('recorded >= ?', [before])) {
    const name = `${service} ${state?.storage}`;
    if (state) firstRecent.set(name, Math.min(state.step, firstRecent.get(name) ?? ALIVE));
  }
  const withDeadRows = new Set(
    [REVISIONS, TAGS].flatMap((schema: TableSchema) => {
      const sql = 'SELECT DISTINCT id, service FROM $table t WHERE environment = ? AND died < ? ORDER BY 1, 2';
      const rows = new Table(database, schema, 'what was removed').lookUp(sql, [environment, ALIVE], true);
      return rows.map(([id, service]) => `${String(service)} ${String(id)}`);
    }),
  );
  for (const items of new Table(database, ITEMS, 'the list of items').pages('environment = ?', [environment])) {
    for (const item of items) {
      const name = `${item.service} ${item.id}`;
      const limit = firstRecent.get(name) ?? ALIVE;
      if (item.died < limit) {
        dropItem(database, item);
        counts.items++;
      } else if (withDeadRows.has(name)) counts.revisions += dropDeadRows(database, item, limit);
    }
  }
}

function dropItem(database: Database, { environment, id, service, name }: Item): void {
  for (const schema of [ITEMS, REVISIONS, TAGS] as readonly TableSchema[])
    new Table(database, schema, name).deleteWhere('environment = ? AND id = ? AND service = ?', [
      environment,
      id,
      service,
    ]);
  for (const schema of CONTENTS[service] ?? [])
    new Table(database, schema, name).deleteWhere('environment = ? AND id = ?', [environment, id]);
}

/** Drops what died before a step, and returns the number of revisions among it. */
function dropDeadRows(database: Database, item: Item, step: number): number {
  const { environment, id, service, name } = item;
  const revisions = new RevisionTable(database, item);
  const [dead, values] = ['environment = ? AND id = ? AND service = ? AND died < ?', [environment, id, service, step]];
  const [[count] = [0]] = revisions.table.lookUp<[number]>(`SELECT count(*) FROM $table t WHERE ${dead}`, values);
  revisions.table.deleteWhere(dead, values);
  new Table(database, TAGS, name).deleteWhere(dead, values);
  if (service === 'data') {
    new Table(database, EVENTS, name).deleteWhere('environment = ? AND id = ? AND died < ?', [environment, id, step]);
    new BlockTable(database, item).sweep(0, (first) => revisions.numbersFrom(first));
  }
  return count;
}
