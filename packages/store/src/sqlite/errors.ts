import { closeSync, openSync, readSync } from 'node:fs';
import { OdslError } from '@odsl/model';
import { damaged, storeProblem } from '../problems.js';

/** "ODSL" in ASCII, which marks the file as a store. */
export const APPLICATION_ID = 0x4f44534c;

/** The driver's `all` gives no code for an error in the middle of a query, only SQLite's fixed words for that code. */
const CODES: readonly (readonly [RegExp, string])[] = [
  [/^database (table )?is locked|^locking protocol/, 'SQLITE_BUSY'],
  [/^database or disk is full/, 'SQLITE_FULL'],
  [/^disk I\/O error/, 'SQLITE_IOERR'],
  [/^file is not a database/, 'SQLITE_NOTADB'],
  [/^unable to open database/, 'SQLITE_CANTOPEN'],
  [/^attempt to write a readonly|^access permission denied/, 'SQLITE_READONLY'],
  [/^string or blob too big/, 'SQLITE_TOOBIG'],
  [/^out of memory/, 'SQLITE_NOMEM'],
];

function codeOf(error: unknown): string {
  const { code = '', sqliteCodeName, message = '' } = error as Partial<Record<string, string>>;
  if (code !== 'ERR_SQLITE_ERROR') return code;
  return sqliteCodeName ?? CODES.find(([words]) => words.test(message))?.[1] ?? 'SQLITE_ERROR';
}

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(codeOf(error));

export const notAStore = (path: string): OdslError =>
  storeProblem('notAStore', `${path} is not an odsl store`, 'It was left as it is. Name another place with --store.');

export const readOnlyStore = (path: string): OdslError =>
  storeProblem(
    'inaccessible',
    `The store ${path} cannot be opened or written to`,
    'Nothing was changed. Check that you may write to it and to its folder, or name another place with --store.',
  );

/** Whether a file that SQLite does not recognise still has a store's mark in its header. */
function isMarked(path: string): boolean {
  const [descriptor, mark] = [openSync(path, 'r'), Buffer.alloc(4)];
  readSync(descriptor, mark, 0, 4, 68);
  closeSync(descriptor);
  return mark.readUInt32BE() === APPLICATION_ID;
}

/** Translates an error of SQLite or the file system into a problem for the user. Returns any other error unchanged. */
export function explain(error: unknown, path: string): unknown {
  if (error instanceof OdslError || !(error instanceof Error)) return error;
  const code = codeOf(error);
  if (code === 'SQLITE_NOTADB' && !isMarked(path)) return notAStore(path);
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    const hint = 'Nothing was changed. Free some space, and run it again.';
    return storeProblem('diskFull', `The disk that holds ${path} is full`, hint);
  }
  if (code.startsWith('SQLITE_IOERR')) {
    const hint = 'Nothing was changed. Check that the disk is not full and has no limit on the size of files.';
    return storeProblem('diskFull', `The disk refused a read or a write of ${path}`, hint);
  }
  if (/^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/.test(code)) return readOnlyStore(path);
  // In a sound store no table or column is missing, no key is taken twice, and every number is in range.
  const isDamage = /^(SQLITE_(?!BUSY|LOCKED|PROTOCOL|TOOBIG|NOMEM)|ERR_OUT_OF_RANGE)/.test(code);
  return isDamage ? damaged(path, error.message) : error;
}
