import { escapeHeaderCell, escapeTextCell, FORMAT_PROBLEMS } from '@odsl/formats';
import { formatNanos, formatOffset, formatWall, OdslError, plural, Zone } from '@odsl/model';
import { isScalar, type Column } from './tables/table.js';

/** A sheet of Excel has this many rows below a header. */
const MOST_ROWS = 1_048_575;
const MOST_CELLS = 10_000_000;

type Field = readonly [heading: string, textAt: (row: number) => string];

const quoted = (cell: string): string => (/["\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Rows as a spreadsheet takes them when they are pasted: with tabs, a header, local times, and numbers in full. */
export function clipboardText(columns: readonly Column[], length: number, decimalMark: string): string {
  if (length > MOST_ROWS || length * columns.length > MOST_CELLS)
    throw new OdslError(
      FORMAT_PROBLEMS.tooLarge,
      `${plural(length, 'row')} are too many to paste into a spreadsheet`,
      'Select or filter fewer, or export them.',
    );
  const fields = columns.flatMap((column) =>
    fieldsOf(column, decimalMark).map(([heading, textAt]): Field => [
      heading,
      (row): string => (Number.isNaN(column.at(row)) ? '' : textAt(row)),
    ]),
  );
  const rows = Array.from({ length }, (_, row) => fields.map(([, textAt]) => textAt(row)).join('\t'));
  return `${[fields.map(([heading]) => quoted(escapeHeaderCell(heading))).join('\t'), ...rows].join('\n')}\n`;
}

function fieldsOf(column: Column, decimalMark: string): Field[] {
  const { name, units } = column;
  if (isScalar(column)) {
    const textAt = (row: number): string => {
      const value = column.at(row);
      if (typeof value === 'string') return quoted(escapeTextCell(value));
      return String(value).replace('.', decimalMark);
    };
    return [[units ? `${name} (${units})` : name, textAt]];
  }
  // With its T and Z this stays text. A spreadsheet's times and numbers would lose the nanoseconds.
  if (column.type === 'nanos') return [[name, (row): string => `${formatNanos(column.at(row))}Z`]];
  if (column.type !== 'instant') return [[name, (row): string => formatWall(column.at(row))]];
  const { zone } = column;
  const clockAt = (row: number): string =>
    formatWall(zone.toWall(column.at(row)), true)
      .replace('T', ' ')
      .replace('.', decimalMark);
  // The offset tells apart the two hours that have the same name when the clocks go back.
  const offset: Field = [`${name} offset`, (row): string => `UTC${formatOffset(zone.offsetAt(column.at(row)))}`];
  return [[`${name} (${zone.name})`, clockAt], ...(zone === Zone.UTC ? [] : [offset])];
}
