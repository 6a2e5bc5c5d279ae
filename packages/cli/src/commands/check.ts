import { readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { EXIT, UsageError, type ExitStatus, type Outcome } from '../exit.js';
import { formatDiagnostic, painterFor, syntaxDiagnostics, toRecord } from '../report.js';
import { parseScript, readScript, unreadable, type ScriptFile } from '../scripts.js';
import { STDOUT, write } from '../streams.js';
import { onDeepStack } from '../thread.js';

export interface CheckOptions {
  readonly format: 'text' | 'json';
}

export interface CheckJob extends CheckOptions {
  readonly command: 'check';
  readonly files: readonly ScriptFile[];
}

export function check(paths: readonly string[], { format }: CheckOptions, home: string): Outcome {
  const job: CheckJob = { command: 'check', files: [...new Set(paths.flatMap(scriptsAt))].map(readScript), format };
  const scripts = job.files.map(parseScript);
  return scripts.some((script) => script.isOutOfStack) ? onDeepStack(home, job) : report(job, scripts);
}

export function report({ files, format }: CheckJob, scripts = files.map(parseScript)): ExitStatus {
  const diagnostics = scripts.flatMap(({ source, problems }) => syntaxDiagnostics(source, problems));
  if (format === 'json') {
    write(STDOUT, `${JSON.stringify(diagnostics.map(toRecord), undefined, 2)}\n`);
  } else {
    const paint = painterFor(STDOUT);
    const summary = `${counted(diagnostics.length, 'syntax error')} in ${counted(files.length, 'file')}.\n`;
    write(STDOUT, [...diagnostics.map((diagnostic) => formatDiagnostic(diagnostic, paint)), summary].join('\n'));
  }
  return diagnostics.length > 0 ? EXIT.fault : EXIT.success;
}

const counted = (count: number, noun: string): string => `${count || 'No'} ${noun}${count === 1 ? '' : 's'}`;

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
