import { isatty } from 'node:tty';
import { OdslError } from '@odsl/model';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import manifest from '../../../package.json' with { type: 'json' };
import { check, report, type CheckJob, type CheckOptions } from './commands/check.js';
import { ls, type LsOptions } from './commands/ls.js';
import { execute, run, type RunJob, type RunOptions } from './commands/run.js';
import { EXIT, UsageError, type ExitStatus, type Outcome } from './exit.js';
import { harmless, painterFor } from './report.js';
import { ClosedPipe, errorCode, STDERR, STDOUT, write, STDIN } from './streams.js';
import { repl, serve, type ReplJob, type ReplOptions } from './commands/repl.js';

/** A command's work as plain data, which can be handed to another thread. */
export type Job = RunJob | CheckJob | ReplJob;

function storeOption(): Option {
  const description = 'the folder of saved data, or :memory: (default: ODSL_STORE, else the nearest .odsl)';
  return new Option('--store <path>', description).argParser((path) => {
    if (path === '') throw new InvalidArgumentError('It is empty.');
    return path;
  });
}

function defineProgram(home: string, finish: (status: Outcome) => void): Command {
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
        write(STDERR, text);
      },
    });

  program
    .command('run')
    .description('run a script')
    .argument('<file>', 'the script, or - for standard input')
    .option('--region <name>', 'run only the //#region of this name or number')
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption())
    .action((file: string, options: RunOptions) => {
      finish(run(file, options, home));
    });

  program
    .command('repl')
    .description('run lines as they are typed or piped in (the default on a terminal)')
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption())
    .action((options: ReplOptions) => {
      finish(repl(options, manifest.version, home));
    });

  program
    .command('check')
    .description('check the syntax of scripts, without running them')
    .argument('<path...>', 'scripts, folders of .odsl files, or - for standard input')
    .addOption(new Option('--format <format>', 'how to print the problems').choices(['text', 'json']).default('text'))
    .action((paths: string[], options: CheckOptions) => {
      finish(check(paths, options, home));
    });

  program
    .command('ls')
    .description('list what is saved')
    .argument('[prefix]', 'list only the ids that start with this')
    .option('--env <name>', 'list only this environment')
    .addOption(storeOption())
    .addOption(new Option('--format <format>', 'how to print the list').choices(['text', 'json']).default('text'))
    .action((prefix: string | undefined, options: LsOptions) => {
      finish(ls(prefix, options));
    });

  return program;
}

/** Runs the command and gives its exit status. `home` is the folder of the built program. */
export function main(args: readonly string[], home: string): Promise<ExitStatus> {
  return guarded(() => {
    let outcome: Outcome = EXIT.success;
    defineProgram(home, (result) => {
      outcome = result;
    }).parse(args.length === 0 && isatty(STDIN) ? ['repl'] : args, { from: 'user' });
    return outcome;
  });
}

/** Takes over a job from the main thread. */
export const resume = (job: Job): Promise<ExitStatus> =>
  guarded(() => (job.command === 'run' ? execute(job) : job.command === 'repl' ? serve(job) : report(job)));

/** No exception leaves it, so no user sees a stack trace. */
async function guarded(action: () => Outcome): Promise<ExitStatus> {
  try {
    return await action();
  } catch (error) {
    if (error instanceof ClosedPipe) return EXIT.success;
    if (error instanceof CommanderError) return error.exitCode === 0 ? EXIT.success : EXIT.usage;
    complain(error);
    return error instanceof UsageError ? EXIT.usage : EXIT.fault;
  }
}

function complain(error: unknown): void {
  const [message, hint] = explain(error);
  try {
    write(
      STDERR,
      `odsl: ${painterFor(STDERR)('error', 'error:')} ${harmless(message)}\n${hint ? `  ${harmless(hint)}\n` : ''}`,
    );
  } catch {
    // Standard error is gone too, which leaves only the exit status to tell.
  }
}

function explain(error: unknown): [message: string, hint: string | undefined] {
  if (error instanceof UsageError) return [error.message, error.hint];
  if (error instanceof OdslError) return [`[${error.code}] ${error.message}`, error.hint];
  if (errorCode(error) === 'ENOSPC')
    return ['The output could not be written: the disk is full', 'Free some space, and run it again.'];
  const detail = error instanceof Error ? (process.env.ODSL_DEBUG ? error.stack : error.message) : String(error);
  return [
    `Internal error: ${detail}`,
    'This is a fault of odsl, not of your script. Set ODSL_DEBUG=1 for the details to report.',
  ];
}
