import { randomUUID } from 'node:crypto';
import { parentPort, type MessagePort } from 'node:worker_threads';
import { figureOf } from '@odsl/chart';
import { Debuggee, type Launch } from '@odsl/debugger';
import { shortTables } from '@odsl/explorer/printed';
import { OdslError } from '@odsl/model';
import { Failure, Interpreter, type Context, type Host } from '@odsl/runtime';
import type { Named } from '@odsl/runtime/tables';
import { ListValue, release } from '@odsl/runtime/values';
import { EXIT, type ExitStatus } from '../exit.js';
import { fixedTimeOf } from '../host/clock.js';
import { parseScript, readScript } from '../host/scripts.js';
import { waitingNotice, withStore } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';
import { chartPage } from '../output/charts.js';
import { formatError } from '../output/guard.js';
import { formatDiagnostic, runProblemOf, syntaxDiagnostics, unpainted, type Diagnostic } from '../output/report.js';
import { regionOf, selectionOf } from './regions.js';

export interface DebugJob {
  readonly command: 'dap';
  readonly launch: Launch;
  readonly signals: Int32Array;
}

/** Runs a script for the debug adapter, which is on the main thread. */
export function debug({ launch, signals }: DebugJob): ExitStatus {
  const debuggee = new Debuggee(parentPort as MessagePort, signals, launch, (chart) => chartPage([figureOf(chart)]));
  try {
    const diagnostics = runLaunch(launch, debuggee);
    for (const each of diagnostics) debuggee.output('stderr', formatDiagnostic(each, unpainted), each.location);
    return diagnostics.length > 0 ? EXIT.failure : EXIT.success;
  } catch (error) {
    debuggee.output('stderr', formatError(error, unpainted));
    return EXIT.failure;
  }
}

function runLaunch(
  { program, text, region, selection, store, now, noDebug, showsTables }: Launch,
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
            debuggee.output(
              'stderr',
              formatDiagnostic({ ...warning, severity: 'warning' }, unpainted),
              warning.location,
            );
            debuggee.warn(runProblemOf(warning));
          },
          ...(showsTables && { display: (values, context) => printTable(values, context, debuggee) }),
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

/** Longer JSON than this is not sent to the editor, so such a table has no link. */
const MOST_JSON = 50_000_000;

function printTable(values: readonly Named[], context: Context, debuggee: Debuggee): boolean {
  const text = shortTables(values, context.settings.rounding);
  if (text === undefined) return false;
  const list = ListValue.of(values.map(({ value }) => value));
  let json: string | undefined = '';
  try {
    context.wire.write(list, (piece) => {
      if ((json = `${json}${piece}`).length > MOST_JSON) throw new RangeError();
    });
  } catch (error) {
    if (!(error instanceof RangeError || error instanceof OdslError)) throw error;
    json = undefined;
  }
  for (const value of list) release(value);
  const names = values.map(({ name }) => name);
  if (json === undefined) debuggee.output('stdout', `${text}Use Run File for a link to all its rows.\n`);
  else debuggee.table(text, { uri: `odsl-table:/${randomUUID()}/Printed.odsl-table`, names, json });
  return true;
}
