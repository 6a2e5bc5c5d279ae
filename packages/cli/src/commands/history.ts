import { changesOf } from '@odsl/runtime/data';
import type { AuditRecord } from '@odsl/store';
import { EXIT, type ExitStatus } from '../exit.js';
import { STDOUT, write } from '../output/streams.js';
import { formatTable } from '../output/table.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface HistoryOptions extends SavedOptions {
  readonly format: 'text' | 'json';
}

const COLUMNS = ['time', 'action', 'id', 'version', 'user', 'changed', 'reason'] as const;
const MOST_NAMED = 5;

export function history(id: string, options: HistoryOptions): ExitStatus {
  const changes = withSaved(options, (context) => changesOf(id, context)).map((record) => {
    const { action, service, version, user, reason } = record;
    return {
      time: new Date(record.recorded).toISOString(),
      action,
      service,
      id: record.id,
      version,
      user,
      changed: changedIn(record),
      reason,
    };
  });
  const rows = changes.map(({ changed, user, ...change }) => ({
    ...change,
    user: user || undefined,
    changed: firstOf(changed) || undefined,
  }));
  write(STDOUT, options.format === 'json' ? `${JSON.stringify(changes, undefined, 2)}\n` : formatTable(COLUMNS, rows));
  return EXIT.success;
}

export const firstOf = (changed: readonly string[]): string =>
  (changed.length > MOST_NAMED ? [...changed.slice(0, MOST_NAMED), '...'] : changed).join(', ');

/** The properties that a save changed, or the tag or the ids that a record is about. */
export function changedIn({ action, changes = [] }: AuditRecord): string[] {
  return (changes as readonly { path: string[]; lhs?: string; rhs?: string }[]).map(({ path, lhs, rhs }) => {
    if (action === 'rename') return `${lhs} to ${rhs}`;
    return action === 'create' || action === 'update' ? path.join('.') : `tag ${rhs ?? lhs}`;
  });
}
