import type { ColumnType, Dialect } from './engine.js';

// The tables of a store. docs/store-format.md describes them.

/** The format that this version writes. */
export const FORMAT = 2;

/** The value of `died` in a row that has not been removed. */
export const ALIVE = Number.MAX_SAFE_INTEGER;

type Columns = Readonly<Record<string, ColumnType>>;

export interface TableSchema<Own extends Columns = Columns> {
  readonly name: string;
  /** The columns after `environment`, `id` and `checksum`, which every table starts with. */
  readonly columns: Own;
  /** The key's columns after `environment` and `id`. Those two come first so that a database can be sharded by them. */
  readonly key: readonly string[];
  /** The columns of each index, after `environment`. */
  readonly indexes?: Readonly<Record<string, string>>;
  /** A column that is summed with the checksums, and so is in the indexes of their table too. */
  readonly summed?: string;
  /** The columns that no query selects by. The table of checksums leaves them out. */
  readonly content: readonly string[];
  /** The columns that format 1 lacks, each with the SQL for its value. `@` stands before a table's name. */
  readonly added?: Readonly<Record<string, string>>;
}

interface ValueOfType {
  text: string;
  integer: number;
  serial: number;
  nanos: bigint;
  blob: Uint8Array;
}

export type RowOf<Schema extends TableSchema> = {
  readonly [Column in keyof Schema['columns']]: ValueOfType[Schema['columns'][Column]];
} & { readonly environment: string; readonly id: string };

const [text, integer, nanos, blob] = ['text', 'integer', 'nanos', 'blob'] as const;
const NEVER_REMOVED = { born: '0', died: String(ALIVE) };

const table = <const Own extends Columns>(schema: TableSchema<Own>): TableSchema<Own> => schema;

export const ITEMS = table({
  name: 'items',
  columns: { service: text, name: text, died: integer, head: integer, step: integer, tags: integer, restored: integer },
  key: ['service'],
  indexes: { by_name: 'service, died, name' },
  summed: 'step',
  content: ['tags', 'restored'],
  added: {
    name: 'id',
    died: String(ALIVE),
    step: 'head',
    restored: String(-ALIVE),
    tags: '(SELECT count(*) FROM @tags t WHERE t.environment = f.environment AND t.id = f.id AND t.service = f.service)',
  },
});

export const REVISIONS = table({
  name: 'revisions',
  columns: {
    service: text,
    died: integer,
    revision: integer,
    version: integer,
    recorded: integer,
    kind: text,
    document: text,
  },
  key: ['service', 'died', 'revision'],
  content: ['kind', 'document'],
  added: { died: String(ALIVE) },
});

export const TAGS = table({
  name: 'tags',
  columns: { service: text, died: integer, tag: text, born: integer, revision: integer },
  key: ['service', 'died', 'tag'],
  content: ['revision'],
  added: NEVER_REMOVED,
});

export const BLOCKS = table({
  name: 'blocks',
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
  content: ['size', 'times', 'extras', 'numbers'],
});

export const EVENTS = table({
  name: 'events',
  columns: {
    died: integer,
    identity: text,
    born: integer,
    start_time: integer,
    event_time: integer,
    sequence: integer,
    document: text,
  },
  key: ['died', 'identity'],
  indexes: { by_start: 'id, died, start_time, sequence', by_time: 'id, died, event_time, sequence' },
  content: ['document'],
  added: NEVER_REMOVED,
});

export const TAUS = table({
  name: 'taus',
  columns: {
    first_valid: nanos,
    first_sequence: integer,
    least_sequence: integer,
    written: integer,
    reach: nanos,
    reach_level: integer,
    in_force: nanos,
    in_force_level: integer,
    content: blob,
  },
  key: ['first_valid', 'first_sequence'],
  indexes: { by_reach: 'id, reach_level, first_valid, reach', by_force: 'id, in_force_level, first_valid, in_force' },
  content: ['content'],
});

export const APPENDS = table({
  name: 'appends',
  columns: { recorded: integer, total: integer },
  key: ['recorded'],
  content: ['total'],
});

export const AUDIT = table({
  name: 'audit',
  columns: { sequence: 'serial', service: text, recorded: integer, document: text },
  key: ['sequence'],
  indexes: { by_sequence: 'sequence' },
  content: ['document'],
});

export const TABLES: readonly TableSchema[] = [ITEMS, REVISIONS, TAGS, BLOCKS, EVENTS, TAUS, APPENDS, AUDIT];

/** The table that repeats the keys of another, with the checksum of each row. */
export const checksumTableOf = ({ name }: TableSchema): string => `${name}_checksums`;

export const TABLE_NAMES = TABLES.flatMap((schema) => [schema.name, checksumTableOf(schema)]);

/** All the columns but `checksum`. */
export const columnsOf = ({ columns }: TableSchema): [string, ColumnType][] =>
  Object.entries({ environment: text, id: text, ...columns });

export const keyOf = ({ key }: TableSchema): string[] => ['environment', 'id', ...key];

/** A table of format 1 as a subquery with the columns of today. `prefix` stands before the names of the old tables. */
export function asOfFormat1({ name, added = {} }: TableSchema, prefix: string): string {
  const more = Object.entries({ ...added, checksum: '0' }).map(([column, sql]) => `${sql} AS ${column}`);
  return `(SELECT f.*, ${more.join(', ')} FROM @${name} f)`.replaceAll('@', prefix);
}

function defineTable(schema: TableSchema, isChecksums: boolean, { types, prefix, compact }: Dialect): string[] {
  const name = isChecksums ? checksumTableOf(schema) : schema.name;
  // SQLite would have to page through a row's blobs again to reach a column behind them.
  const columns = columnsOf(schema)
    .toSpliced(2, 0, ['checksum', integer])
    .filter(([column]) => !(isChecksums && schema.content.includes(column)))
    .map(([column, type]) => `${column} ${types[isChecksums && type === 'serial' ? integer : type]} NOT NULL`)
    .join(', ');
  const key = keyOf(schema).join(', ');
  const index = (suffix: string, on: string): string => `CREATE INDEX ${prefix}${name}_${suffix} ON ${name} (${on})`;
  return [
    // SQLite auto-increments only a column that is the whole primary key.
    ...(columns.includes('PRIMARY KEY')
      ? [`CREATE TABLE ${prefix}${name} (${columns})`, index('by_id', key)]
      : [`CREATE TABLE ${prefix}${name} (${columns}, PRIMARY KEY (${key})) ${isChecksums ? compact : ''}`]),
    ...Object.entries(schema.indexes ?? {}).map(([suffix, on]) =>
      index(suffix, ['environment', on, ...(isChecksums ? ['checksum', schema.summed ?? []].flat() : [])].join(', ')),
    ),
  ];
}

export const defineTables = (dialect: Dialect): string =>
  TABLES.flatMap((schema) => [false, true].flatMap((each) => defineTable(schema, each, dialect))).join(';\n');

/** The statements that create a store. */
export const defineStore = (dialect: Dialect): string =>
  `CREATE TABLE ${dialect.prefix}store_format (version INTEGER NOT NULL);
  INSERT INTO store_format VALUES (${FORMAT});
  ${defineTables(dialect)}`;
