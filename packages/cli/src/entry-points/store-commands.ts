import { SERVICES } from '@odsl/store';
import { Option, type Command } from 'commander';
import { copy } from '../commands/copy.js';
import { history, type HistoryOptions } from '../commands/history.js';
import { purge, type PurgeOptions } from '../commands/purge.js';
import { restore, type RestoreOptions } from '../commands/restore.js';
import { verify, type VerifyOptions } from '../commands/verify.js';
import type { Outcome } from '../exit.js';
import { storeOption, withSavedOptions } from './data-commands.js';

/** The commands that look after a store: its history, its backups and its health. */
export function addStoreCommands(program: Command, finish: (status: Outcome) => void): void {
  program
    .command('history')
    .description('list the changes to an item, with their reasons')
    .argument('<id>', 'an item, which may have been deleted')
    .option('--env <name>', 'the environment (default: production)')
    .addOption(storeOption())
    .addOption(new Option('--format <format>', 'how to print the list').choices(['text', 'json']).default('text'))
    .action((id: string, options: HistoryOptions) => {
      finish(history(id, options));
    });

  withSavedOptions(
    program
      .command('restore')
      .description('undo a delete, or bring an item back to how it stood')
      .argument('<id>', 'an item, or an object with its data')
      .option('--as-of <time>', 'an ISO date or time, in UTC unless it has a zone')
      .option('--reason <text>', 'for the audit record')
      .addOption(
        new Option('--service <name>', 'which item, if several have had the id').choices(
          SERVICES.filter((name) => name !== 'curve'),
        ),
      ),
  ).action((id: string, options: RestoreOptions) => {
    finish(restore(id, options));
  });

  program
    .command('purge')
    .description('drop for good what was deleted or replaced, and free its space')
    .requiredOption('--before <time>', 'only what was removed before this ISO date or time')
    .option('--env <name>', 'only in this environment')
    .addOption(storeOption())
    .action((options: PurgeOptions) => {
      finish(purge(options));
    });

  program
    .command('verify')
    .description('check a whole store for damage')
    .addOption(storeOption())
    .action((options: VerifyOptions) => {
      finish(verify(options));
    });

  program
    .command('copy')
    .description('back up or move a store: copy it, with all its history, into an empty one')
    .argument('<from>', 'a folder or a postgres:// URL')
    .argument('<to>', 'the same')
    .action((from: string, to: string) => {
      finish(copy(from, to));
    });
}
