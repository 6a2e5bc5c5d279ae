import { Failure, Interpreter, mayNestDeeply } from '@odsl/runtime';
import { withCharts } from '../charts.js';
import { fixedTimeOf } from '../clock.js';
import { EXIT, type ExitStatus, type Outcome } from '../exit.js';
import { terminalHost } from '../host.js';
import { regionOf } from '../parts.js';
import { printErrors, syntaxDiagnostics, type Diagnostic } from '../report.js';
import { parseScript, readScript, type ScriptFile } from '../scripts.js';
import { withStore } from '../stores.js';
import { onDeepStack } from '../thread.js';

export interface RunOptions {
  readonly region?: string;
  readonly now?: string;
  readonly store?: string;
  readonly plot?: string;
}

export interface RunJob {
  readonly command: 'run';
  readonly file: ScriptFile;
  readonly region: string | undefined;
  readonly fixedTime: number | undefined;
  readonly store: string | undefined;
  readonly plot: string | undefined;
}

export function run(path: string, { region, now, store, plot }: RunOptions): Outcome {
  const fixedTime = fixedTimeOf(now);
  const job: RunJob = { command: 'run', file: readScript(path), region, fixedTime, store, plot };
  const script = parseScript(job.file);
  const isDeep = script.isOutOfStack ?? (script.problems.length === 0 && mayNestDeeply(script.tree));
  return isDeep ? onDeepStack(job) : execute(job, script);
}

export function execute(job: RunJob, script = parseScript(job.file)): ExitStatus {
  if (script.problems.length > 0) return fail(syntaxDiagnostics(script.source, script.problems));
  const statements = job.region === undefined ? undefined : regionOf(script, job.region);
  try {
    withStore(job.store, (store) => {
      withCharts(job.plot, terminalHost(job.fixedTime, store, job.file.name), (host) => {
        new Interpreter(host).run(script.source, script.tree, statements);
      });
    });
    return EXIT.success;
  } catch (error) {
    if (error instanceof Failure) return fail([error]);
    throw error;
  }
}

function fail(diagnostics: readonly Diagnostic[]): ExitStatus {
  printErrors(diagnostics);
  return EXIT.fault;
}
