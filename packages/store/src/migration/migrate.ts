import { OdslError } from '@odsl/model';
import type { Stamp } from '../audit.js';
import type { Engine } from '../engine.js';
import { checksumTableOf, defineTables, FORMAT, TABLE_NAMES, TABLES } from '../schema.js';
import { copyRows } from './copy-rows.js';

const OLD = 'format1_';

/** The indexes of format 1 whose names are taken again. An index keeps its name when its table is renamed. */
const OLD_INDEXES = ['events_by_start', 'events_by_time', 'taus_by_reach', 'taus_by_force', 'audit_by_id'];

/**
 * Turns a store of format 1 into the current format, inside a write that has locked all of it. The tables are made anew
 * and not altered, so that the result is the same as a new store, which an older odsl cannot write to by mistake.
 */
export function migrate(engine: Engine, stamp: Stamp): void {
  const { dialect } = engine;
  const statements = [
    dialect.excludeReaders ?? [],
    OLD_INDEXES.map((name) => `DROP INDEX IF EXISTS ${name}`),
    TABLES.map(({ name }) => `ALTER TABLE ${name} RENAME TO ${OLD}${name}`),
    defineTables(dialect),
    TABLES.flatMap((schema) =>
      [schema.name, checksumTableOf(schema)].flatMap((name) => dialect.copyRights?.(OLD + schema.name, name) ?? []),
    ),
  ];
  engine.execute(statements.flat().join(';\n'));
  copyRows({ engine, source: { isChecked: false, prefix: OLD } }, { engine }, stamp);
  engine.execute(TABLES.map(({ name }) => `DROP TABLE ${OLD}${name}`).join(';\n'));
  engine.execute(`UPDATE store_format SET version = ${FORMAT}`);
}

/** Gives back the space of the old tables, once the migration has been committed. */
export function freeOldTables(engine: Engine): void {
  try {
    engine.vacuum(TABLE_NAMES);
  } catch (error) {
    // The write has succeeded, and must not be reported as failed. Later writes will use the space.
    if (!(error instanceof OdslError)) throw error;
  }
}
