import { instantText, textColumn, timeColumn, type DataTable } from '@odsl/explorer';
import type { Change, StoredItem } from '@odsl/explorer/protocol';
import { someOf } from '@odsl/model';
import type { Context } from '@odsl/runtime';
import { changesOf } from '@odsl/runtime/data';
import type { AuditRecord } from '@odsl/store';
import { changedIn, firstOf } from '../commands/history.js';
import { localZone } from './stored-items.js';

/** What `odsl history` lists, with the latest first. */
export function historyTable({ id }: StoredItem, context: Context): DataTable {
  const records = changesOf(id, context).reverse();
  const at = (row: number): AuditRecord => records[row] as AuditRecord;
  return {
    title: `History of ${id}`,
    description: '',
    length: records.length,
    columns: [
      timeColumn('time', localZone(), (row) => at(row).recorded),
      textColumn('action', (row) => at(row).action),
      textColumn('id', (row) => at(row).id),
      textColumn('version', (row) => String(at(row).version ?? '')),
      textColumn('user', (row) => at(row).user),
      textColumn('changed', (row) => firstOf(changedIn(at(row)))),
      textColumn('reason', (row) => at(row).reason ?? ''),
    ],
  };
}

/** The times to which an item can be restored. The changes that were made at one time count as one. */
export function changesTo({ id }: StoredItem, context: Context): Change[] {
  const byTime = new Map<number, AuditRecord[]>();
  for (const record of changesOf(id, context).reverse())
    (byTime.get(record.recorded) ?? byTime.set(record.recorded, []).get(record.recorded))?.push(record);
  const zone = localZone();
  return Array.from(byTime, ([time, records]) => {
    const actions = records.map(
      (each) => `${each.action} ${each.id}${each.version ? ` (version ${each.version})` : ''}`,
    );
    const { user, reason } = records[0] as AuditRecord;
    return {
      time,
      label: instantText(time, zone, true),
      detail: [someOf(actions, 3), user, reason].filter(Boolean).join(' · '),
    };
  });
}
