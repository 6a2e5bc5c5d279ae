import { childIdBounds, type Key, type Service } from './catalogue.js';
import type { Engine, SqlValue } from './engine.js';

// An item's family is the item and all that is saved below it: an object's data, and a curve's dates.

const CATALOGUE_TABLES = ['items', 'revisions', 'tags'];
/** The tables that hold the contents of each service's items. */
const CONTENT_TABLES: Partial<Record<Service, readonly string[]>> = {
  data: ['blocks', 'events'],
  tau: ['taus', 'appends'],
};

const MEMBERS_BELOW: Partial<Record<Service, readonly Service[]>> = { object: ['data', 'curve'], data: ['curve'] };

interface Rows {
  readonly table: string;
  readonly condition: string;
  readonly values: readonly SqlValue[];
}

function rowsOf(environment: string, { service, id }: Key): Rows[] {
  const itself = { service, condition: 'environment = ? AND id = ?', values: [environment, id] };
  const members = (MEMBERS_BELOW[service] ?? []).map((each) => ({
    service: each,
    condition: 'environment = ? AND id > ? AND id < ?',
    values: [environment, ...childIdBounds(id)],
  }));
  return [itself, ...members].flatMap(({ service: of, condition, values }) => [
    ...CATALOGUE_TABLES.map((table) => ({ table, condition: `${condition} AND service = ?`, values: [...values, of] })),
    ...(CONTENT_TABLES[of] ?? []).map((table) => ({ table, condition, values })),
  ]);
}

export function removeFamily(engine: Engine, environment: string, key: Key): void {
  for (const { table, condition, values } of rowsOf(environment, key))
    engine.execute(`DELETE FROM ${table} WHERE ${condition}`, values);
}

export function renameFamily(engine: Engine, environment: string, key: Key, newId: string): void {
  for (const { table, condition, values } of rowsOf(environment, key)) {
    engine.execute(`UPDATE ${table} SET id = ? || substr(id, length(?) + 1) WHERE ${condition}`, [
      newId,
      key.id,
      ...values,
    ]);
  }
}

export function removeEnvironment(engine: Engine, environment: string): void {
  for (const table of [...CATALOGUE_TABLES, ...Object.values(CONTENT_TABLES).flat()])
    engine.execute(`DELETE FROM ${table} WHERE environment = ?`, [environment]);
}
