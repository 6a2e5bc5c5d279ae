import type { Engine, Opener, SqlValue } from './engine.js';
import { storeProblem } from './problems.js';
import { columnsOf, TABLES, type Table } from './schema.js';

const ROWS_AT_ONCE = 500;

/** Returns the number of rows copied. */
function copyTable(from: Engine, to: Engine, name: string, table: Table): number {
  const columns = columnsOf(table);
  const key = ['environment', 'id', ...table.key];
  const selected = columns.map(
    ([column, type], at) => `${type === 'text' || type === 'blob' ? column : `CAST(${column} AS TEXT)`} AS c${at}`,
  );
  const marks = (list: readonly unknown[]): string => list.map(() => '?').join(', ');
  let [last, count]: [SqlValue[] | undefined, number] = [undefined, 0];
  for (;;) {
    const after = last ? `WHERE (${key.join(', ')}) > (${marks(key)})` : '';
    const sql = `SELECT ${selected.join(', ')} FROM ${name} ${after} ORDER BY ${key.join(', ')} LIMIT ${ROWS_AT_ONCE}`;
    const rows: Record<string, string | ArrayBuffer>[] = from.query(sql, last ?? []);
    for (const row of rows) {
      const values = columns.map(([, type], at): SqlValue => {
        const value = row[`c${at}`] as string | ArrayBuffer;
        return typeof value !== 'string' ? Buffer.from(value) : type === 'text' ? value : BigInt(value);
      });
      to.execute(`INSERT INTO ${name} VALUES (${marks(values)})`, values);
      last = key.map((part) => values[columns.findIndex(([column]) => column === part)] ?? null);
    }
    count += rows.length;
    if (rows.length < ROWS_AT_ONCE) break;
  }
  for (const [column, type] of columns) if (type === 'serial') to.resumeCounting?.(name, column);
  return count;
}

/** Every change leaves an audit record, so a store without any is unused. */
const isUsed = (engine: Engine): boolean => engine.query('SELECT 1 FROM audit LIMIT 1', []).length > 0;

/**
 * Copies a snapshot of a store, with all its history, into an empty store in one transaction. Returns the number of
 * rows in each table.
 */
export function copyStore(openSource: Opener, openTarget: Opener): Record<string, number> {
  const from = openSource(false);
  let target: Engine | undefined;
  try {
    if (!from?.transaction('read', () => isUsed(from)))
      throw storeProblem(
        'unknownId',
        'The store to copy from holds nothing',
        'Check its place with `odsl ls --store`.',
      );
    const to = (target = openTarget(true) as Engine);
    return to.transaction('write', () => {
      if (isUsed(to))
        throw storeProblem(
          'conflict',
          'The store to copy to is not empty',
          'Nothing was changed. Name a new folder, or a new ?schema=NAME.',
        );
      return from.transaction('read', () =>
        Object.fromEntries(Object.entries(TABLES).map(([name, table]) => [name, copyTable(from, to, name, table)])),
      );
    });
  } finally {
    from?.close();
    target?.close();
  }
}
