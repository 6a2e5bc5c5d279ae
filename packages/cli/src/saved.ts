import { OdslError, parseRange, type Range } from '@odsl/model';
import { defaultSettings, readById, Session, type Context, type Value } from '@odsl/runtime';
import { fixedTimeOf } from './clock.js';
import { UsageError } from './exit.js';
import { terminalHost } from './host.js';
import { withStore } from './stores.js';

/** The flags of the commands that work on saved data. */
export interface SavedOptions {
  readonly store?: string;
  readonly env?: string;
  readonly range?: string;
  readonly now?: string;
}

/** Lends a run on the store and the environment that the flags name, and a reader of ids for their range. */
export function withSaved<Result>(
  { store, env, range, now }: SavedOptions,
  work: (context: Context, read: (id: string) => Value[]) => Result,
): Result {
  return withStore(store, (open) => {
    const context = new Session(terminalHost(fixedTimeOf(now), open), {
      ...defaultSettings(),
      ...(env && { environment: env }),
    });
    const parsed = range === undefined ? undefined : rangeFlag(range, context.host.now());
    return work(context, (id) => readById(id, parsed, context));
  });
}

function rangeFlag(text: string, now: number): Range {
  try {
    return parseRange(text, now);
  } catch (error) {
    throw error instanceof OdslError ? new UsageError(`--range: ${error.message}`, error.hint) : error;
  }
}
