import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  existsSync,
  fsyncSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import type { Content } from '@odsl/runtime/data';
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
export function writeAtomically(path: string, content: string | Uint8Array | Content): void {
  checkWritable(path);
  const stats = existsSync(path) ? statSync(path) : undefined;
  const real = stats?.isFile() ? realpathSync(path) : path;
  // A pipe or a device must not be replaced by a file.
  const temporary = stats && !stats.isFile() ? undefined : `${real}.${process.pid}.tmp`;
  try {
    writeContent(temporary ?? path, content, temporary !== undefined);
    if (temporary === undefined) return;
    if (stats) chmodSync(temporary, stats.mode);
    renameSync(temporary, real);
  } catch (error) {
    if (temporary !== undefined && existsSync(temporary)) rmSync(temporary);
    throw error instanceof Error && 'syscall' in error ? unwritable(path, error) : error;
  }
}

function writeContent(path: string, content: string | Uint8Array | Content, flushes: boolean): void {
  const descriptor = openSync(path, 'w');
  const sink = (piece: string | Uint8Array): void => {
    writeFileSync(descriptor, piece);
  };
  try {
    if (typeof content === 'function') content(sink);
    else sink(content);
    if (flushes) fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
