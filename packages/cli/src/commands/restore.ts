import { restore as restoreItem, WHY_NOT_KEPT } from '@odsl/runtime/data';
import type { Context } from '@odsl/runtime';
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
  const { done, warnings } = withSaved(options, (context) => restoreAndReport(id, { ...options, asOf }, context));
  for (const line of done) write(STDOUT, `${line}\n`);
  for (const line of warnings) write(STDERR, `odsl: warning: ${line}\n  ${WHY_NOT_KEPT}\n`);
  return EXIT.success;
}

/** Gives a line for each item that was changed, and one for each that could not be brought back as it was. */
export function restoreAndReport(
  id: string,
  { asOf, service, reason }: Pick<RestoreOptions, 'service' | 'reason'> & { readonly asOf?: number | undefined },
  context: Context,
): { done: string[]; warnings: string[] } {
  const time = asOf === undefined ? '' : new Date(asOf).toISOString();
  const usualReason = asOf === undefined ? 'Delete undone' : `Restored as of ${time}`;
  const items = restoreItem({ id, service, asOf, reason: reason ?? usualReason }, context);
  const done = items
    .filter(({ outcome }) => outcome !== 'left')
    .map((each) =>
      each.outcome === 'removed' ? `Deleted ${each.id}, which did not exist then` : `Restored ${each.id}`,
    );
  return {
    done: items.length > 0 ? done : [`${id} already stands as it did at ${time}.`],
    warnings: items
      .filter(({ outcome }) => outcome === 'left' || outcome === 'revived')
      .map((each) => `${each.id} is not as it stood then, which the store does not know`),
  };
}
