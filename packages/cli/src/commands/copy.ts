import { copyStore, IN_MEMORY, openerAt } from '@odsl/store';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { postgres } from '../host/stores.js';
import { counted } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export function copy(from: string, to: string): ExitStatus {
  if ([from, to].some((place) => place === '' || place === IN_MEMORY))
    throw new UsageError('Both stores must be on a disk', 'Name a folder or a postgres:// URL for each.');
  const { items = 0, revisions = 0, audit = 0 } = copyStore(openerAt(from, postgres), openerAt(to, postgres));
  write(
    STDOUT,
    `Copied ${counted(items, 'item').toLowerCase()}, with ${counted(revisions, 'revision').toLowerCase()} and ${counted(audit, 'audit record')}.\n`,
  );
  return EXIT.success;
}
