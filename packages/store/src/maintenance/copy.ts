import type { Author } from '../audit.js';
import type { Database } from '../database.js';
import { copyRows } from '../migration/copy-rows.js';
import { storeProblem } from '../problems.js';
import type { EngineStore } from '../store.js';

/** Every change leaves an audit record, so a store without any is unused. */
const isUsed = ({ engine }: Database): boolean => engine.query('SELECT 1 FROM audit LIMIT 1', []).length > 0;

/**
 * Copies a snapshot of a store, with all its history, into an empty store in one transaction. Returns the number of
 * living rows in each table.
 */
export function copyStore(from: EngineStore, to: EngineStore, author: Author): Record<string, number> {
  if (!from.readAll(isUsed))
    throw storeProblem('unknownId', 'The store to copy from holds nothing', 'Check its place with `odsl ls --store`.');
  // The write is inside the read, so that it is rolled back if the read has to start again, unless it has committed.
  let counts: Record<string, number> | undefined;
  return from.readAll(
    (source) =>
      (counts ??= to.writeAll(author, (target, stamp) => {
        if (!isUsed(target)) return copyRows(source, target, stamp);
        const hint = 'Nothing was changed. Name a new folder, or a new ?schema=NAME.';
        throw storeProblem('conflict', 'The store to copy to is not empty', hint);
      })),
  );
}
