import { childIdBounds, type Key } from './catalogue.js';
import type { Engine, Json } from './engine.js';
import type { Author } from './store.js';

export interface AuditDetails {
  readonly action: 'create' | 'update' | 'append' | 'delete' | 'rename' | 'tag' | 'untag';
  readonly version?: number | undefined;
  /** What changed, as a list of `{kind, path, lhs, rhs}`. */
  readonly changes?: readonly Json[] | undefined;
}

export interface AuditRecord extends Key, AuditDetails {
  readonly recorded: number;
  readonly user: string;
  readonly reason?: string;
}

export function recordAudit(
  engine: Engine,
  environment: string,
  key: Key,
  { time, user, reason }: Author,
  details: AuditDetails,
): void {
  const sql = 'INSERT INTO audit (environment, id, service, recorded, document) VALUES (?, ?, ?, ?, ?)';
  engine.execute(sql, [environment, key.id, key.service, time, JSON.stringify({ ...details, user, reason })]);
}

/** The audit records of an environment, or only those of `id` and the items below it. Oldest first. */
export function readAudit(engine: Engine, environment: string, id?: string): AuditRecord[] {
  const sql = `SELECT service, id, recorded, document FROM audit WHERE environment = ?
    ${id === undefined ? '' : 'AND id >= ? AND id < ? AND (id = ? OR id > ?)'} ORDER BY sequence`;
  const [firstChild, pastChildren] = childIdBounds(id ?? '');
  const rows = engine.query<Key & { recorded: number; document: string }>(sql, [
    environment,
    ...(id === undefined ? [] : [id, pastChildren, id, firstChild]),
  ]);
  return rows.map(({ document, ...row }) => ({ ...(JSON.parse(document) as AuditRecord), ...row }));
}
