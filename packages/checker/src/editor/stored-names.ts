import { readStore } from '@odsl/runtime/data';
import { Sandbox, type CheckerHost } from '../flow/sandbox.js';

/** The names of the schedules, frames and lenses in the default environment. */
export function storedNamesIn(host: CheckerHost): string[] {
  const sandbox = new Sandbox(host, new Set());
  return sandbox.attempt(() => readStore(sandbox.call, (view) => view.catalogue.ids('tau'))).result ?? [];
}
