import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Script } from 'node:vm';
import { labelFor, readCache, userCachePath, writeUserCache } from './code-cache.js';
import type * as Program from './program.js';

/** The bundle's first line is a comment with a hash of the rest. */
export const BUNDLE = 'program.cjs';
export const CODE_CACHE = 'program.cache';

export interface LoadedProgram {
  readonly program: typeof Program;
  readonly script: Script;
  /** The label that a code cache must have to match this program and this build of Node. */
  readonly label: Buffer;
  /** If no cache was usable, writes one to the user's cache folder for the next start. */
  readonly ensureCache: () => void;
}

/** Loads the bundled program through V8's code cache, which saves compiling it at every start. */
export function loadProgram(folder: string, requireBeside: NodeJS.Require): LoadedProgram {
  const filename = join(folder, BUNDLE);
  const source = readFileSync(filename, 'latin1');
  const label = labelFor(source.slice(0, source.indexOf('\n')));
  const userPath = userCachePath(label);
  const cachedData =
    readCache(join(folder, CODE_CACHE), label, 'installed') ??
    (userPath === undefined ? undefined : readCache(userPath, label, 'user'));
  // Under `--enable-source-maps`, Node reads the maps only of files that it has required. The bundle is one function
  // expression, so requiring it runs nothing.
  if (process.sourceMapsEnabled) requireBeside(filename);
  const script = new Script(source, { filename, cachedData });
  const module = { exports: {} as typeof Program };
  (script.runInThisContext() as (module: object, require: NodeJS.Require, folder: string) => void)(
    module,
    requireBeside,
    folder,
  );
  const program = module.exports;
  const ensureCache = (): void => {
    if (userPath === undefined || (cachedData && !script.cachedDataRejected)) return;
    writeUserCache(userPath, label, () => {
      program.warmUp();
      return script.createCachedData();
    });
  };
  return { program, script, label, ensureCache };
}
