import { storeProblem } from './problems.js';

/** The format that this version writes. docs/store-format.md describes it. */
const FORMAT = 1;

/** A `serial` is an auto-incrementing integer. */
export type ColumnType = 'text' | 'integer' | 'blob' | 'serial';

export interface Table {
  /** The columns after `environment` and `id`, which every table starts with. */
  readonly columns: Readonly<Record<string, ColumnType>>;
  /** The key's columns after `environment` and `id`. Those two come first so that a database can be sharded by them. */
  readonly key: readonly string[];
  readonly indexes?: Readonly<Record<string, string>>;
}

const [text, integer, blob] = ['text', 'integer', 'blob'] as const;

export const TABLES: Readonly<Record<string, Table>> = {
  items: { columns: { service: text, head: integer }, key: ['service'], indexes: { items_by_service: 'service, id' } },
  revisions: {
    columns: { service: text, revision: integer, version: integer, recorded: integer, kind: text, document: text },
    key: ['service', 'revision'],
  },
  tags: { columns: { service: text, tag: text, revision: integer }, key: ['service', 'tag'] },
  blocks: {
    columns: {
      died: integer,
      first_time: integer,
      born: integer,
      size: integer,
      times: blob,
      extras: text,
      numbers: blob,
    },
    key: ['died', 'first_time'],
  },
  events: {
    columns: { identity: text, start_time: integer, event_time: integer, sequence: integer, document: text },
    key: ['identity'],
    indexes: { events_by_start: 'id, start_time, sequence', events_by_time: 'id, event_time, sequence' },
  },
  taus: {
    columns: {
      first_valid: integer,
      first_sequence: integer,
      least_sequence: integer,
      written: integer,
      reach: integer,
      reach_level: integer,
      in_force: integer,
      in_force_level: integer,
      content: blob,
    },
    key: ['first_valid', 'first_sequence'],
    indexes: {
      taus_by_reach: 'id, reach_level, first_valid, reach',
      taus_by_force: 'id, in_force_level, first_valid, in_force',
    },
  },
  appends: { columns: { recorded: integer, total: integer }, key: ['recorded'] },
  audit: { columns: { sequence: 'serial', service: text, recorded: integer, document: text }, key: ['sequence'] },
};

export const columnsOf = ({ columns }: Table): [string, ColumnType][] =>
  Object.entries({ environment: text, id: text, ...columns });

/** The statements that create a store, given a database's names for the types. */
export function schemaFor(types: Readonly<Record<ColumnType, string>>): string {
  const statements = Object.entries(TABLES).flatMap(([name, table]) => {
    const columns = columnsOf(table)
      .map(([column, type]) => `${column} ${types[type]} NOT NULL`)
      .join(', ');
    const key = ['environment', 'id', ...table.key].join(', ');
    return [
      // SQLite auto-increments only a column that is the whole primary key.
      columns.includes('PRIMARY KEY')
        ? `CREATE TABLE ${name} (${columns}); CREATE INDEX ${name}_by_id ON ${name} (${key})`
        : `CREATE TABLE ${name} (${columns}, PRIMARY KEY (${key}))`,
      ...Object.entries(table.indexes ?? {}).map(
        ([index, on]) => `CREATE INDEX ${index} ON ${name} (environment, ${on})`,
      ),
    ];
  });
  return [
    'CREATE TABLE store_format (version INTEGER NOT NULL)',
    `INSERT INTO store_format VALUES (${FORMAT})`,
    ...statements,
  ].join(';\n');
}

export function checkFormat(format: number, place: string): void {
  if (format <= FORMAT) return;
  const hint = `This version reads format ${FORMAT}. The store was left as it is. Upgrade odsl.`;
  throw storeProblem('newerFormat', `The store ${place} has format ${format}, from a newer version of odsl`, hint);
}
