import { listStore } from '@odsl/runtime/data';
import { EXIT, type ExitStatus } from '../exit.js';
import { withStore } from '../host/stores.js';
import { STDOUT, write } from '../output/streams.js';
import { formatTable } from '../output/table.js';

export interface LsOptions {
  readonly store?: string;
  readonly env?: string;
  readonly format: 'text' | 'json';
}

const COLUMNS = ['environment', 'id', 'kind', 'calendar', 'first', 'last', 'count'] as const;

export function ls(prefix: string | undefined, { store, env, format }: LsOptions): ExitStatus {
  const all = withStore(store, (open) => listStore(open()));
  const items = all.filter(
    ({ environment, id }) => (env ?? environment) === environment && id.startsWith(prefix ?? ''),
  );
  if (format === 'json') write(STDOUT, `${JSON.stringify(items, undefined, 2)}\n`);
  else
    write(
      STDOUT,
      items.length > 0
        ? formatTable(COLUMNS, items, ['count'])
        : all.length > 0
          ? 'Nothing that is saved matches.\n'
          : 'Nothing is saved.\n',
    );
  return EXIT.success;
}
