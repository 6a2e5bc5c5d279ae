import { reading } from '@odsl/runtime/data';
import { Sandbox, type Surroundings } from '../flow/sandbox.js';

/** The schedules, frames and lenses of the first environment. */
export function storedNamesIn(surroundings: Surroundings): string[] {
  const sandbox = new Sandbox(surroundings, new Set());
  return sandbox.attempt(() => reading(sandbox.call, (view) => view.catalogue.ids('tau'))).result ?? [];
}
