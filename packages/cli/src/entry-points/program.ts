import { watchMemory } from '@odsl/model';
import { Command, CommanderError, Option } from 'commander';
import manifest from '../../../../package.json' with { type: 'json' };
import type { CheckOptions } from '../commands/check.js';
import { debug, type DebugJob } from '../commands/dap.js';
import type { FormatOptions } from '../commands/format.js';
import { lsp, type LspJob } from '../commands/lsp.js';
import { repl, serve, type ReplJob, type ReplOptions } from '../commands/repl.js';
import { execute, run, type RunJob, type RunOptions } from '../commands/run.js';
import { EXIT, type ExitStatus, type Outcome } from '../exit.js';
import { isHeapNearlyFull } from '../host/memory.js';
import { guarded } from '../output/guard.js';
import { withoutPasswords } from '../output/secrets.js';
import { STDERR, STDIN, STDOUT, write } from '../output/streams.js';
import { isTerminal } from '../output/terminal.js';
import { checkOrFormat, type CheckOrFormatJob } from './check-entry.js';
import { serveDebugger } from './dap-entry.js';
import { addDataCommands, storeOption } from './data-commands.js';
import { serveLive, type LiveJob } from './live-entry.js';
import { live } from './live-process.js';
import { serveEditor } from './lsp-entry.js';
import { respond, type RespondJob } from './rest-worker.js';
import { addStoreCommands } from './store-commands.js';

export { warmUp } from './warm-up.js';

/** A command's work as plain data, which can be handed to another thread. */
export type Job = RunJob | ReplJob | CheckOrFormatJob | LspJob | DebugJob | LiveJob | RespondJob;

const strictOption = (description: string): Option => new Option('--strict', description).conflicts('warnings');
const noWarningsOption = (): Option => new Option('--no-warnings', 'give no warnings');

function defineProgram(finish: (status: Outcome) => void): Command {
  const program = new Command('odsl')
    .description('Runs and checks ODSL scripts: calendars, time series, curves and saved data.')
    .version(manifest.version, '-v, --version', 'print the version')
    .helpOption('-h, --help', 'print this help')
    .helpCommand('help [command]', 'print the help of a command')
    .showHelpAfterError('Run `odsl --help` for usage.')
    .exitOverride()
    .configureOutput({
      writeOut: (text) => {
        write(STDOUT, text);
      },
      writeErr: (text) => {
        write(STDERR, withoutPasswords(text));
      },
    });

  program
    .command('run')
    .description('run a script')
    .argument('<file>', 'the script, or - for standard input')
    .option('--region <name>', 'run only the //#region of this name or number')
    .option('--plot <file>', 'write the charts to this .html page, instead of drawing them')
    .addOption(strictOption('stop at a warning, as at an error'))
    .addOption(noWarningsOption())
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption())
    .action((file: string, options: RunOptions) => {
      finish(run(file, options));
    });

  program
    .command('repl')
    .description('run lines as they are typed or piped in (the default on a terminal)')
    .addOption(noWarningsOption())
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption())
    .action((options: ReplOptions) => {
      finish(repl(options, manifest.version));
    });

  program
    .command('check')
    .description('find the faults of scripts, without running them')
    .argument('<path...>', 'scripts, folders of .odsl files, or - for standard input')
    .addOption(new Option('--format <format>', 'how to print the problems').choices(['text', 'json']).default('text'))
    .addOption(strictOption('count warnings as errors'))
    .addOption(noWarningsOption())
    .option('--portable', "warn of all that the vendor's manual does not define")
    .addOption(storeOption())
    .action((paths: string[], options: CheckOptions) => {
      finish(checkOrFormat({ command: 'check', paths, ...options }, false));
    });

  program
    .command('format')
    .description('lay out scripts in the usual way')
    .argument('<path...>', 'scripts, folders of .odsl files, or - to print standard input')
    .option('--check', 'change nothing, and fail if a file would change')
    .action((paths: string[], options: FormatOptions) => {
      finish(checkOrFormat({ command: 'format', paths, ...options }, false));
    });

  program
    .command('lsp')
    .description('serve an editor over the Language Server Protocol')
    .option('--stdio', 'speak on standard input and output, which is the default')
    .addOption(new Option('--clientProcessId <id>').hideHelp())
    .addOption(storeOption())
    .action(({ store }: { store?: string }) => {
      finish(lsp(store));
    });

  program
    .command('dap')
    .description('serve an editor over the Debug Adapter Protocol, on standard input and output')
    .action(() => {
      finish(serveDebugger());
    });

  program.command('live', { hidden: true }).action(() => {
    finish(live());
  });

  addDataCommands(program, finish);
  addStoreCommands(program, finish);
  return program;
}

watchMemory(isHeapNearlyFull);

/** Runs the command and returns its exit status. */
export const main = (args: readonly string[]): Promise<ExitStatus> => guarded(() => dispatch(args));

/** As `main`, but it may throw, and returns the status at once unless the command has to wait for something. */
export function dispatch(args: readonly string[]): Outcome {
  let outcome: Outcome = EXIT.success;
  const program = defineProgram((result) => {
    outcome = result;
  });
  try {
    program.parse(args.length === 0 && isTerminal(STDIN) ? ['repl'] : args, { from: 'user' });
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    return error.exitCode === 0 ? EXIT.success : EXIT.usage;
  }
  return outcome;
}

/** Takes over a job from the main thread. */
export function resume(job: Job): Promise<ExitStatus> {
  return guarded(() => {
    if (job.command === 'run') return execute(job);
    if (job.command === 'dap') return debug(job);
    if (job.command === 'live') return serveLive(job);
    if (job.command === 'respond') return respond(job);
    if (job.command === 'repl') return serve(job);
    return job.command === 'lsp' ? serveEditor(job.store) : checkOrFormat(job, true);
  });
}
