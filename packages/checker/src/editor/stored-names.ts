import { findNamed, frameOf, lensOf } from '@odsl/runtime/semantics';
import { Sandbox, type CheckerHost } from '../flow/sandbox.js';

const MOST_DESCRIBED = 200;

/** The schedules, frames and lenses in the default environment, each with a few words about it. */
export function storedNamesIn(host: CheckerHost): Map<string, string> {
  const sandbox = new Sandbox(host, new Set());
  const describe = (name: string): string => {
    const item = sandbox.inCatalogue((view) => findNamed(view, name));
    if (item?.kind === 'Lens') return `Lens: ${lensOf(item).expression}`;
    return item?.kind === 'Frame' ? `Frame: ${frameOf(item).members.join(', ')}` : 'Schedule';
  };
  return new Map(
    sandbox.storedIds('tau').map((name, at) => [name, at < MOST_DESCRIBED ? describe(name) : 'In the store']),
  );
}
