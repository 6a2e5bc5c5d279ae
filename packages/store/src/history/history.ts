import { AuditLog, type AuditRecord } from '../audit.js';
import { Catalogue } from '../catalogue.js';
import type { Database } from '../database.js';
import { isSameState, type Key, type Revision, type State } from '../items.js';
import { RevisionTable } from '../revisions.js';

/** Consecutive changes to an item, either all by this run or all by others. */
export interface Stretch {
  readonly isOwn: boolean;
  /** How the item stood after them. Undefined if it had been deleted or renamed. */
  readonly state: State | undefined;
}

/** What has happened to the items of one environment. */
export class History {
  private readonly audit: AuditLog;

  constructor(
    private readonly database: Database,
    private readonly environment: string,
  ) {
    this.audit = new AuditLog(database, environment);
  }

  /** The audit records of the environment, or only those of `id` and the items below it. Oldest first. */
  records(id?: string): AuditRecord[] {
    this.claim({ service: 'object', id });
    return this.audit.read(id);
  }

  /** The records that follow one. In a write, no record can later appear among them. */
  recordsAfter(sequence: number): AuditRecord[] {
    this.claim({ service: 'object' });
    return this.audit.after(sequence);
  }

  lastSequence(): number {
    this.claim({ service: 'object' });
    return this.audit.lastSequence();
  }

  /** The changes to an item since it had a state, oldest first. */
  since(key: Key, start: State): Stretch[] {
    const stretches: Stretch[] = [];
    for (const record of this.audit.backwards(key)) {
      const state = record.isGone ? undefined : record.state;
      if (isSameState(state, start)) break;
      const isOwn = this.isOwn(record);
      if (stretches.at(-1)?.isOwn !== isOwn) stretches.push({ isOwn, state });
      if (record.action === 'migrate') break;
    }
    return stretches.reverse();
  }

  isLastChangedByOther(key: Key): boolean {
    const [last] = this.audit.backwards(key);
    return last !== undefined && !this.isOwn(last);
  }

  /** The revision that was the latest in a state. Undefined if it has been purged, or was of a BASIC series. */
  revisionIn(key: Key, { storage, head }: State): Revision | undefined {
    const item = new Catalogue(this.database, this.environment).stored(key, storage);
    return item && new RevisionTable(this.database, { ...item, name: key.id }).kept(head);
  }

  /** A migration stands for the changes that other runs made before it, whose records have no state. */
  private isOwn({ run, action }: AuditRecord): boolean {
    return run === this.database.run && action !== 'migrate';
  }

  private claim({ service, id }: Pick<Key, 'service'> & { readonly id?: string | undefined }): void {
    this.database.claim(this.environment, 'read', service, id);
  }
}
