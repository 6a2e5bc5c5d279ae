import { OdslError, parseRange, type Range } from '@odsl/model';
import { createContext, type Context } from '@odsl/runtime';
import { readById } from '@odsl/runtime/data';
import type { Value } from '@odsl/runtime/values';
import { UsageError } from '../exit.js';
import { fixedTimeOf } from '../host/clock.js';
import { withStore } from '../host/stores.js';
import { terminalHost } from '../host/terminal-host.js';

/** The flags of the commands that work on saved data. */
export interface SavedOptions {
  readonly store?: string;
  readonly env?: string;
  readonly range?: string;
  readonly now?: string;
}

/**
 * Calls `work` with a context for the store and environment that the flags name, and with a function that reads an id
 * over `--range`.
 */
export function withSaved<Result>(
  { store, env, range, now }: SavedOptions,
  work: (context: Context, read: (id: string) => Value[]) => Result,
): Result {
  return withStore(store, (open) => {
    const context = createContext(terminalHost(fixedTimeOf(now), open), env || undefined);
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
