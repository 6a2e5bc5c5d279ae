import { listed, Moment, quote } from '@odsl/model';
import {
  restoreAsOf,
  storeProblem,
  undelete,
  type AuditRecord,
  type Key,
  type Restored,
  type Service,
  type Transaction,
} from '@odsl/store';
import type { Context } from '../declarations/context.js';
import { keyOf, readStore, unknownId, writeStore } from './items.js';

// What `odsl history` and `odsl restore` do. Both name an item by its id alone, and it may have been deleted.

/** The audit records of an id and of the ids below it, oldest first. */
function recordsOf(view: Transaction, id: string): AuditRecord[] {
  const own = view.history.records(keyOf('object', id).id);
  const inCapitals = keyOf('calendar', id).id;
  const calendars = (inCapitals === id ? [] : view.history.records(inCapitals)).filter(({ service }) =>
    ['calendar', 'expiry'].includes(service),
  );
  const records = [...own, ...calendars].sort((a, b) => a.sequence - b.sequence);
  if (id === view.environment && records.every(({ service }) => service === 'environment'))
    return view.history.records();
  const key = keyOf(id.includes(':') ? 'data' : 'object', id);
  // In format 1, data that was renamed with its object has no record under its new id.
  if (records.length === 0 && !view.catalogue.find(key)) throw unknownId(view, key);
  return records;
}

/** The changes to an item and to all below it, oldest first. One that only went along with another is left out. */
export function changesOf(id: string, context: Context): AuditRecord[] {
  const records = readStore(context, (view) => recordsOf(view, id)).filter(({ action }) => action !== 'migrate');
  const nameOf = ({ run, write, action }: AuditRecord): string => `${run} ${write} ${action}`;
  const causes = new Set(records.flatMap((record) => (record.isImplied ? [] : nameOf(record))));
  return records.filter((record) => !record.isImplied || !causes.has(nameOf(record)));
}

export interface RestoreRequest {
  readonly id: string;
  /** Needed only if items of several services have had the id. */
  readonly service: Service | undefined;
  /** Without it, the latest delete is undone. */
  readonly asOf: number | undefined;
  readonly reason: string | undefined;
}

/** Restores an item with all below it, in one transaction, and returns what was done to each. */
export function restore({ id, service, asOf, reason }: RestoreRequest, context: Context): Restored[] {
  const key = readStore(context, (view) => keyFor(view, id, service));
  return writeStore(context, { reason }, (change) => {
    const done = asOf === undefined ? undelete(change.writer(), key) : restoreAsOf(change.writer(), key, asOf);
    if (asOf === undefined && done.length === 0) {
      const hint = `To undo a save, add --as-of with a time before it. \`odsl history ${id}\` lists the times.`;
      throw storeProblem('unknownVersion', `${id} has no delete that can be undone`, hint);
    }
    if (asOf !== undefined && done[0]?.id === key.id && done.every(({ outcome }) => outcome === 'left')) {
      const message = `The store does not know how ${id} stood at ${new Moment(asOf).toString()} UTC`;
      throw storeProblem('unknownVersion', message, `Nothing was changed. ${WHY_NOT_KEPT}`);
    }
    return done;
  });
}

export const WHY_NOT_KEPT =
  'A BASIC series keeps no history of corrections, and format 1 kept neither what was deleted nor old properties.';

function keyFor(view: Transaction, id: string, wanted: Service | undefined): Key {
  const records = recordsOf(view, id);
  const named = records.filter((record) => record.id === keyOf(record.service, id).id);
  const isEnvironment =
    id === view.environment && records.length > 0 && (named.length === 0 || wanted === 'environment');
  const services = isEnvironment ? (['environment'] as const) : [...new Set(named.map(({ service }) => service))];
  const [service, other] = services.filter(
    (each) => (wanted ?? each) === each || (wanted === 'data' && each === 'curve'),
  );
  if (other !== undefined) {
    const hint = `Say which with --service ${listed(services)}.`;
    throw storeProblem('conflict', `Several items have had the id ${quote(id)}`, hint);
  }
  if (service === undefined) throw unknownId(view, keyOf(wanted ?? (id.includes(':') ? 'data' : 'object'), id));
  return keyOf(service, id);
}
