import { formatWall, Zone, type Scalar } from '@odsl/model';
import { escapeHeaderCell, escapeTextCell } from '../cells.js';
import type { OutputColumn, OutputTable } from './table.js';

const quoted = (cell: string): string => (/[",;|\t\r\n]|^\s|\s$/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);

/** Instants are in UTC, or with `zone` on its clock and with their offset. */
export function writeCsv({ length, columns }: OutputTable, zone: Zone | undefined, sink: (text: string) => void): void {
  sink(`${columns.map(({ name }) => quoted(escapeHeaderCell(name))).join(',')}\n`);
  const writers = columns.map((column) => cellWriter(column, zone));
  for (let row = 0; row < length; row++) {
    let line = '';
    for (let at = 0; at < writers.length; at++)
      line += (at === 0 ? '' : ',') + (writers[at] as (row: number) => string)(row);
    sink(`${line}\n`);
  }
}

function cellWriter(column: OutputColumn, zone = Zone.UTC): (row: number) => string {
  switch (column.type) {
    case 'date':
    case 'wall':
      return (row) => timeCell(column.at(row), formatWall);
    case 'instant': {
      const textOf = (time: number): string =>
        `${formatWall(zone.toWall(time), true)}${zone === Zone.UTC ? 'Z' : Zone.fixed(zone.offsetAt(time)).name}`;
      return (row) => timeCell(column.at(row), textOf);
    }
    case 'nanos':
      return (row) => String(column.at(row));
    default:
      return (row) => scalarCell(column.at(row), column.hasTextAmongNumbers === true);
  }
}

const timeCell = (time: number, textOf: (time: number) => string): string => (Number.isNaN(time) ? '' : textOf(time));

/** Among numbers every text gets a leading apostrophe, or an import would take it for a bad row. */
function scalarCell(value: Scalar, isAmongNumbers: boolean): string {
  if (typeof value === 'string') return quoted(isAmongNumbers || value === '' ? `'${value}` : escapeTextCell(value));
  return Number.isNaN(value) ? '' : Object.is(value, -0) ? '-0' : String(value);
}
