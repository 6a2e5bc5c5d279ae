import { IMPORT_OPTION_LIST, parseOption, type OptionDeclaration } from '@odsl/formats';
import { OdslError } from '@odsl/model';
import { EXPORT_FORMATS } from '@odsl/runtime/data';
import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportData, type ExportOptions } from '../commands/export.js';
import { flagOf, importData, type ImportFlags } from '../commands/import.js';
import { ls, type LsOptions } from '../commands/ls.js';
import { plot, type PlotOptions } from '../commands/plot.js';
import type { Outcome } from '../exit.js';
import { listen, type ServeOptions } from './rest-server.js';

export function storeOption(): Option {
  const description =
    'the folder of saved data, a postgres:// URL, or :memory: (default: ODSL_STORE, else the nearest .odsl)';
  return new Option('--store <path>', description).argParser((path) => {
    if (path === '') throw new InvalidArgumentError('It is empty.');
    return path;
  });
}

export const withSavedOptions = (command: Command): Command =>
  command
    .option('--env <name>', 'the environment (default: production)')
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption());

const numberBetween =
  (least: number, most: number, takesFractions = false) =>
  (text: string): number => {
    if ((takesFractions ? /^\d*\.?\d+$/ : /^\d+$/).test(text) && Number(text) >= least && Number(text) <= most)
      return Number(text);
    throw new InvalidArgumentError(`It is not a ${takesFractions ? '' : 'whole '}number from ${least} to ${most}.`);
  };

function importFlag(name: string, declared: OptionDeclaration): Option {
  const { takes, summary, words } = declared;
  const option = new Option(takes === undefined ? flagOf(name) : `${flagOf(name)} <${takes}>`, summary);
  if (takes === undefined) return option;
  return words
    ? option.choices(words)
    : option.argParser((text, before: unknown) => {
        try {
          return parseOption(declared, text, before);
        } catch (error) {
          throw error instanceof OdslError ? new InvalidArgumentError(`${error.message}. ${error.hint}`) : error;
        }
      });
}

/** The commands that work on saved data, with no script. */
export function addDataCommands(program: Command, finish: (status: Outcome) => void): void {
  const importing = program
    .command('import')
    .description('store the data of CSV, Excel, Parquet, JSON, XML or HTML files')
    .argument('<file...>', 'a path, an http or https URL, or - for standard input; it may be a gzip or ZIP archive')
    .requiredOption('--to <id>', 'OBJECT:NAME, an OBJECT for several series, or a schedule')
    .option('--dry-run', 'show what would be stored, and change nothing');
  for (const [name, declared] of IMPORT_OPTION_LIST) importing.addOption(importFlag(name, declared));
  withSavedOptions(importing).action((files: string[], options: ImportFlags) => {
    finish(importData(files, options));
  });

  withSavedOptions(
    program
      .command('export')
      .description('write saved data at full precision, as one table')
      .argument('<id...>', 'OBJECT:NAME, an OBJECT, or the name of a schedule or a lens')
      .option('--output <file>', 'write this file, whole or not at all (default: print it)')
      .addOption(
        new Option('--format <format>', "how to write it (default: by the file's extension, else csv)").choices(
          EXPORT_FORMATS,
        ),
      )
      .option('--timezone <zone>', "the zone to show times in (default: UTC, and in a workbook the series' own)")
      .option('--range <range>', 'a part of it, such as 2024-03 or "last(20)"')
      .option('--currency <code>', 'convert it to this currency')
      .option('--units <name>', 'convert it to these units')
      .option('--currency-provider <source>', 'the source of rates, if several have them'),
  ).action((ids: string[], options: ExportOptions) => {
    finish(exportData(ids, options));
  });

  withSavedOptions(
    program
      .command('plot')
      .description('draw saved data')
      .argument('<id...>', 'OBJECT:NAME, or the name of a schedule, lens or frame')
      .option('--range <range>', 'a part of it, such as 2024-03 or "last(20)"')
      .option('--plot <file>', 'write this .html page, or print it with -'),
  ).action((ids: string[], options: PlotOptions) => {
    finish(plot(ids, options));
  });

  program
    .command('serve')
    .description('serve the store over HTTP, to those who have a token')
    .option('--host <address>', 'where to listen', '127.0.0.1')
    .option('--port <number>', '0 picks a free one', numberBetween(0, 65_535), 8080)
    .option('--timeout <seconds>', 'the time limit of a request', numberBetween(0.001, 86_400, true), 30)
    .option('--max-body <megabytes>', 'the size limit of a request', numberBetween(0.001, 256, true), 16)
    .option('--workers <number>', 'the most requests that are worked on at once', numberBetween(1, 256), 16)
    .option('--tokens <file>', 'more tokens, one to a line: NAME TOKEN [read-only]')
    .option('--access-log <file>', 'add a line for each request to this file, or print it with -')
    .option('--now <time>', 'fix the clock at an ISO date or time')
    .addOption(storeOption())
    .action((options: ServeOptions) => {
      finish(listen(options, program.version() ?? ''));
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
}
