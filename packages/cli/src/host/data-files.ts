import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { dirname, isAbsolute, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { fileOf, inCharset, type DataFile } from '@odsl/formats';
import { OdslError } from '@odsl/model';
import { isSavedSource, RUNTIME_PROBLEMS, type Files } from '@odsl/runtime';
import { UsageError } from '../exit.js';
import { readSome, STDIN } from '../output/streams.js';
import { unreadable } from './scripts.js';
import { callBridge } from './shared-bridge.js';

const PIECE_BYTES = 1 << 16;

export interface SizedFile extends DataFile {
  readonly size: number;
}

function limitFromEnvironment(variable: string, fallback: number, most: number): number {
  const given = process.env[variable];
  if (!given || (Number(given) > 0 && Number(given) <= most)) return given ? Number(given) : fallback;
  throw new UsageError(`${variable} is not a number from 0 to ${most}`, 'Mend it, or unset it.');
}

function downloadFile(address: string): SizedFile {
  const limits = {
    seconds: limitFromEnvironment('ODSL_HTTP_SECONDS', 60, 86_400),
    bytes: limitFromEnvironment('ODSL_HTTP_MEGABYTES', 256, 2000) * 1e6,
    code: RUNTIME_PROBLEMS.unreadable.code,
  };
  const { name, bytes, charset } = callBridge('download', address, limits);
  return { ...fileOf(name, charset === undefined ? bytes : inCharset(name, bytes, charset)), size: bytes.length };
}

/** A pipe can be read only once, so all of it is kept in memory. */
function readWholePipe(name: string, descriptor: number): SizedFile {
  const parts: Buffer[] = [];
  for (let part; (part = readSome(descriptor)).length > 0;) parts.push(Buffer.from(part));
  const bytes = Buffer.concat(parts);
  return { ...fileOf(name, bytes), size: bytes.length };
}

/** Opens a path, an http or https URL, or `-` for standard input. */
export function openData(location: string): SizedFile {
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
  return file as SizedFile;
}

/**
 * File access for a script. A relative path starts at the folder of the script that uses it, or else of `started`: the
 * script that was started, or a name in the working directory.
 */
export const filesBeside = (started: string): Files => ({
  open(location, from): DataFile {
    const script = from && !isSavedSource(from) && /\.odsl$/i.test(from.name) ? from.name : started;
    try {
      const path = /^file:\/\/\//i.test(location) ? fileURLToPath(location) : location;
      return openData(
        /^\w\w+:\/\//.test(path) || isAbsolute(path) ? path : join(dirname(script), path).replace(/^-$/, './-'),
      );
    } catch (error) {
      throw error instanceof UsageError ? new OdslError(RUNTIME_PROBLEMS.unreadable, error.message, error.hint) : error;
    }
  },
  applyStylesheet: (xml, xslt) => callBridge('applyStylesheet', xml, xslt),
});
