import { hasCode } from '@odsl/model';
import type { Engine, SqlValue } from '../engine.js';
import { damaged, STORE_PROBLEMS } from '../problems.js';
import { checksumTableOf, type RowOf, type TableSchema } from '../schema.js';
import { crc32Of } from './checksum.js';
import { Layout, type AnyRow, type Source } from './layout.js';

/** A database inside a transaction. */
export interface Connection {
  readonly engine: Engine;
  readonly source: Source;
}

export const BAD_CHECKSUM = 'a row fails its checksum';
export const LOST_ROW = 'a row is missing or out of place';

const ROWS_AT_ONCE = 500;

/**
 * A table whose reads are either right or error 4014. Each row has a checksum, which shows a changed bit. A second
 * table repeats the key and the checksum of each row, and every query is put to both. That shows a lost row, and a
 * damaged index that finds the wrong rows.
 *
 * A query is given from its `FROM` on. `$table` stands for the table, which must have the alias `t`.
 */
export class Table<Schema extends TableSchema> {
  private readonly layout: Layout;

  /** `subject` names what the rows belong to, for the error. */
  constructor(
    private readonly connection: Connection,
    schema: Schema,
    private readonly subject: string,
  ) {
    this.layout = Layout.of(schema);
  }

  select(from: string, values: readonly SqlValue[]): RowOf<Schema>[] {
    const { layout, connection } = this;
    const [found = [], totals] = this.ask(layout.select(connection.source, from), values);
    let sum = 0;
    const rows = found.map((each) => {
      const row = layout.rowOf(each, 0, connection.source.isChecked);
      if (!row) throw damaged(this.subject, BAD_CHECKSUM);
      sum += (each.at(-1) as number) + (layout.serial ? (row[layout.serial] as number) : 0);
      return row as RowOf<Schema>;
    });
    if (totals && (totals[0]?.[0] !== rows.length || totals[0][1] !== sum)) throw damaged(this.subject, LOST_ROW);
    return rows;
  }

  /**
   * Only the documents of some rows, for a table of texts and integers whose last column is JSON. The database joins
   * each row into the line that its checksum covers, which is far quicker than handing over the columns one by one.
   */
  selectDocuments(from: string, values: readonly SqlValue[]): unknown[] {
    const [found = [], totals] = this.ask(this.layout.selectLines(this.connection.source, from), values);
    if (!totals) return found.map(([text]) => parseDocument(String(text), this.subject));
    const lines = found.map(([line]) => String(line));
    const sum = lines.reduce((total, line) => total + crc32Of(line), 0);
    if (totals[0]?.[0] !== lines.length || totals[0][1] !== sum)
      throw damaged(this.subject, `${BAD_CHECKSUM}, or is missing`);
    // JSON has no tab of its own, and may be followed by one.
    return lines.map((line) => parseDocument(line.slice(line.lastIndexOf('\t', line.length - 2) + 1), this.subject));
  }

  /**
   * Runs a whole query that needs none of the `content` columns. With `isOfIds`, its first column holds ids, and an
   * error names the one on which the two tables disagree.
   */
  lookUp<Row extends SqlValue[]>(sql: string, values: readonly SqlValue[], isOfIds = false): Row[] {
    const { layout } = this;
    const { source } = this.connection;
    const tables = [layout.tableIn(source), ...(source.isChecked ? [checksumTableOf(layout.schema)] : [])];
    const queries = tables.map((name) => sql.replaceAll('$table', name));
    const [rows = [], twins = rows] = this.ask(queries, values);
    const [longer, shorter] = rows.length > twins.length ? [rows, twins] : [twins, rows];
    const odd = longer.find((row, at) => row.some((value, column) => value !== shorter[at]?.[column]));
    if (odd) throw damaged(isOfIds ? String(odd[0]) : this.subject, LOST_ROW);
    return rows as Row[];
  }

  /**
   * The rows that meet a condition, in the order of the key, a few hundred at a time. If it `isThorough`, each column of
   * the table of checksums is compared too, whose damage would otherwise show only in a query that selects by it.
   */
  *pages(condition: string, values: readonly SqlValue[], isThorough = false): Generator<RowOf<Schema>[]> {
    const { key, schema } = this.layout;
    const columns = this.connection.source.isChecked ? key : key.filter((name) => !schema.added?.[name]);
    const order = columns.join(', ');
    for (let last: AnyRow | undefined; ;) {
      const after = last ? `AND (${order}) > (${columns.map(() => '?').join(', ')})` : '';
      const from = `FROM $table t WHERE ${condition} ${after} ORDER BY ${order} LIMIT ${ROWS_AT_ONCE}`;
      const parameters = [...values, ...(last ? valuesOf(last, columns) : [])];
      const rows = this.select(from, parameters);
      if (isThorough) this.lookUp(`SELECT ${this.layout.selection('t', this.layout.shared)} ${from}`, parameters);
      if (rows.length > 0) yield rows;
      if (rows.length < ROWS_AT_ONCE) return;
      last = rows.at(-1);
    }
  }

  /** A serial column that is left out gets the next number. */
  insert(row: Omit<RowOf<Schema>, 'sequence'> & { readonly sequence?: number }): void {
    const { layout } = this;
    const { engine } = this.connection;
    const { schema, shared, serial } = layout;
    const given = row as AnyRow;
    const checksum = layout.checksum(given);
    const columns = layout.columns.filter((name) => given[name] !== undefined);
    engine.execute(layout.insert(schema.name, columns), [...valuesOf(given, columns), checksum]);
    if (serial === undefined || given[serial] !== undefined) {
      engine.execute(layout.insert(checksumTableOf(schema), shared), [...valuesOf(given, shared), checksum]);
      return;
    }
    const names = `${shared.join(', ')}, checksum`;
    const sql = `INSERT INTO ${checksumTableOf(schema)} (${names}) SELECT ${names} FROM ${schema.name}
      WHERE environment = ? AND id = ? AND checksum = ? ORDER BY ${serial} DESC LIMIT 1`;
    engine.execute(sql, [...valuesOf(given, ['environment', 'id']), checksum]);
  }

  /** `row` must be the whole row as it is stored, since the new checksum is worked out from it. */
  update(row: RowOf<Schema>, changes: Partial<RowOf<Schema>>): RowOf<Schema> {
    const { schema, key, shared } = this.layout;
    const updated = { ...row, ...changes };
    const checksum = this.layout.checksum(updated);
    const changed = Object.keys(changes).filter((name) => changes[name] !== (row as AnyRow)[name]);
    for (const [table, columns] of [
      [schema.name, changed],
      [checksumTableOf(schema), changed.filter((name) => shared.includes(name))],
    ] as const) {
      const sql = `UPDATE ${table} SET ${equalities([...columns, 'checksum'], ', ')} WHERE ${equalities(key, ' AND ')}`;
      this.connection.engine.execute(sql, [...valuesOf(updated, columns), checksum, ...valuesOf(row, key)]);
    }
    return updated;
  }

  /** `row` needs only the columns of the key. */
  delete(row: Partial<RowOf<Schema>>): void {
    const { key } = this.layout;
    this.deleteWhere(equalities(key, ' AND '), valuesOf(row, key));
  }

  deleteWhere(condition: string, values: readonly SqlValue[]): void {
    const { schema } = this.layout;
    for (const table of [schema.name, checksumTableOf(schema)])
      this.connection.engine.execute(`DELETE FROM ${table} WHERE ${condition}`, values);
  }

  /** Runs queries as they are. If the database itself finds damage, the error names the subject. */
  ask(queries: readonly string[], values: readonly SqlValue[]): SqlValue[][][] {
    try {
      return this.connection.engine.queryAll(queries, values);
    } catch (error) {
      throw hasCode(error, STORE_PROBLEMS.damaged) ? damaged(this.subject, 'the database cannot read it') : error;
    }
  }
}

const valuesOf = (row: AnyRow, columns: readonly string[]): SqlValue[] => columns.map((name) => row[name] ?? null);

const equalities = (columns: readonly string[], separator: string): string =>
  columns.map((name) => `${name} = ?`).join(separator);

/** Parses a document. Only in format 1, which has no checksums, can a damaged one get this far. */
export function parseDocument(text: string, subject: string): unknown {
  try {
    return JSON.parse(text);
  } catch {
    throw damaged(subject, 'a document is not JSON');
  }
}
