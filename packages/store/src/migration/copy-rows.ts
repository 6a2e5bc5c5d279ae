import { AuditLog, type Stamp } from '../audit.js';
import { keyOfItem, stateOf } from '../items.js';
import { CURRENT } from '../rows/layout.js';
import { Table, type Connection } from '../rows/table.js';
import { ALIVE, AUDIT, ITEMS, TABLES } from '../schema.js';

/**
 * Copies every row into the empty tables of the current format, checking each on the way. Returns for each table the
 * number of rows that a user can see.
 */
export function copyRows(
  from: Connection,
  { engine }: Pick<Connection, 'engine'>,
  stamp: Stamp,
): Record<string, number> {
  const to: Connection = { engine, source: CURRENT };
  const counts: Record<string, number> = {};
  for (const schema of TABLES) {
    const [source, target] = [from, to].map((each) => new Table(each, schema, `the table ${schema.name}`));
    let count = 0;
    for (const rows of source?.pages('1 = 1', []) ?? []) {
      for (const row of rows) {
        target?.insert(row);
        const isImplied = schema === AUDIT && (JSON.parse(row.document as string) as { isImplied?: true }).isImplied;
        if ((row.died ?? ALIVE) === ALIVE && !isImplied) count++;
      }
    }
    counts[schema.name] = count;
  }
  const resume = engine.dialect.resumeCounting?.(AUDIT.name, 'sequence');
  if (resume) engine.execute(resume);
  if (!from.source.isChecked) recordStates(to, stamp);
  return counts;
}

/** The audit records of format 1 do not say how their items stood, so each item gets one that does. */
function recordStates(connection: Connection, stamp: Stamp): void {
  for (const items of new Table(connection, ITEMS, 'the list of items').pages('1 = 1', [])) {
    for (const item of items) {
      const details = { action: 'migrate', state: stateOf(item), isImplied: true } as const;
      new AuditLog(connection, item.environment).add(keyOfItem(item), stamp, details);
    }
  }
}
