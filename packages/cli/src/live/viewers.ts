import { isDeepStrictEqual } from 'node:util';
import { parquetBytes, writeCsv, xlsxBytes } from '@odsl/formats';
import { dependsOnStore, TableView, type DataTable } from '@odsl/explorer';
import type { TableInfo } from '@odsl/explorer/protocol';
import type { Rounding } from '@odsl/model';
import { formatOfPath, withUniqueNames } from '@odsl/runtime/data';
import type { Named } from '@odsl/runtime/tables';
import { hold, inPieces, release } from '@odsl/runtime/values';
import { UsageError } from '../exit.js';
import { writeAtomically } from '../output/files.js';

const MOST_TABLES = 8;

interface Viewer {
  /** They are held, so a script that changes one of them gets a copy of its own, and the tables stay as they are. */
  readonly values: readonly Named[];
  readonly rounding: Rounding;
  readonly views: readonly TableView[];
}

/** The tables that are open in the editor, by the number of their page. */
export class Viewers {
  private readonly viewers = new Map<number, Viewer>();

  /** Returns null, and keeps its tables, if they would be the same as before. */
  open(id: number, values: readonly Named[], rounding: Rounding, tablesOf: () => DataTable[]): TableInfo[] | null {
    const before = this.viewers.get(id);
    const isSame = values.length > 0 && values.every(({ value }, at) => value === before?.values[at]?.value);
    if (isSame && isDeepStrictEqual(rounding, before?.rounding) && !dependsOnStore(values)) return null;
    this.close(id);
    const tables = tablesOf();
    if (tables.length > MOST_TABLES)
      throw new UsageError(`That would be ${tables.length} tables`, `Open at most ${MOST_TABLES} at a time.`);
    const views = tables.map((table) => new TableView(table));
    for (const { value } of values) hold(value);
    this.viewers.set(id, { values, rounding: { ...rounding }, views });
    return views.map(({ info }) => info);
  }

  close(id: number): void {
    for (const { value } of this.viewers.get(id)?.values ?? []) release(value);
    this.viewers.delete(id);
  }

  view({ viewer, table }: { readonly viewer: number; readonly table: number }): TableView {
    const view = this.viewers.get(viewer)?.views[table];
    if (!view) throw new UsageError('This table is no longer in memory', 'Close it, and open it again.');
    return view;
  }
}

/** Writes the rows that a view shows, in its order. */
export function exportView(view: TableView, path: string): void {
  const { length, columns } = view.output();
  const table = { length, columns: withUniqueNames(columns, []) };
  const [zone] = table.columns.flatMap((column) => (column.type === 'instant' ? column.zone : []));
  const format = formatOfPath(path);
  if (format === 'xlsx') writeAtomically(path, xlsxBytes(table, undefined));
  else if (format === 'parquet') writeAtomically(path, parquetBytes(table, {}));
  else if (format === 'csv')
    writeAtomically(path, (sink) => {
      inPieces(sink, (piece) => {
        writeCsv(table, zone, piece);
      });
    });
  else throw new UsageError(`The format of ${path} cannot be written`, 'End its name in .xlsx, .csv or .parquet.');
}
