import { listStore, type Listed } from '@odsl/runtime/data';
import { EXIT, type ExitStatus } from '../exit.js';
import { withStore } from '../host/stores.js';
import { escapeControlCharacters } from '../output/report.js';
import { STDOUT, write } from '../output/streams.js';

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
      items.length > 0 ? table(items) : all.length > 0 ? 'Nothing that is saved matches.\n' : 'Nothing is saved.\n',
    );
  return EXIT.success;
}

function table(items: readonly Listed[]): string {
  const rows = [
    COLUMNS.map((name) => name.toUpperCase()),
    ...items.map((item) => COLUMNS.map((name) => escapeControlCharacters(String(item[name] ?? '-')))),
  ];
  const widths = COLUMNS.map((_, at) => rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0));
  const pad = (cell: string, at: number): string =>
    COLUMNS[at] === 'count' ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => `${row.map(pad).join('  ')}\n`).join('');
}
