import { accessSync, closeSync, constants, existsSync, fsyncSync, mkdirSync, openSync, statSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import type { Engine } from '../engine.js';
import { SqliteEngine } from './engine.js';
import { explain, notAStore } from './errors.js';

export const IN_MEMORY = ':memory:';

/** The nearest `.odsl` folder at or above `folder`, or else the path for a new one in `folder`. */
export function defaultLocation(folder: string): string {
  for (let at = resolve(folder); ; at = dirname(at)) {
    const candidate = join(at, '.odsl');
    if (existsSync(candidate) && statSync(candidate).isDirectory()) return candidate;
    if (dirname(at) === at) return resolve(folder, '.odsl');
  }
}

/** The store in a folder or a file, or in memory. */
export function openSqlite(location: string, creates: boolean): Engine | undefined {
  if (location === IN_MEMORY) return creates ? SqliteEngine.open(IN_MEMORY, IN_MEMORY, true) : undefined;
  try {
    return openFile(resolve(location), creates);
  } catch (error) {
    throw explain(error, location);
  }
}

function openFile(path: string, creates: boolean): Engine | undefined {
  const found = statSync(path, { throwIfNoEntry: false });
  const file = (found ? !found.isDirectory() : /\.(db|sqlite3?)$/i.test(path)) ? path : join(path, 'store.db');
  if (!statSync(file, { throwIfNoEntry: false })) {
    if (!creates) return undefined;
    makeFolder(dirname(file));
    return SqliteEngine.open(file, file, true);
  }
  if (!looksLikeDatabase(file)) throw notAStore(file);
  // SQLite needs to make files beside a database even to read it, unless it is told that nothing will change it.
  const isFrozen = !isWritable(dirname(file)) && !existsSync(`${file}-wal`);
  return SqliteEngine.open(isFrozen ? `${pathToFileURL(file).href}?immutable=1` : file, file, creates);
}

/** SQLite would mistake a one-byte file for an empty database, and overwrite it. */
function looksLikeDatabase(file: string): boolean {
  const stats = statSync(file);
  return stats.isFile() && (stats.size === 0 || stats.size >= 512);
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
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
