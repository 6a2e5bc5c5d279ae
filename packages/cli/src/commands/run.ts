import { Failure, Interpreter, mayNestDeeply, type WarningMode } from '@odsl/runtime';
import { EXIT, type ExitStatus, type Outcome } from '../exit.js';
import { fixedTimeOf } from '../host/clock.js';
import { parseScript, readScript, type ScriptFile } from '../host/scripts.js';
import { withStore } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { onDeepStack } from '../host/thread.js';
import { withCharts } from '../output/charts.js';
import { printErrors, syntaxDiagnostics, type Diagnostic } from '../output/report.js';
import { regionOf } from './regions.js';

export interface RunOptions {
  readonly region?: string;
  readonly now?: string;
  readonly store?: string;
  readonly plot?: string;
  readonly strict?: true;
  readonly warnings?: boolean;
}

export interface RunJob {
  readonly command: 'run';
  readonly file: ScriptFile;
  readonly region: string | undefined;
  readonly fixedTime: number | undefined;
  readonly store: string | undefined;
  readonly plot: string | undefined;
  readonly warnings: WarningMode;
}

export function run(path: string, { region, now, store, plot, strict, warnings = true }: RunOptions): Outcome {
  const fixedTime = fixedTimeOf(now);
  const job: RunJob = {
    command: 'run',
    file: readScript(path),
    region,
    fixedTime,
    store,
    plot,
    warnings: strict ? 'strict' : warnings ? 'report' : 'off',
  };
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
        new Interpreter(host, { warnings: job.warnings }).run(script.source, script.tree, statements);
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
  return EXIT.failure;
}
