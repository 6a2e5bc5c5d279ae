import { InvalidArgumentError, Option, type Command } from 'commander';
import { exportData, type ExportOptions } from '../commands/export.js';
import { importData, type ImportFlags } from '../commands/import.js';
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

/** The commands that work on saved data, with no script. */
export function addDataCommands(program: Command, finish: (status: Outcome) => void): void {
  withSavedOptions(
    program
      .command('import')
      .description('store the data of a CSV, XLSX, JSON or XML file')
      .argument('<file>', 'a path, an http or https URL, or - for standard input')
      .requiredOption('--to <id>', 'OBJECT:NAME, an OBJECT for several columns, or a schedule')
      .option('--time <column>', 'by name or number, or DATE+TIME (default: the first of dates)')
      .option(
        '--value <column>',
        'by name or number; it may be repeated (default: those of numbers)',
        (each: string, all: string[] | undefined) => [...(all ?? []), each],
      )
      .option('--expiry <column>', 'the end of each interval, which makes them Taus')
      .option('--calendar <name>', "the series' calendar (default: the stored one, else inferred)")
      .option('--timezone <zone>', 'the zone of times that have no offset (default: UTC)')
      .option('--date-format <pattern>', 'such as dd/MM/yyyy, or excel, unix or unix-ms')
      .addOption(new Option('--decimal <mark>', 'the decimal mark').choices(['.', ',']))
      .addOption(
        new Option('--duplicates <which>', 'which of two values for one time to keep').choices(['first', 'last']),
      )
      .option('--header <line>', 'the line of the header, or 0 if there is none', numberBetween(0, 1e9))
      .option('--separator <text>', 'what parts the cells: a character or a regular expression')
      .option('--sheet <name>', 'by name or number (default: the first)'),
  ).action((file: string, options: ImportFlags) => {
    finish(importData(file, options));
  });

  withSavedOptions(
    program
      .command('export')
      .description('print saved data at full precision')
      .argument('<id>', 'OBJECT:NAME, or the name of a schedule or a lens')
      .option('--range <range>', 'a part of it, such as 2024-03 or "last(20)"')
      .option('--currency <code>', 'convert it to this currency')
      .option('--units <name>', 'convert it to these units')
      .option('--currency-provider <source>', 'the source of rates, if several have them')
      .addOption(new Option('--format <format>', 'how to print it').choices(['csv', 'json']).default('csv')),
  ).action((id: string, options: ExportOptions) => {
    finish(exportData(id, options));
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
