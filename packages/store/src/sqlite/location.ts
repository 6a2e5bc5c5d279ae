import { closeSync, existsSync, fsyncSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import type { Engine } from '../engine.js';
import { IN_MEMORY, SqliteEngine } from './engine.js';
import { explain, notAStore } from './errors.js';
import { StoreFile } from './file.js';

/** The nearest `.odsl` folder at or above `folder`, or else the path for a new one in `folder`. */
export function defaultLocation(folder: string): string {
  for (let at = resolve(folder); ; at = dirname(at)) {
    const candidate = join(at, '.odsl');
    if (existsSync(candidate) && statSync(candidate).isDirectory()) return candidate;
    if (dirname(at) === at) return resolve(folder, '.odsl');
  }
}

/** The store in a folder or a file, or in memory. */
export function openSqlite(location: string, creates: boolean, onWait?: (place: string) => void): Engine | undefined {
  if (location === IN_MEMORY) return creates ? SqliteEngine.open(undefined, true) : undefined;
  try {
    const file = findFile(resolve(location), creates);
    return file === undefined ? undefined : SqliteEngine.open(new StoreFile(file), creates, onWait);
  } catch (error) {
    throw explain(error, location);
  }
}

/** The path of the database, with its folder made if it `creates`. Undefined if there is nothing to open. */
function findFile(path: string, creates: boolean): string | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  const file = (found ? !found.isDirectory() : /\.(db|sqlite3?)$/i.test(path)) ? path : join(path, 'store.db');
  if (statSync(file, { throwIfNoEntry: false })) {
    if (!looksLikeDatabase(file)) throw notAStore(file);
  } else if (creates) makeFolder(dirname(file));
  else return undefined;
  return file;
}

/** SQLite would mistake a one-byte file for an empty database, and overwrite it. */
function looksLikeDatabase(file: string): boolean {
  const stats = statSync(file);
  return stats.isFile() && (stats.size === 0 || stats.size >= 512);
}

/** A new folder survives a power cut only once its parent has been synced. Windows neither needs nor allows that. */
function makeFolder(folder: string): void {
  const firstMade = mkdirSync(folder, { recursive: true });
  if (firstMade === undefined || process.platform === 'win32') return;
  for (let made = folder; made.length >= firstMade.length; made = dirname(made)) {
    const parent = openSync(dirname(made), 'r');
    fsyncSync(parent);
    closeSync(parent);
  }
}
