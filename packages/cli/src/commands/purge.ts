import { purgeStore } from '@odsl/store';
import { EXIT, type ExitStatus } from '../exit.js';
import { timeOfFlag } from '../host/clock.js';
import { withStore } from '../host/stores.js';
import { userName } from '../host/terminal-host.js';
import { counted } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

export interface PurgeOptions {
  readonly before: string;
  readonly env?: string;
  readonly store?: string;
}

export function purge({ before, env, store }: PurgeOptions): ExitStatus {
  const time = timeOfFlag('--before', before);
  const { items, revisions } = withStore(store, (open) =>
    purgeStore(open(), { user: userName(), now: Date.now }, time, env),
  );
  const parts = [counted(items, 'deleted item'), counted(revisions, 'earlier state')];
  write(STDOUT, `Purged ${parts.join(' and ').toLowerCase()}.\n`);
  return EXIT.success;
}
