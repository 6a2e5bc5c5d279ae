import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { checkScripts, type CheckOptions } from '../commands/check.js';
import { formatScripts, type FormatOptions } from '../commands/format.js';
import { UsageError } from '../exit.js';
import { parseScript, readScript, unreadable, type ScriptFile } from '../host/scripts.js';
import { onDeepStack } from '../host/thread.js';
import { bundleEntry } from './bundle-entry.js';

// The commands that work on scripts without running them.

export type CheckOrFormatJob = { readonly paths: readonly string[]; readonly files?: readonly ScriptFile[] } & (
  ({ readonly command: 'check' } & CheckOptions) | ({ readonly command: 'format' } & FormatOptions)
);

/** Moves to a thread with a large stack if a script needs one. `isDeep` says that this is already such a thread. */
export const checkOrFormat = bundleEntry((job: CheckOrFormatJob, isDeep: boolean) => {
  const files = job.files ?? [...new Set(job.paths.flatMap(scriptsAt))].map(readScript);
  const scripts = files.map(parseScript);
  try {
    if (isDeep || !scripts.some((script) => script.isOutOfStack)) {
      return job.command === 'check' ? checkScripts(scripts, job) : formatScripts(scripts, job);
    }
  } catch (error) {
    if (isDeep || !(error instanceof RangeError)) throw error;
  }
  return onDeepStack({ ...job, files });
});

function scriptsAt(path: string): string[] {
  let found: string[];
  try {
    found = path !== '-' && statSync(path).isDirectory() ? scriptsIn(path) : [path];
  } catch (error) {
    throw unreadable(path, error);
  }
  if (found.length > 0) return found;
  throw new UsageError(`There are no .odsl files in ${path}`, 'Name a script, or a folder that holds some.');
}

function scriptsIn(folder: string): string[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(({ name }) => !name.startsWith('.') && name !== 'node_modules')
    .sort((a, b) => (a.name < b.name ? -1 : 1))
    .flatMap((entry) => {
      const path = join(folder, entry.name);
      return entry.isDirectory() ? scriptsIn(path) : /\.odsl$/i.test(entry.name) ? [path] : [];
    });
}
