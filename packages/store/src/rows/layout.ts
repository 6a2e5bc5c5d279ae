import type { SqlValue } from '../engine.js';
import { asOfFormat1, checksumTableOf, columnsOf, keyOf, type TableSchema } from '../schema.js';
import { checksumOf } from './checksum.js';

export type AnyRow = Readonly<Record<string, SqlValue | undefined>>;

/** Where rows are read from. Only the current format has checksums. */
export interface Source {
  readonly isChecked: boolean;
  /** For format 1: what stands before the name of each table. */
  readonly prefix: string;
}

export const CURRENT: Source = { isChecked: true, prefix: '' };
export const FORMAT_1: Source = { isChecked: false, prefix: '' };

const marks = (list: readonly unknown[]): string => list.map(() => '?').join(', ');

/** The SQL of one table, and the conversion of its rows, worked out once. */
export class Layout {
  private static readonly known = new Map<TableSchema, Layout>();

  readonly columns: readonly string[];
  readonly key: readonly string[];
  /** The columns that the table of checksums has too. */
  readonly shared: readonly string[];
  /** The database numbers this column, so the checksum cannot cover it. It is added to the sum of checksums instead. */
  readonly serial: string | undefined;
  private readonly nanos: readonly string[];
  private readonly selects = new Map<Source, Map<string, string[]>>();

  private constructor(readonly schema: TableSchema) {
    const all = columnsOf(schema);
    this.columns = all.map(([name]) => name);
    this.key = keyOf(schema);
    this.shared = this.columns.filter((name) => !schema.content.includes(name));
    this.serial = all.find(([, type]) => type === 'serial')?.[0];
    this.nanos = all.flatMap(([name, type]) => (type === 'nanos' ? name : []));
  }

  static of(schema: TableSchema): Layout {
    return Layout.known.get(schema) ?? (Layout.known.set(schema, new Layout(schema)).get(schema) as Layout);
  }

  tableIn({ isChecked, prefix }: Source): string {
    return isChecked ? this.schema.name : asOfFormat1(this.schema, prefix);
  }

  /** The columns and then the checksum. A cast has a name of its own, so that `ORDER BY` still means the column. */
  selection(alias: string, columns = this.columns): string {
    return [...columns, 'checksum']
      .map((name) =>
        this.nanos.includes(name) ? `CAST(${alias}.${name} AS TEXT) AS ${name}_text` : `${alias}.${name}`,
      )
      .join(', ');
  }

  /** The query for some rows. If the source is checked, a second query counts and sums their checksums. */
  select(source: Source, from: string): string[] {
    const known = this.selects.get(source) ?? new Map<string, string[]>();
    let queries = known.get(from);
    if (!queries) {
      queries = [`SELECT ${this.selection('t')} ${from.replaceAll('$table', this.tableIn(source))}`];
      const term = this.serial ? `t.checksum + t.${this.serial}` : 't.checksum';
      const terms = `SELECT ${term} AS term ${from.replaceAll('$table', checksumTableOf(this.schema))}`;
      if (source.isChecked) queries.push(`SELECT count(*), CAST(coalesce(sum(term), 0) AS BIGINT) FROM (${terms}) s`);
      this.selects.set(source, known.set(from, queries));
    }
    return queries;
  }

  /** As `select`, but each row is one text: the line that its checksum covers, or if unchecked its last column. */
  selectLines(source: Source, from: string): string[] {
    const line = source.isChecked ? `concat_ws('\t', ${this.columns.join(', ')}) || '\t'` : `t.${this.columns.at(-1)}`;
    return [`SELECT ${line} ${from.replaceAll('$table', this.tableIn(source))}`, ...this.select(source, from).slice(1)];
  }

  insert(table: string, columns: readonly string[]): string {
    return `INSERT INTO ${table} (${columns.join(', ')}, checksum) VALUES (${marks(columns)}, ?)`;
  }

  /** The row whose columns start at `start`, or undefined if it fails its checksum. */
  rowOf(values: readonly SqlValue[], start: number, isChecked: boolean): AnyRow | undefined {
    const { columns } = this;
    const row: Record<string, SqlValue | undefined> = {};
    for (let at = 0; at < columns.length; at++) row[columns[at] as string] = values[start + at];
    if (isChecked) {
      const end = start + columns.length;
      const own = values.slice(start, end);
      // No column may be null, and in a checksum a null would pass for an empty text.
      if (own.includes(null) || (this.serial ? this.checksum(row) : checksumOf(own)) !== values[end]) return undefined;
    }
    for (const name of this.nanos) row[name] = BigInt(row[name] as string);
    return row;
  }

  checksum(row: AnyRow): number {
    const values: SqlValue[] = [];
    for (const name of this.columns) if (name !== this.serial) values.push(row[name] ?? null);
    return checksumOf(values);
  }
}
