import { restore as restoreItem, WHY_NOT_KEPT } from '@odsl/runtime/data';
import type { Service } from '@odsl/store';
import { EXIT, type ExitStatus } from '../exit.js';
import { timeOfFlag } from '../host/clock.js';
import { STDERR, STDOUT, write } from '../output/streams.js';
import { withSaved, type SavedOptions } from './saved-options.js';

export interface RestoreOptions extends SavedOptions {
  readonly asOf?: string;
  readonly service?: Service;
  readonly reason?: string;
}

export function restore(id: string, options: RestoreOptions): ExitStatus {
  const asOf = options.asOf === undefined ? undefined : timeOfFlag('--as-of', options.asOf);
  const time = asOf === undefined ? '' : new Date(asOf).toISOString();
  const reason = options.reason ?? (asOf === undefined ? 'Delete undone' : `Restored as of ${time}`);
  const done = withSaved(options, (context) => restoreItem({ id, service: options.service, asOf, reason }, context));
  for (const each of done) {
    if (each.outcome === 'removed') write(STDOUT, `Deleted ${each.id}, which did not exist then\n`);
    else if (each.outcome !== 'left') write(STDOUT, `Restored ${each.id}\n`);
    if (each.outcome === 'left' || each.outcome === 'revived')
      write(
        STDERR,
        `odsl: warning: ${each.id} is not as it stood then, which the store does not know\n  ${WHY_NOT_KEPT}\n`,
      );
  }
  if (done.length === 0) write(STDOUT, `${id} already stands as it did at ${time}.\n`);
  return EXIT.success;
}
