import { parentPort, type MessagePort } from 'node:worker_threads';
import { figureOf } from '@odsl/chart';
import { Debuggee, type Launch } from '@odsl/debugger';
import { Failure, Interpreter, type Host } from '@odsl/runtime';
import { EXIT, type ExitStatus } from '../exit.js';
import { fixedTimeOf } from '../host/clock.js';
import { parseScript, readScript } from '../host/scripts.js';
import { waitingNotice, withStore } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { chartPage } from '../output/charts.js';
import { formatError } from '../output/guard.js';
import { formatDiagnostic, syntaxDiagnostics, type Diagnostic, type Paint } from '../output/report.js';
import { regionOf, selectionOf } from './regions.js';

export interface DebugJob {
  readonly command: 'dap';
  readonly launch: Launch;
  readonly signals: Int32Array;
}

const plain: Paint = (_, text) => text;

/** Runs a script for the debug adapter, which is on the main thread. */
export function debug({ launch, signals }: DebugJob): ExitStatus {
  const debuggee = new Debuggee(parentPort as MessagePort, signals, launch, (chart) => chartPage([figureOf(chart)]));
  try {
    const diagnostics = runLaunch(launch, debuggee);
    for (const each of diagnostics) debuggee.output('stderr', formatDiagnostic(each, plain), each.location);
    return diagnostics.length > 0 ? EXIT.failure : EXIT.success;
  } catch (error) {
    debuggee.output('stderr', formatError(error, plain));
    return EXIT.failure;
  }
}

function runLaunch(
  { program, text, region, selection, store, now, noDebug }: Launch,
  debuggee: Debuggee,
): Diagnostic[] {
  const whole = parseScript(text === undefined ? readScript(program) : { name: program, text });
  const { source, tree, problems, statements } = selection
    ? selectionOf(whole, selection)
    : { ...whole, statements: undefined };
  if (problems.length > 0) return syntaxDiagnostics(source, problems);
  const onWait = (place: string): void => {
    debuggee.output('stderr', waitingNotice(place));
  };
  try {
    withStore(
      store,
      (open) => {
        const host: Host = {
          ...debuggee.hosting(terminalHost(fixedTimeOf(now), open, program)),
          warn: (warning) => {
            debuggee.output('stderr', formatDiagnostic({ ...warning, severity: 'warning' }, plain), warning.location);
            debuggee.warn(warning);
          },
        };
        new Interpreter(host, { isInteractive: selection !== undefined, observer: noDebug ? undefined : debuggee }).run(
          source,
          tree,
          region === undefined ? statements : regionOf(whole, region),
        );
      },
      onWait,
    );
    return [];
  } catch (error) {
    if (error instanceof Failure) return [error];
    throw error;
  }
}
