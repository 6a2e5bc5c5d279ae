import {
  accessSync,
  chmodSync,
  constants,
  existsSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { UsageError } from '../exit.js';
import { errorCode } from './streams.js';

function unwritable(path: string, error: unknown): UsageError {
  const hint =
    errorCode(error) === 'ENOENT'
      ? 'Make its folder first.'
      : 'It was left as it is. Check its permissions, and the space on the disk.';
  return new UsageError(`${path} cannot be written (${errorCode(error) ?? String(error)})`, hint);
}

export function checkWritable(path: string): void {
  try {
    accessSync(existsSync(path) ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw unwritable(path, error);
  }
}

/** Writes a temporary file and renames it, so that a full disk or a crash cannot leave half a file. */
export function writeAtomically(path: string, content: string | Uint8Array): void {
  checkWritable(path);
  const exists = existsSync(path);
  const real = exists ? realpathSync(path) : path;
  const temporary = `${real}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, content, { flush: true });
    if (exists) chmodSync(temporary, statSync(real).mode);
    renameSync(temporary, real);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw unwritable(path, error);
  }
}
