import { accessSync, constants, existsSync, statSync, type BigIntStats } from 'node:fs';
import { dirname } from 'node:path';
import { pathToFileURL } from 'node:url';

/** A file system may round the time of a change down by this much. */
const CLOCK_GRAIN_MILLISECONDS = 2000;
const READ_CHECK_MILLISECONDS = 100;

const statOf = (path: string): BigIntStats | undefined => statSync(path, { bigint: true, throwIfNoEntry: false });

function isWritable(path: string): boolean {
  try {
    accessSync(path, constants.W_OK);
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'ENOENT';
  }
}

/**
 * A store's file as it was when it was opened.
 *
 * SQLite keeps readers and writers apart through two files beside the database, which are there only while it is open. A
 * user who may not write can join those files, but must not make them. Without them the file is read `isUnlocked`, and
 * what is read counts only if the file has not changed meanwhile.
 */
export class StoreFile {
  readonly isReadOnly: boolean;
  readonly isUnlocked: boolean;
  private stats: BigIntStats | undefined;
  private readonly openedAt = Date.now();
  private checkedAt = this.openedAt;

  constructor(readonly path: string) {
    this.stats = statOf(path);
    this.isReadOnly = this.stats !== undefined && !(isWritable(path) && isWritable(dirname(path)));
    this.isUnlocked = this.isReadOnly && !this.hasLog();
  }

  /** What SQLite is to open. */
  get location(): string {
    // SQLite refuses a URI that names a host, so the host of a network share goes into the path.
    const uri = pathToFileURL(this.path).href.replace(/^file:\/\/(?!\/)/, 'file:////');
    return this.isReadOnly ? `${uri}?mode=ro${this.isUnlocked ? '&immutable=1' : ''}` : this.path;
  }

  /** Call this once SQLite has opened the file, and made it if it was not there. */
  noteOpened(): void {
    this.stats ??= statOf(this.path);
  }

  hasLog(): boolean {
    return existsSync(`${this.path}-wal`);
  }

  hasChanged(): boolean {
    const [now, then] = [statOf(this.path), this.stats];
    return now?.ino !== then?.ino || now?.size !== then?.size || now?.mtimeNs !== then?.mtimeNs;
  }

  /** Whether a new transaction would miss a change. A file that was moved away is still open, and must not be used. */
  isStale(isForWrite: boolean): boolean {
    if (this.isUnlocked) {
      const isRecent = Math.abs(this.openedAt - Number(this.stats?.mtimeMs)) < CLOCK_GRAIN_MILLISECONDS;
      return isRecent || this.hasLog() || this.hasChanged();
    }
    const now = Date.now();
    if (!isForWrite && Math.abs(now - this.checkedAt) < READ_CHECK_MILLISECONDS) return false;
    this.checkedAt = now;
    return statOf(this.path)?.ino !== this.stats?.ino;
  }
}
