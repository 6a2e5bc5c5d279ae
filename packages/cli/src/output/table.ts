import { escapeControlCharacters } from './report.js';

/** Lays out rows under their names in capitals. A missing cell is a dash, and the `numeric` columns are aligned right. */
export function formatTable<Name extends string>(
  columns: readonly Name[],
  items: readonly Partial<Record<Name, string | number | undefined>>[],
  numeric: readonly Name[] = [],
): string {
  const cellOf = (value: string | number | undefined): string =>
    escapeControlCharacters(String(value ?? '-')).replace(/[\t\n]/g, ' ');
  const rows = [
    columns.map((name) => name.toUpperCase()),
    ...items.map((item) => columns.map((name) => cellOf(item[name]))),
  ];
  const widths = columns.map((_, at) => rows.reduce((most, row) => Math.max(most, row[at]?.length ?? 0), 0));
  const pad = (cell: string, at: number): string =>
    numeric.includes(columns[at] as Name) ? cell.padStart(widths[at] ?? 0) : cell.padEnd(widths[at] ?? 0);
  return rows.map((row) => `${row.map(pad).join('  ').trimEnd()}\n`).join('');
}
