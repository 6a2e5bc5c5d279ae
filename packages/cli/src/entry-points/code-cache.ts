import {
  accessSync,
  constants,
  mkdirSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';

// V8 checks little of a code cache: it accepts one from another release of Node, or a damaged one, and then crashes.
// So each file starts with a checksum and a label that says exactly what it is for, and both are checked here.

const CHECKSUM_BYTES = 4;
const MAX_AGE_MILLISECONDS = 30 * 24 * 60 * 60 * 1000;

/** A label of everything that a cache depends on: the bundle, the build of Node, and Node's flags. */
export function labelFor(bundleId: string): Buffer {
  const { platform, arch, versions, execPath, execArgv, env } = process;
  // The size tells apart two builds of one version, such as a distribution's and the official one.
  const size = statSync(execPath, { throwIfNoEntry: false })?.size;
  const label = Buffer.from(
    JSON.stringify([bundleId, platform, arch, versions, size, execArgv, env.NODE_OPTIONS ?? '']),
  );
  // The label is padded, because V8 copies data that does not start at a multiple of eight bytes.
  return Buffer.concat([label, Buffer.alloc(8 - ((CHECKSUM_BYTES + label.length) % 8))]);
}

/** FNV-1a over 32-bit words. Loading `node:crypto` would cost each start more than this does. */
function checksumOf(bytes: Buffer): number {
  const words = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  let [sum, at] = [0x811c9dc5 | 0, 0];
  for (const last = bytes.length - 4; at <= last; at += 4) sum = Math.imul(sum ^ words.getInt32(at, true), 0x01000193);
  for (; at < bytes.length; at++) sum = Math.imul(sum ^ words.getUint8(at), 0x01000193);
  return sum >>> 0;
}

function userCacheFolder(): string | undefined {
  const { XDG_CACHE_HOME, LOCALAPPDATA, HOME } = process.env;
  const usual =
    process.platform === 'win32'
      ? LOCALAPPDATA
      : HOME && join(HOME, process.platform === 'darwin' ? 'Library/Caches' : '.cache');
  return [XDG_CACHE_HOME, usual].find((folder) => folder && isAbsolute(folder));
}

/** The path of this user's cache for a label, if the user has a cache folder. */
export function userCachePath(label: Buffer): string | undefined {
  const folder = userCacheFolder();
  return folder && join(folder, 'odsl', 'code-cache', `${process.version}-${checksumOf(label).toString(16)}.cache`);
}

/**
 * Reads the cache at a path, if it exists and has this label. A cache that was installed with the program is trusted
 * without checking its checksum.
 */
export function readCache(path: string, label: Buffer, origin: 'installed' | 'user'): Buffer | undefined {
  try {
    if (origin === 'user' && !isOwnedByUser(path)) return undefined;
    const file = readFileSync(path);
    const content = file.subarray(CHECKSUM_BYTES);
    const isUsable =
      label.equals(content.subarray(0, label.length)) &&
      (origin === 'installed' || file.readUInt32LE() === checksumOf(content));
    return isUsable ? content.subarray(label.length) : undefined;
  } catch {
    return undefined;
  }
}

/** A cache is code, so a cache that another user wrote must not be run. That could happen under `sudo`. */
const isOwnedByUser = (path: string): boolean =>
  process.geteuid === undefined || statSync(path).uid === process.geteuid();

/** Writes atomically, so that several processes can write the same cache at once. */
export function writeCache(path: string, label: Buffer, data: Buffer): void {
  const file = Buffer.concat([Buffer.alloc(CHECKSUM_BYTES), label, data]);
  file.writeUInt32LE(checksumOf(file.subarray(CHECKSUM_BYTES)));
  const temporary = `${path}.${process.pid}.tmp`;
  try {
    writeFileSync(temporary, file);
    renameSync(temporary, path);
  } finally {
    rmSync(temporary, { force: true });
  }
}

/**
 * Writes the user's cache. `make` is called only if the folder is writable. Errors are ignored, as a missing cache only
 * slows down starting.
 */
export function writeUserCache(path: string, label: Buffer, make: () => Buffer): void {
  const folder = dirname(path);
  try {
    let existing = folder;
    while (!statSync(existing, { throwIfNoEntry: false }) && existing !== dirname(existing))
      existing = dirname(existing);
    // Under `sudo`, this would leave folders in a user's home that the user cannot write to.
    if (!isOwnedByUser(existing)) return;
    mkdirSync(folder, { recursive: true, mode: 0o700 });
    accessSync(folder, constants.W_OK);
    writeCache(path, label, make());
    for (const old of readdirSync(folder).map((name) => join(folder, name)))
      if (statSync(old).mtimeMs < Date.now() - MAX_AGE_MILLISECONDS) rmSync(old);
  } catch {
    // The folder is read-only or full, or another process has removed an old file first.
  }
}
