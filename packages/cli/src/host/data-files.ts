import { closeSync, fstatSync, openSync, readSync, statSync, type Stats } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileOf, inCharset, type DataFile } from '@odsl/formats';
import { OdslError } from '@odsl/model';
import { isSavedSource, RUNTIME_PROBLEMS, type Files } from '@odsl/runtime';
import type { Source } from '@odsl/syntax';
import { UsageError } from '../exit.js';
import { writeAtomically } from '../output/files.js';
import { readSome, STDIN } from '../output/streams.js';
import { unreadable } from './scripts.js';
import { callBridge } from './shared-bridge.js';

const PIECE_BYTES = 1 << 16;

function limitFromEnvironment(variable: string, fallback: number, most: number): number {
  const given = process.env[variable];
  if (!given || (Number(given) > 0 && Number(given) <= most)) return given ? Number(given) : fallback;
  throw new UsageError(`${variable} is not a number from 0 to ${most}`, 'Mend it, or unset it.');
}

function downloadFile(address: string): DataFile {
  const limits = {
    seconds: limitFromEnvironment('ODSL_HTTP_SECONDS', 60, 86_400),
    bytes: limitFromEnvironment('ODSL_HTTP_MEGABYTES', 256, 2000) * 1e6,
    code: RUNTIME_PROBLEMS.unreadable.code,
  };
  const { name, bytes, charset } = callBridge('download', address, limits);
  return fileOf(name, charset === undefined ? bytes : inCharset(name, bytes, charset));
}

/** A pipe can be read only once, so all of it is kept in memory. */
function readWholePipe(name: string, descriptor: number): DataFile {
  const parts: Buffer[] = [];
  for (let part; (part = readSome(descriptor)).length > 0;) parts.push(Buffer.from(part));
  return fileOf(name, Buffer.concat(parts));
}

/** Opens a path, an http or https URL, or `-` for standard input. */
export function openData(location: string): DataFile {
  if (/^https?:\/\//i.test(location)) return downloadFile(location);
  const scheme = /^([a-z][a-z\d+]+):\/\//i.exec(location)?.[1];
  if (scheme) throw new UsageError(`${scheme}:// addresses cannot be read`, 'Give a path, or an http or https URL.');
  if (location === '-') return readWholePipe('<stdin>', STDIN);
  const withFile = function* <Item>(work: (descriptor: number) => Iterable<Item>): Generator<Item> {
    let descriptor: number | undefined;
    try {
      yield* work((descriptor = openSync(location, 'r')));
    } catch (error) {
      throw unreadable(location, error);
    } finally {
      if (descriptor !== undefined) closeSync(descriptor);
    }
  };
  function* pieces(descriptor: number): Generator<Uint8Array> {
    const buffer = Buffer.allocUnsafe(PIECE_BYTES);
    for (let length; (length = readSync(descriptor, buffer)) > 0;) yield buffer.subarray(0, length);
  }
  const [file] = withFile((descriptor) => {
    const stats = fstatSync(descriptor);
    if (stats.isCharacterDevice()) throw Object.assign(new Error(), { code: 'it is a device' });
    return [
      stats.isFile()
        ? { name: location, size: stats.size, pieces: (): Iterable<Uint8Array> => withFile(pieces) }
        : readWholePipe(location, descriptor),
    ];
  });
  return file as DataFile;
}

/**
 * File access for a script. A relative path starts at the folder of the script that uses it, or else of `started`: the
 * script that was started, or a name in the working directory.
 */
export const filesBeside = (started: string): Files => ({
  open: (location, from) => asUnreadable(() => openData(locationFor(location, scriptOf(from, started)))),
  write: (path, content): void => {
    asUnreadable(() => {
      if (/^(?!file:)\w\w+:\/\//i.test(path)) throw new UsageError('An address cannot be written to', 'Give a path.');
      writeAtomically(locationFor(path, started), content);
    });
  },
  applyStylesheet: (xml, xslt) => callBridge('applyStylesheet', xml, xslt),
});

/** The file of a script, or `started` if it has none. */
export const scriptOf = (from: Source | undefined, started: string): string =>
  from && !isSavedSource(from) && /\.odsl$/i.test(from.name) ? from.name : started;

function locationFor(given: string, script: string): string {
  const path = /^file:\/\/\//i.test(given) ? fileURLToPath(given) : given;
  return /^\w\w+:\/\//.test(path) || isAbsolute(path) ? path : join(dirname(script), path).replace(/^-$/, './-');
}

function asUnreadable<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw asProblem(error);
  }
}

const asProblem = (error: unknown): unknown =>
  error instanceof UsageError ? new OdslError(RUNTIME_PROBLEMS.unreadable, error.message, error.hint) : error;

const MOST_REMEMBERED_FILES = 100;

/**
 * File access for the checker, as `CheckerHost.localFile` describes it. It opens nothing that could wait or reach the
 * network: no URL, no share such as `\\host\folder`, and no pipe or device.
 */
export function localFiles(): (path: string, script: string) => DataFile | undefined {
  const known = new Map<string, { readonly stamp: string; readonly file: DataFile }>();
  return (given, script) => {
    if (/^\w\w+:\/\/|^[\\/]{2}|\0/.test(given)) return undefined;
    const path = locationFor(given, script);
    return asUnreadable(() => {
      const stats = statOf(path);
      if (!stats.isFile() || stats.size === 0) return undefined;
      const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ino}`;
      if (known.size === MOST_REMEMBERED_FILES) known.clear();
      if (known.get(path)?.stamp !== stamp) {
        const file = openData(path);
        known.set(path, { stamp, file: { name: file.name, pieces: () => checkedPieces(file) } });
      }
      return known.get(path)?.file;
    });
  };
}

function statOf(path: string): Stats {
  try {
    return statSync(path);
  } catch (error) {
    throw unreadable(path, error);
  }
}

/** A file that has gone since it was found is a problem of the script, and must not end the check. */
function* checkedPieces(file: DataFile): Generator<Uint8Array> {
  try {
    yield* file.pieces();
  } catch (error) {
    throw asProblem(error);
  }
}
