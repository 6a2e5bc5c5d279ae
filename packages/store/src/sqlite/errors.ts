import { OdslError } from '@odsl/model';
import { storeProblem } from '../problems.js';

const codeOf = (error: unknown): string => String((error as { code?: string | number } | undefined)?.code ?? '');

export const isBusy = (error: unknown): boolean => /^SQLITE_(BUSY|LOCKED|PROTOCOL)/.test(codeOf(error));

export const notAStore = (path: string): OdslError =>
  storeProblem('notAStore', `${path} is not an odsl store`, 'It was left as it is. Name another place with --store.');

/** Translates an error of SQLite or the file system into a problem for the user. Returns any other error unchanged. */
export function explain(error: unknown, path: string): unknown {
  if (error instanceof OdslError || !(error instanceof Error)) return error;
  const code = codeOf(error);
  if (code === 'SQLITE_NOTADB') return notAStore(path);
  if (code.startsWith('SQLITE_CORRUPT')) {
    return storeProblem('damaged', `The store ${path} is damaged`, 'Nothing was changed. Restore it from a backup.');
  }
  if (/^(SQLITE_FULL|ENOSPC|EDQUOT)/.test(code)) {
    return storeProblem(
      'diskFull',
      `The disk that holds ${path} is full`,
      'Nothing was changed. Free some space, and run it again.',
    );
  }
  if (code.startsWith('SQLITE_IOERR')) {
    const hint = 'Nothing was changed. Check that the disk is not full and has no limit on the size of files.';
    return storeProblem('diskFull', `The disk refused a read or a write of ${path}`, hint);
  }
  if (
    /^(SQLITE_(READONLY|CANTOPEN|PERM)|EACCES|EPERM|EROFS|ENOTDIR|EEXIST)/.test(code) ||
    error.message.startsWith('ConnectionFailed')
  ) {
    const hint = 'Nothing was changed. Check that its folder is not read-only, or name another place with --store.';
    return storeProblem('inaccessible', `The store ${path} cannot be opened or written to`, hint);
  }
  return error;
}
