import { closeSync, openSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { nearest } from '@odsl/model';
import { decodeText } from '@odsl/runtime';
import { parse, scriptTooLarge, Source, SYNTAX_LIMITS, type ast, type Parsed } from '@odsl/syntax';
import { UsageError } from './exit.js';
import { errorCode, readUpTo, STDIN } from './streams.js';

export interface Script extends Parsed<ast.Script> {
  readonly source: Source;
}

/** Reads and parses a file, or standard input for `-`. */
export function loadScript(path: string): Script {
  const name = path === '-' ? '<stdin>' : path;
  const bytes = readBytes(path, SYNTAX_LIMITS.scriptBytes + 1);
  if (bytes.length > SYNTAX_LIMITS.scriptBytes)
    return { ...parse(''), problems: [scriptTooLarge()], source: new Source(name, '') };
  const text = decodeText(bytes);
  return { ...parse(text), source: new Source(name, text) };
}

function readBytes(path: string, most: number): Buffer {
  let descriptor: number | undefined;
  try {
    return readUpTo(path === '-' ? STDIN : (descriptor = openSync(path, 'r')), most);
  } catch (error) {
    throw unreadable(path, error);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

export function unreadable(path: string, error: unknown): UsageError {
  switch (errorCode(error)) {
    case 'ENOENT':
    case 'ENOTDIR':
      return new UsageError(`There is no file ${path}`, nearFile(path) ?? 'Check the path.');
    case 'EISDIR':
      return new UsageError(`${path} is a folder`, 'Name one script in it.');
    case 'EACCES':
    case 'EPERM':
      return new UsageError(`You are not allowed to read ${path}`, 'Check its permissions.');
    default:
      return new UsageError(`${path} cannot be read (${errorCode(error) ?? String(error)})`, 'Check the path.');
  }
}

function nearFile(path: string): string | undefined {
  try {
    const names = readdirSync(dirname(path));
    const meant = names.find((name) => name === `${basename(path)}.odsl`) ?? nearest(basename(path), names);
    return meant && `Did you mean ${join(dirname(path), meant)}?`;
  } catch {
    return undefined;
  }
}
