import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import type * as Program from './program.js';

export const BUNDLE = 'program.cjs';
export const CODE_CACHE = 'program.cache';

/**
 * Loads the bundled program through V8's code cache, which saves compiling it at every start. V8 ignores a cache that
 * another version of Node made.
 */
export function loadProgram(
  folder: string,
  requireBeside: NodeJS.Require,
): { script: Script; program: typeof Program } {
  const filename = join(folder, BUNDLE);
  const script = new Script(readFileSync(filename, 'latin1'), { filename, ...cacheIn(folder) });
  const module = { exports: {} as typeof Program };
  (script.runInThisContext() as (module: object, require: NodeJS.Require, folder: string) => void)(
    module,
    requireBeside,
    folder,
  );
  return { script, program: module.exports };
}

function cacheIn(folder: string): { cachedData?: Buffer } {
  try {
    return { cachedData: readFileSync(join(folder, CODE_CACHE)) };
  } catch {
    return {};
  }
}
