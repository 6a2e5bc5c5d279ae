import { closeSync, existsSync, openSync, readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { decodeText } from '@odsl/formats';
import { nearest, OdslError } from '@odsl/model';
import { RUNTIME_PROBLEMS, type Host } from '@odsl/runtime';
import { parse, scriptTooLarge, Source, SYNTAX_LIMITS, type ast, type Parsed } from '@odsl/syntax';
import { UsageError } from '../exit.js';
import { errorCode, readUpTo, STDIN } from '../output/streams.js';

/** A script as it was read: plain data, which can be handed to another thread. */
export interface ScriptFile {
  readonly name: string;
  /** Undefined if the file is over the size limit. */
  readonly text: string | undefined;
}

export interface Script extends Parsed<ast.Script> {
  readonly source: Source;
}

/** The name of a script that was piped in. */
export const STANDARD_INPUT = '<stdin>';

/** Reads a file, or standard input for `-`. */
export function readScript(path: string): ScriptFile {
  const bytes = readBytes(path, SYNTAX_LIMITS.scriptBytes + 1);
  const text = bytes.length > SYNTAX_LIMITS.scriptBytes ? undefined : decodeText(bytes);
  return { name: path === '-' ? STANDARD_INPUT : path, text };
}

export function parseScript({ name, text }: ScriptFile): Script {
  const script = { ...parse(text ?? ''), source: new Source(name, text ?? '') };
  return text === undefined ? { ...script, problems: [scriptTooLarge()] } : script;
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
      return new UsageError(`There is no file ${path}`, suggestSimilarFile(path) ?? 'Check the path.');
    case 'EISDIR':
      return new UsageError(`${path} is a folder`, 'Name one file in it.');
    case 'EACCES':
    case 'EPERM':
      return new UsageError(`You are not allowed to read ${path}`, 'Check its permissions.');
    default:
      return new UsageError(`${path} cannot be read (${errorCode(error) ?? String(error)})`, 'Check the path.');
  }
}

function suggestSimilarFile(path: string): string | undefined {
  try {
    const names = readdirSync(dirname(path));
    const meant = names.find((name) => name === `${basename(path)}.odsl`) ?? nearest(basename(path), names);
    return meant && `Did you mean ${join(dirname(path), meant)}?`;
  } catch {
    return undefined;
  }
}

export const pathBeside = (name: string, script: string): string =>
  join(dirname(script), /\.odsl$/i.test(name) ? name : `${name}.odsl`);

/** The text of a script that another imports, if there is such a file. */
export function readBeside(path: string): string | undefined {
  try {
    if (!existsSync(path)) return undefined;
    const { text } = readScript(path);
    if (text !== undefined) return text;
    throw new UsageError(`${path} is larger than 5 MB`, 'Split it into several scripts.');
  } catch (error) {
    throw error instanceof UsageError ? new OdslError(RUNTIME_PROBLEMS.unreadable, error.message, error.hint) : error;
  }
}

/**
 * Finds an import beside the importing script, or else beside `started`: the script that was started, or a name in the
 * working directory.
 */
export const scriptsBeside =
  (started: string): NonNullable<Host['scriptBeside']> =>
  (name, from) => {
    const path = pathBeside(name, from?.name ?? started);
    const text = readBeside(path);
    return text === undefined ? undefined : new Source(path, text);
  };
