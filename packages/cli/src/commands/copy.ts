import { copyStore, IN_MEMORY } from '@odsl/store';
import { EXIT, UsageError, type ExitStatus } from '../exit.js';
import { withStore } from '../host/stores.js';
import { userName } from '../host/terminal-host.js';
import { counted } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export function copy(from: string, to: string): ExitStatus {
  if ([from, to].some((place) => place === '' || place === IN_MEMORY))
    throw new UsageError('Both stores must be on a disk', 'Name a folder or a postgres:// URL for each.');
  const {
    items = 0,
    revisions = 0,
    audit = 0,
  } = withStore(from, (source) =>
    withStore(to, (target) => copyStore(source(), target(), { user: userName(), now: Date.now })),
  );
  write(
    STDOUT,
    `Copied ${counted(items, 'item').toLowerCase()}, with ${counted(revisions, 'revision').toLowerCase()} and ${counted(audit, 'audit record')}.\n`,
  );
  return EXIT.success;
}
