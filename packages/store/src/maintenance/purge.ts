import { quote } from '@odsl/model';
import { AuditLog, type Author } from '../audit.js';
import { purgeEnvironment, type Purged } from '../history/purge.js';
import { storeProblem } from '../problems.js';
import { TABLE_NAMES } from '../schema.js';
import type { EngineStore } from '../store.js';

/** Drops what was removed before a time, in one environment or in all, and then gives back the space. */
export function purgeStore(store: EngineStore, author: Author, before: number, environment?: string): Purged {
  const counts: Purged = { items: 0, revisions: 0 };
  store.mustExist();
  // Format 1 keeps nothing that was removed.
  if (!store.readAll(({ source }) => source.isChecked)) return counts;
  const engine = store.writeAll(author, (database) => {
    const all = database.engine.query('SELECT DISTINCT environment FROM items', []).flat() as string[];
    if (environment !== undefined && new AuditLog(database, environment).lastSequence() === 0)
      throw storeProblem(
        'unknownId',
        `There is no environment ${quote(environment)}`,
        '`odsl ls` lists what is saved.',
      );
    for (const name of all) if ((environment ?? name) === name) purgeEnvironment(database, name, before, counts);
    return database.engine;
  });
  engine.vacuum(TABLE_NAMES);
  return counts;
}
